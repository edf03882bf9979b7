// One axis's term of the operator, d/dx (buoyancy d/dx (root u)), on pieces that fit the cache.
#pragma once

#include "operator/operator_axis.hpp"
#include "operator/row_kernels.hpp"
#include "operator/stored_values.hpp"
#include "support/aligned_array.hpp"

namespace pseudodiff {

// Along the contiguous axis, one line of root u at a time.
template <class Real>
class LineTerm {
 public:
  using Value = ScalarOf<Real>;

  explicit LineTerm(const OperatorAxis& axis);
  void add(Value* out, const Value* line, ValuesView<double> buoyancy, const void* upcoming);

 private:
  using Kernels = RowKernels<Real>;
  struct Ghost {
    Index position;
    Image image;
  };
  static void fill(Value* line, const std::vector<Ghost>& ghosts);
  typename Kernels::Window window(const Value* lowest, const void* upcoming = nullptr) const;

  const OperatorAxis& axis_;
  typename Kernels::Difference difference_;
  std::vector<Ghost> pointGhosts_, midpointGhosts_;
  AlignedArray<Value> pressure_, flux_;  // with ghosts at both ends
  std::vector<Value> pointFactor_, midpointFactor_, layerTerm_;
  std::vector<Real> converted_;
};

// Across rows, which are lines for y and strips of a plane for z. The last few rows of pressure and flux
// stay in rings, so each is computed once.
template <class Real>
class RowTerm {
 public:
  using Value = ScalarOf<Real>;
  struct Row {
    const Value* u;
    ValuesView<double> root, buoyancy;

    Row operator+(Index offset) const { return {u + offset, root + offset, buoyancy + offset}; }
  };

  RowTerm(const OperatorAxis& axis, Index maxLength);
  void start(Index first, Index length);

  // Moves to the next position; rowAt(i) is the row at a position within the axis.
  template <class RowAt>
  void advance(RowAt&& rowAt) {
    ++position_;
    for (; nextMidpoint_ < position_ + difference_.radius; ++nextMidpoint_) {
      for (; nextPoint_ <= nextMidpoint_ + difference_.radius; ++nextPoint_) {
        const Image image = axis_.pointImage(nextPoint_);
        pushPressure(rowAt(image.index), image.sign);
      }
      const Index midpoint = axis_.midpointImage(nextMidpoint_).index;
      pushFlux(rowAt(midpoint).buoyancy, axis_.midpointFactor[midpoint]);
    }
  }

  // root u at the current position.
  const Value* pressure() const { return pressureRows_[slot(position_)]; }
  // The term at the current position, for `count` points from `offset` in the row.
  void set(Value* out, Index offset, Index count, const void* upcoming) const;
  void add(Value* out, Index count, const void* upcoming);

 private:
  using Kernels = RowKernels<Real>;

  Index slot(Index i) const { return i & (slots_ - 1); }
  void pushPressure(const Row& row, double sign);
  void pushFlux(ValuesView<double> buoyancy, Complex factor);
  typename Kernels::Window fluxWindow(Index offset, const void* upcoming) const;

  const OperatorAxis& axis_;
  typename Kernels::Difference difference_;
  Index slots_, pitch_;
  Index length_ = 0, position_ = 0, nextPoint_ = 0, nextMidpoint_ = 0;
  // Into pressure_, or into u itself where nothing scales it.
  std::array<const Value*, 2 * maxRadius> pressureRows_{};
  AlignedArray<Value> pressure_, flux_, layerTerm_;
  std::vector<Real> converted_;
};

}  // namespace pseudodiff
