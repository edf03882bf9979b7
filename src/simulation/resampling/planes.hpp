// Separable filters on arrays that arrive one plane of the first axis at a time.
#pragma once

#include "simulation/resampling/axis_weights.hpp"

namespace helmholtz {

template <class Value>
struct Plane {
  Index rows = 0, columns = 0;  // along axes 1 and 2
  std::vector<Value> values;

  Plane() = default;
  Plane(Index rowCount, Index columnCount) : rows(rowCount), columns(columnCount), values(rows * columns) {}
};

// `Value` is double or Complex.
template <class Value>
void addMultiple(double weight, const Value* from, Index count, Value* to) {
  const auto* in = reinterpret_cast<const double*>(from);
  auto* out = reinterpret_cast<double*>(to);
  count *= std::is_same_v<Value, Complex> ? 2 : 1;
#pragma omp simd
  for (Index i = 0; i < count; ++i) out[i] += weight * in[i];
}

// Filters `lines` contiguous lines at once, since their sums do not wait for each other.
template <int lines, class Value>
void filterLines(const AxisWeights& w, const Value* in, Index length, Value* out) {
  for (Index row = 0; row < w.rows(); ++row) {
    std::array<Value, lines> sums{};
    for (Index tap = w.starts[row]; tap < w.starts[row + 1]; ++tap)
#pragma GCC unroll 4
      for (int line = 0; line < lines; ++line)
        sums[line] += w.weights[tap] * in[line * length + w.inputs[tap]];
    for (int line = 0; line < lines; ++line) out[line * w.rows() + row] = sums[line];
  }
}

// Along axis 1 or 2.
template <class Value>
Plane<Value> filtered(const Plane<Value>& in, int axis, const AxisWeights& w) {
  if (w.isIdentityOn(axis == 1 ? in.rows : in.columns)) return in;
  Plane<Value> out(axis == 1 ? w.rows() : in.rows, axis == 2 ? w.rows() : in.columns);
  const Value* from = in.values.data();
  Value* to = out.values.data();
  if (axis == 2) {
    Index row = 0;
    for (; row + 4 <= in.rows; row += 4)
      filterLines<4>(w, from + row * in.columns, in.columns, to + row * out.columns);
    for (; row < in.rows; ++row)
      filterLines<1>(w, from + row * in.columns, in.columns, to + row * out.columns);
  } else if (in.columns == 1) {
    filterLines<1>(w, from, in.rows, to);
  } else {
    for (Index row = 0; row < out.rows; ++row)
      for (Index tap = w.starts[row]; tap < w.starts[row + 1]; ++tap)
        addMultiple(w.weights[tap], from + w.inputs[tap] * in.columns, in.columns, to + row * in.columns);
  }
  return out;
}

template <class Value>
Plane<Value> filtered(const Plane<Value>& in, const std::array<AxisWeights, 3>& w) {
  // The pass along axis 2 is the dearer one, so it gets the fewer rows.
  if (w[1].rows() < in.rows) return filtered(filtered(in, 1, w[1]), 2, w[2]);
  return filtered(filtered(in, 2, w[2]), 1, w[1]);
}

// Filters along axis 0. It holds only the planes of the result that are begun and not yet complete.
template <class Value>
class PlaneStream {
 public:
  using Sink = std::function<void(Index row, const Plane<Value>&)>;

  PlaneStream(const AxisWeights& w, Sink sink) : sink_(std::move(sink)), missing_(w.rows()) {
    for (Index row = 0; row < w.rows(); ++row) {
      missing_[row] = w.starts[row + 1] - w.starts[row];
      for (Index tap = w.starts[row]; tap < w.starts[row + 1]; ++tap)
        uses_[w.inputs[tap]].emplace_back(row, w.weights[tap]);
    }
  }

  void push(Index input, const Plane<Value>& plane) {
    for (const auto& [row, weight] : uses_[input]) {
      Plane<Value>& sum = begun_.try_emplace(row, plane.rows, plane.columns).first->second;
      addMultiple(weight, plane.values.data(), sizeOf(plane.values), sum.values.data());
      if (--missing_[row] > 0) continue;
      sink_(row, sum);
      begun_.erase(row);
    }
  }

 private:
  Sink sink_;
  std::vector<Index> missing_;
  std::map<Index, std::vector<std::pair<Index, double>>> uses_;
  std::map<Index, Plane<Value>> begun_;
};

// A sink that lays planes end to end.
template <class Value>
typename PlaneStream<Value>::Sink storeIn(Complex* slab) {
  return [slab](Index row, const Plane<Value>& plane) {
    std::copy(plane.values.begin(), plane.values.end(), slab + row * sizeOf(plane.values));
  };
}

}  // namespace helmholtz
