#include "medium/probed_layers.hpp"

#include "medium/layer_width.hpp"

namespace pseudodiff {

namespace {

class Prober {
 public:
  Prober(const FieldOperator& product, const Medium& medium)
      : product_(product), medium_(medium), in_(medium.slabs().localSize()), out_(in_.size()) {}

  // The unscaled product with field(position along the axis), on the line through the grid's middle.
  template <class Field>
  std::vector<Complex> responseAlong(int axis, Field&& field) {
    const Slabs& slabs = medium_.slabs();
    slabs.forEachPoint([&](Index local, const Shape& point) { in_[local] = field(point[axis]); });
    product_(in_.data(), out_.data(), false);
    std::vector<Complex> line(slabs.shape()[axis]);
    slabs.forEachPoint([&](Index local, const Shape& point) {
      for (const int other : {(axis + 1) % 3, (axis + 2) % 3})
        if (point[other] != slabs.shape()[other] / 2) return;
      const Complex scale = medium_.rowScale.empty() ? 1 : medium_.rowScale[local];
      line[point[axis]] = out_[local] / scale - medium_.wavenumberSquared[local] * in_[local];
    });
    checkMpi(MPI_Allreduce(MPI_IN_PLACE, line.data(), static_cast<int>(line.size()), MPI_C_DOUBLE_COMPLEX,
                           MPI_SUM, slabs.comm()));
    return line;
  }

 private:
  const FieldOperator& product_;
  const Medium& medium_;
  std::vector<Complex> in_, out_;
};

bool endsInLayer(const MediumAxis& axis, int side) {
  return (side == 0 ? axis.low : axis.high) == End::open && axis.padding == 0;
}

// `factors` are 1 / stretch^2. The points whose stencil passes the end take the nearest whole one's.
void readStretch(MediumAxis& axis, int side, const std::vector<Complex>& factors) {
  const auto pointAt = [&](Index depth) { return side == 0 ? depth : axis.count - 1 - depth; };
  const auto stretchAt = [&](Index depth) {
    return 1.0 / std::sqrt(factors[pointAt(std::max(depth, sizeOf(axis.weights)))]);
  };
  const Index width = layerWidth([&](Index depth) { return std::log(stretchAt(depth)); }, axis.count);
  if (width > 0) axis.stretch.resize(axis.count, 1);
  for (Index depth = 0; depth < width; ++depth) axis.stretch[pointAt(depth)] = stretchAt(depth);
}

}  // namespace

void probeLayers(const FieldOperator& product, Medium& medium) {
  Prober prober(product, medium);
  for (int index = 0; index < 3; ++index) {
    MediumAxis& axis = medium.axes[index];
    if (!(endsInLayer(axis, 0) || endsInLayer(axis, 1)) || axis.count <= 2 * sizeOf(axis.weights)) continue;
    // A field that alternates meets the stencil's largest symbol, and a constant one only the walls.
    const auto alternating = [](Index i) { return i % 2 == 0 ? 1.0 : -1.0; };
    std::vector<Complex> factors = prober.responseAlong(index, alternating);
    for (Index i = 0; i < axis.count; ++i) factors[i] *= -alternating(i) / axis.symbol(pi);
    const std::vector<Complex> leaks = prober.responseAlong(index, [](Index) { return 1.0; });
    const bool wraps =
        prober.responseAlong(index, [&](Index i) { return i == axis.count - 1; }).front() != 0.0;
    for (int side = 0; side < 2; ++side) {
      if (!endsInLayer(axis, side)) continue;
      readStretch(axis, side, factors);
      const Index end = side * (axis.count - 1);
      const bool leaksThere = std::abs(leaks[end]) > std::abs(factors[end]) * axis.weights.front() / 2;
      axis.behind[side] = wraps ? End::periodic : leaksThere ? End::dirichlet : End::neumann;
    }
  }
}

}  // namespace pseudodiff
