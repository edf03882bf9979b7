// The stencil of constant coefficients, -S, that a matrix's rows are multiples of.
#pragma once

#include "medium/matrix/outline.hpp"

namespace pseudodiff {

// A row as scale (k^2 - S).
struct RowFit {
  Complex scale;
  // Taking absent neighbours as zero, and from the row's sum alone. The two agree in a whole row.
  Complex wavenumberSquared, wavenumberSquaredFromSum;
  double misfit = 0;          // the squared sine of the angle between the row's couplings and the stencil's
  double stencilSquares = 0;  // over the couplings that the row has
};

class MeanStencil {
 public:
  // Collective. Averages the interior rows and their mirror images, in units where the finest spacing is 1.
  MeanStencil(const StencilRows& rows, const Outline& outline);

  // As in MediumAxis and Medium.
  std::vector<double> weights(int axis) const;
  std::array<double, 4> cross() const;
  double inverseSpacingSquared(int axis) const;
  double diagonal() const { return values_[0]; }
  double squares() const { return squares_; }

  // Near an end, the stencil is folded back as the outline's walls say.
  RowFit fit(const StencilRow& row, const Outline& outline) const;

 private:
  double entryAt(const Shape& step) const { return values_[slotOf(step)] / shares_[slotOf(step)]; }
  static constexpr Index width = maxReach + 1;
  static Index slotOf(const Shape& step) {
    return std::abs(step[0]) + width * (std::abs(step[1]) + width * std::abs(step[2]));
  }

  bool isCompact() const {
    return values_[slotOf({1, 1, 0})] != 0 || values_[slotOf({1, 0, 1})] != 0 ||
           values_[slotOf({0, 1, 1})] != 0;
  }
  void average(const StencilRows& rows, const Outline& outline);
  void checkShape(const Outline& outline) const;
  // The sum of weight(step) times the stencil's value, over all steps.
  template <class Weight>
  double sumOf(Weight&& weight) const;
  double folded(const Shape& point, const Shape& step, const Outline& outline) const;

  Shape reach_{};
  std::array<double, width * width * width> values_{};  // by slot
  // Of the steps that differ only in sign, the share that a row has. Their values are spread over all.
  std::array<double, width * width * width> shares_{};
  double squares_ = 0;  // off the diagonal
};

}  // namespace pseudodiff
