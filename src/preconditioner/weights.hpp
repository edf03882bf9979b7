// The nodes' weights phi_m, smoothed and sampled on the grid of the node sum.
#pragma once

#include "grid/plane_gather.hpp"
#include "preconditioner/domain.hpp"
#include "preconditioner/interpolation.hpp"

namespace pseudodiff {

class WeightSampler {
 public:
  // Collective. `blur` is the Gaussian's standard deviation, as a length. The medium must outlive this.
  WeightSampler(const Medium& medium, const Domain& domain, double blur);

  // Collective. This rank's planes of the coarse grid.
  std::vector<double> sample(const Interpolation& interpolation, const Node& node) const;

 private:
  struct Tap {
    Index from;  // on the medium's grid
    double weight;
  };
  using Filter = std::vector<std::vector<Tap>>;  // by coarse point

  static Filter filterAlong(const Medium& medium, const Domain& domain, int axis, double blur);
  void samplePlane(const std::vector<double>& fine, double* coarse) const;

  const Slabs& slabs_;
  Index firstPlane_, planes_;
  std::array<Filter, 3> filters_;
  PlaneGather gather_;  // of planes that are coarse in x and y only
};

}  // namespace pseudodiff
