// Differences make waves a little too slow: most along the axes, and hardly at all on diagonals. Lowering k
// by the mean of that error over all directions about halves the worst phase error, at no cost.
#pragma once

#include "simulation/sources/source_grid.hpp"

namespace helmholtz {

class DispersionCorrection {
 public:
  // Changes nothing.
  DispersionCorrection() = default;
  // For wavenumbers up to `largest`.
  DispersionCorrection(const SourceGrid& grid, int order, double largest);

  // The k for which the operator's waves have this wavenumber.
  Complex operator()(Complex wavenumber) const;

 private:
  double largest_ = 0;
  std::vector<double> factors_;
};

}  // namespace helmholtz
