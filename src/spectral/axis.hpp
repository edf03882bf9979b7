// The transform along one axis, which follows from how fields continue past its ends.
#pragma once

#include "support/numbers.hpp"

namespace pseudodiff {

enum class Symmetry { periodic, odd, even };

struct SpectralAxis {
  Index size = 1;
  Symmetry low = Symmetry::periodic;
  Symmetry high = Symmetry::periodic;
  // If set, mirrors lie half a step beyond the end points. If not, an even mirror passes through its end
  // point and an odd one lies a whole step beyond it.
  bool cellCentred = false;

  bool periodic() const { return low == Symmetry::periodic; }
  // Steps from the low mirror to the first point, and from the last point to the high mirror.
  double gap(Symmetry end) const;
  // Steps between the mirrors, or in one period.
  double length() const;
  // A forward and a backward transform multiply by this.
  double gain() const { return periodic() ? length() : 2 * length(); }
  // Radians per step of a mode.
  double angle(Index mode) const;
  // The mode of `finer`, an axis with the same ends, that is this axis's `mode`; -1 for the highest mode,
  // which the two do not share.
  Index modeOn(const SpectralAxis& finer, Index mode) const;
  // The same ends on at least `least` points, chosen to transform quickly.
  SpectralAxis resized(Index least) const;

  bool operator==(const SpectralAxis& other) const {
    return size == other.size && low == other.low && high == other.high && cellCentred == other.cellCentred;
  }
};

// The size from `least` upwards whose Fourier transform is likely the cheapest.
Index fastSize(Index least);
// The same for a contiguous line that may be padded with zeros, where the transform is all of the cost.
Index fastLineSize(Index least);

}  // namespace pseudodiff
