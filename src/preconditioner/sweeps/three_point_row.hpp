// The three-point row, y(j - 1) + (mass - 2) y(j) + y(j + 1), that has the same waves as an axis's stencil.
#pragma once

#include "medium/medium.hpp"

namespace pseudodiff {

// Arguments named `kh2` are (k h)^2 for the wavenumber along the axis, with time as exp(-i omega t).
class ThreePointRow {
 public:
  explicit ThreePointRow(const MediumAxis& axis);

  // For a wave that travels, or nearly does.
  Complex mass(Complex kh2) const { return kh2 * ratioAt(kh2.real()); }
  // Radians per step.
  double phase(double kh2) const;

 private:
  double ratioAt(double kh2) const;

  double largest_;              // the kh2 of the shortest wave that the table follows
  std::vector<double> ratios_;  // mass / kh2, from 0 to there
};

// The inverse pivot that the LU of a constant row tends to. It is minus the factor by which a wave that
// leaves changes in one step.
Complex settledPivot(Complex mass);

// The rows along a swept axis, in the symmetric form
//
//   coupling(j) y(j - 1) + (cell(j) mass + offset(j)) y(j) + coupling(j + 1) y(j + 1) = cell(j) h^2 r(j).
//
// Elimination runs from both ends to the meeting plane. It starts as if waves left through those ends,
// unless a PML lies in front of a wall.
struct SweptRows {
  SweptRows(const Medium& medium, int axis, Index meetingPlane);

  Index planes() const { return sizeOf(cell); }
  // Whether plane j takes the settled pivot.
  bool isSettled(Index j) const {
    return j != meeting && cell[j] == 1.0 && coupling[j] == 1.0 && coupling[j + 1] == 1.0;
  }

  Index meeting;
  std::vector<Complex> cell, offset;
  std::vector<Complex> coupling;  // one more than the planes; 0 through a wall that is not taken as open
};

// A value of the medium as it would be with time as exp(-i omega t), or the other way.
inline Complex inStandardTime(const Medium& medium, Complex value) {
  return medium.timeSign < 0 ? value : std::conj(value);
}

}  // namespace pseudodiff
