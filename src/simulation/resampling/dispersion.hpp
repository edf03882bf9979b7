// Differences of order 2 have no weights to fit, and make waves too slow: most along the axes, and least on
// diagonals. Lowering k by the mean of that error over all directions cuts the worst phase error, at no cost.
#pragma once

#include "simulation/sources/source_grid.hpp"

namespace helmholtz {

class DispersionCorrection {
 public:
  // Changes nothing.
  DispersionCorrection() = default;
  // For wavenumbers up to the grid's largest.
  explicit DispersionCorrection(const SourceGrid& grid);

  // The k for which the operator's waves have this wavenumber.
  Complex operator()(Complex wavenumber) const;

 private:
  double largest_ = 0;
  std::vector<double> factors_;
};

}  // namespace helmholtz
