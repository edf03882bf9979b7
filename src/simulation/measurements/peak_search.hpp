// Peaks of a field between its samples. Each rank searches the cells of its own planes of the model.
#pragma once

#include <cstdint>
#include <map>

#include "simulation/resampling/model_field.hpp"

namespace helmholtz {

// Quicker than std::norm, which goes by way of the modulus.
inline double squaredOf(Complex value) { return value.real() * value.real() + value.imag() * value.imag(); }

struct Peak {
  Position position{};
  double squared = -1;  // |p|^2
  double promise = 0;   // what a climb from here should reach
  int group = 0;
};

class PeakSearch {
 public:
  // A peak stays among the cells of one group. Those of `noGroup` have none.
  using Groups = std::vector<std::uint16_t>;
  static constexpr int noGroup = 0xffff;

  // Collective. `slab` is this rank's part of the solver's `grid`, and `field` the same pressure on the
  // model's.
  PeakSearch(const SourceGrid& grid, const Complex* slab, const ModelField& field, const Groups& groups);

  // Into this rank's arrays, or -1.
  Index cellAt(const Position& position) const;

  // The samples that top their neighbours, the most promising first. Where the model is coarser than the
  // solver's grid, the points of that count too. Weak ones are left out, but in the groups that `keepsAll`
  // marks.
  std::vector<Peak> starts(const std::vector<bool>& keepsAll, bool samplesOnly) const;

  // Up to the nearest top within the group, or within the cell.
  Peak climb(Peak peak, bool withinCell = false) const;

  // Moves a peak onto the planes of samples where that costs less than the interpolation's error, and leaves
  // at least `floor`. So a peak on an axis of symmetry is reported there.
  Peak snapped(Peak peak, double floor) const;

 private:
  struct Lattice;
  void addStarts(const Lattice& lattice, const std::vector<bool>& keepsAll, std::vector<Peak>& peaks) const;
  Index sampleAlong(int axis, double coordinate) const;
  double squaredAt(const Position& position) const;

  SourceGrid whole_;
  const ModelField& field_;
  const Groups& groups_;
  std::map<Index, std::vector<Complex>> received_;
  std::vector<const Complex*> planes_;  // of the solver's grid; null out of this rank's reach
};

}  // namespace helmholtz
