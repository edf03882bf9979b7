// Separable filters on arrays that arrive one plane of the first axis at a time.
#pragma once

#include "simulation/resampling/axis_weights.hpp"
#include "support/packs.hpp"
#include "support/threads.hpp"

namespace helmholtz {

using pseudodiff::forEachIndex;
using pseudodiff::forEachRange;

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
  pseudodiff::onWidestVectors([=](auto) PSEUDODIFF_BODY {
    const double factor = weight;
    const Index parts = count * (std::is_same_v<Value, Complex> ? 2 : 1);
#pragma omp simd
    for (Index i = 0; i < parts; ++i) out[i] += factor * in[i];
  });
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
    forEachRange(in.rows / 4, sizeOf(w.weights), [&](Index first, Index end) {
      for (Index row = 4 * first; row < 4 * end; row += 4)
        filterLines<4>(w, from + row * in.columns, in.columns, to + row * out.columns);
    });
    for (Index row = in.rows / 4 * 4; row < in.rows; ++row)
      filterLines<1>(w, from + row * in.columns, in.columns, to + row * out.columns);
  } else if (in.columns == 1) {
    filterLines<1>(w, from, in.rows, to);
  } else {
    forEachRange(out.rows, 2 * in.columns, [&](Index first, Index end) {
      for (Index row = first; row < end; ++row)
        for (Index tap = w.starts[row]; tap < w.starts[row + 1]; ++tap)
          addMultiple(w.weights[tap], from + w.inputs[tap] * in.columns, in.columns, to + row * in.columns);
    });
  }
  return out;
}

template <class Value>
Plane<Value> filtered(const Plane<Value>& in, const std::array<AxisWeights, 3>& w) {
  if (w[1].isIdentityOn(in.rows)) return filtered(in, 2, w[2]);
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
    const auto& uses = uses_[input];
    std::vector<Value*> sums;
    sums.reserve(uses.size());
    for (const auto& use : uses)
      sums.push_back(begun_.try_emplace(use.first, plane.rows, plane.columns).first->second.values.data());
    forEachRange(sizeOf(plane.values), sizeOf(uses), [&](Index first, Index end) {
      for (Index i = 0; i < sizeOf(uses); ++i)
        addMultiple(uses[i].second, &plane.values[first], end - first, sums[i] + first);
    });
    for (const auto& use : uses) {
      if (--missing_[use.first] > 0) continue;
      sink_(use.first, begun_.at(use.first));
      begun_.erase(use.first);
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
typename PlaneStream<Value>::Sink storeIn(Value* slab) {
  return [slab](Index row, const Plane<Value>& plane) {
    Value* to = slab + row * sizeOf(plane.values);
    forEachRange(sizeOf(plane.values), 2,
                 [&](Index first, Index end) { std::copy_n(&plane.values[first], end - first, to + first); });
  };
}

}  // namespace helmholtz
