#include "preconditioner/sweeps/model_product.hpp"

#include <map>
#include <memory>

#include "grid/plane_gather.hpp"
#include "preconditioner/sweeps/sweep_kernels.hpp"
#include "preconditioner/sweeps/zones.hpp"
#include "support/aligned_array.hpp"

namespace pseudodiff {

namespace {

// One axis's part of -S, as the entries of each point's row.
using AxisRows = std::vector<std::map<Index, Complex>>;

AxisRows rowsAlong(const MediumAxis& axis, Index size, bool transposed) {
  const auto stretchAt = [&](Index i) {
    return axis.stretch.empty() ? 1.0 : axis.stretch[axis.first + std::clamp<Index>(i, 0, axis.count - 1)];
  };
  AxisRows rows(size);
  const auto add = [&](Index row, Index column, Complex value) {
    rows[axis.first + (transposed ? column : row)][axis.first + (transposed ? row : column)] += value;
  };
  for (Index i = 0; i < axis.count; ++i)
    for (const Index step : {-1, 1}) {
      Complex path = 0;  // the stretched distance, in steps
      for (Index j = 1; j <= sizeOf(axis.weights); ++j) {
        path += (stretchAt(i + (j - 1) * step) + stretchAt(i + j * step)) / 2.0;
        const Complex value = axis.weights[j - 1] * static_cast<double>(j) / (path * stretchAt(i));
        add(i, i, -value);
        if (const auto [point, sign] = sourceAt(axis, i + j * step); point >= 0) add(i, point, sign * value);
      }
    }
  return rows;
}

// The same by offset, so that a line takes a few vector loops. Entries that reach around stand apart.
struct Diagonals {
  explicit Diagonals(const AxisRows& rows, Index reach) {
    for (Index i = 0; i < sizeOf(rows); ++i)
      for (const auto& [column, value] : rows[i])
        if (std::abs(column - i) <= reach)
          near.try_emplace(column - i, rows.size()).first->second[i] = value;
        else
          far.emplace_back(i, column, value);
  }

  std::map<Index, std::vector<Complex>> near;
  std::vector<std::tuple<Index, Index, Complex>> far;
};

class ModelProduct {
 public:
  explicit ModelProduct(const Medium& medium)
      : slabs_(medium.slabs()),
        squares_(medium.wavenumberSquared),
        rowScale_(medium.rowScale),
        columnScale_(medium.columnScale),
        decoupled_(medium.decoupled),
        scaled_(slabs_.localSize()) {
    const Shape& shape = slabs_.shape();
    slabs_.forEachPoint([&](Index local, const Shape& point) {
      squares_[local] *= Complex(1, medium.lossSign() * medium.spongeAt(point));
    });
    std::vector<Index> reached;
    for (const bool transposed : {false, true}) {
      x_.emplace_back(rowsAlong(medium.axes[0], shape[0], transposed), sizeOf(medium.axes[0].weights));
      y_.push_back(rowsAlong(medium.axes[1], shape[1], transposed));
      z_.push_back(rowsAlong(medium.axes[2], shape[2], transposed));
      for (Index z = slabs_.firstPlane(); slabs_.holds(z); ++z)
        for (const auto& entry : z_.back()[z]) reached.push_back(entry.first);
    }
    gather_ = PlaneGather(slabs_, reached);
  }

  void apply(const Complex* in, Complex* out, bool transposed) {
    const std::vector<Complex>&before = transposed ? rowScale_ : columnScale_,
          &after = transposed ? columnScale_ : rowScale_;
    std::copy_n(in, scaled_.size(), scaled_.begin());
    if (!before.empty()) multiplyLine(scaled_.data(), in, before.data(), sizeOf(scaled_), false);
    for (const DecoupledRow& row : decoupled_) scaled_[row.local] = 0;
    gather_.fetch(scaled_.data(), halo_);
    for (Index z = slabs_.firstPlane(); slabs_.holds(z); ++z)
      for (Index y = 0; y < slabs_.shape()[1]; ++y) setLine(y, z, out, transposed ? 1 : 0);
    if (!after.empty()) multiplyLine(out, out, after.data(), sizeOf(scaled_), false);
    for (const DecoupledRow& row : decoupled_) out[row.local] = row.diagonal * in[row.local];
  }

 private:
  void setLine(Index y, Index z, Complex* slab, int form) const {
    const Index nx = slabs_.shape()[0], start = (z - slabs_.firstPlane()) * slabs_.planeSize() + y * nx;
    const Complex* u = &scaled_[start];
    Complex* out = slab + start;
    multiplyLine(out, u, &squares_[start], nx, false);
    for (const auto& [offset, values] : x_[form].near) {
      const Index first = std::max<Index>(0, -offset);
      multiplyLine(out + first, u + first + offset, &values[first], nx - std::abs(offset), true);
    }
    for (const auto& [row, column, value] : x_[form].far) out[row] += value * u[column];
    for (const auto& [line, value] : y_[form][y]) addNeighbour(out, out, value, u + (line - y) * nx, nx);
    for (const auto& [plane, value] : z_[form][z])
      addNeighbour(out, out, value, gather_.plane(plane, scaled_.data(), halo_) + y * nx, nx);
  }

  Slabs slabs_;
  std::vector<Complex> squares_, rowScale_, columnScale_;
  std::vector<DecoupledRow> decoupled_;
  std::vector<Diagonals> x_;  // plain and transposed, as are the next two
  std::vector<AxisRows> y_, z_;
  PlaneGather gather_;
  std::vector<Complex> scaled_, halo_;
};

}  // namespace

FieldOperator modelProductOf(const Medium& medium) {
  return [product = std::make_shared<ModelProduct>(medium)](
             const Complex* in, Complex* out, bool transposed) { product->apply(in, out, transposed); };
}

}  // namespace pseudodiff
