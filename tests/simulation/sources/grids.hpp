// Grids for the tests of sources, split over all ranks along x.
#pragma once

#include <catch2/catch.hpp>

#include "simulation/sources/geometry.hpp"
#include "simulation/sources/source.hpp"

namespace helmholtz {

inline constexpr double waterSpeed = 1500, waterDensity = 1000;
inline constexpr double testOmega = 2 * pseudodiff::pi * 500e3, testWavenumber = testOmega / waterSpeed;

inline SourceGrid splitGrid(const ArrayShape& shape, double spacing, const Position& origin = {},
                            PseudodiffBoundary faces = PSEUDODIFF_BOUNDARY_PML) {
  SourceGrid grid{PETSC_COMM_WORLD, static_cast<int>(shape.size()), {}};
  for (int a = 0; a < grid.dimensions; ++a)
    grid.axes[a] = {shape[a], origin[a], spacing, {faces, faces}, {}, 0, shape[a]};
  int rank = 0, ranks = 1;
  MPI_Comm_rank(grid.comm, &rank);
  MPI_Comm_size(grid.comm, &ranks);
  grid.axes[0].first = shape[0] * rank / ranks;
  grid.axes[0].count = shape[0] * (rank + 1) / ranks - grid.axes[0].first;
  return grid;
}

template <class Function>
std::vector<Complex> tabulated(const SourceGrid& grid, Function&& function) {
  std::vector<Complex> field(grid.localSize());
  grid.forEachPoint([&](Index i, const auto& index) { field[i] = function(grid.positionOf(index)); });
  return field;
}

// The integral of s times a function, by the trapezoidal rule.
template <class Function>
Complex integrated(const SourceGrid& grid, const std::vector<Complex>& s, Function&& function) {
  Complex sum = 0;
  grid.forEachPoint([&](Index i, const auto& index) {
    if (s[i] == 0.0) return;
    double volume = 1;
    for (int a = 0; a < grid.dimensions; ++a) {
      const SourceAxis& axis = grid.axes[a];
      const bool atEnd = !axis.periodic() && (index[a] == 0 || index[a] == axis.size - 1);
      volume *= axis.spacing * (atEnd ? 0.5 : 1);
    }
    sum += volume * s[i] * function(grid.positionOf(index));
  });
  MPI_Allreduce(MPI_IN_PLACE, &sum, 1, MPI_C_DOUBLE_COMPLEX, MPI_SUM, grid.comm);
  return sum;
}

inline std::vector<Complex> sourceTerm(const SourceGrid& grid, const std::vector<Source>& sources) {
  std::vector<Complex> s(grid.localSize());
  addSources(grid, sources, testOmega, waterDensity, s.data());
  return s;
}

inline double relativeError(Complex value, Complex exact) { return std::abs(value / exact - 1.0); }

}  // namespace helmholtz
