// One axis's term of the operator, d/dx (buoyancy d/dx (root u)), on pieces that fit the cache.
#pragma once

#include "operator/operator_axis.hpp"
#include "operator/row_kernels.hpp"
#include "support/aligned_array.hpp"

namespace pseudodiff {

// Along the contiguous axis, one line of root u at a time.
class LineTerm {
 public:
  explicit LineTerm(const OperatorAxis& axis);
  void add(PetscScalar* out, const PetscScalar* line, const double* buoyancy, const PetscScalar* upcoming);

 private:
  struct Ghost {
    Index position;
    Image image;
  };
  static void fill(PetscScalar* line, const std::vector<Ghost>& ghosts);
  RowWindow window(const PetscScalar* lowest, const PetscScalar* upcoming = nullptr) const;

  const OperatorAxis& axis_;
  Difference difference_;
  std::vector<Ghost> pointGhosts_, midpointGhosts_;
  std::vector<PetscScalar> pressure_, flux_;  // with ghosts at both ends
  std::vector<PetscScalar> pointFactor_, midpointFactor_, layerTerm_;
};

// Across rows, which are lines for y and strips of a plane for z. The last few rows of pressure and flux
// stay in rings, so each is computed once.
class RowTerm {
 public:
  struct Row {
    const PetscScalar* u;
    const double* root;
    const double* buoyancy;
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
  const PetscScalar* pressure() const { return pressureRows_[slot(position_)]; }
  // The term at the current position, for `count` points from `offset` in the row.
  void set(PetscScalar* out, Index offset, Index count, const PetscScalar* upcoming) const;
  void add(PetscScalar* out, Index count, const PetscScalar* upcoming);

 private:
  Index slot(Index i) const { return i & (slots_ - 1); }
  void pushPressure(const Row& row, double sign);
  void pushFlux(const double* buoyancy, Complex factor);
  RowWindow fluxWindow(Index offset, const PetscScalar* upcoming) const;

  const OperatorAxis& axis_;
  Difference difference_;
  Index slots_, pitch_;
  Index length_ = 0, position_ = 0, nextPoint_ = 0, nextMidpoint_ = 0;
  decltype(RowWindow::rows) pressureRows_{};  // into pressure_, or into u itself where nothing scales it
  AlignedArray<PetscScalar> pressure_, flux_, layerTerm_;
};

}  // namespace pseudodiff
