// Filters values at the medium's points, and samples them on the grid of the node sum.
#pragma once

#include "grid/plane_gather.hpp"
#include "tuning/domain.hpp"

namespace pseudodiff {

class CoarseSampler {
 public:
  // Fills in the values at `count` points of the slab.
  using Source = std::function<void(Index first, Index count, double* values)>;

  // All three are collective. The medium must outlive the sampler.
  // `blur` is a Gaussian's standard deviation, as a length.
  static CoarseSampler blurring(const Medium& medium, const Domain& domain, double blur);
  // Keeps all the detail that the coarse grid can hold.
  static CoarseSampler bandLimiting(const Medium& medium, const Domain& domain);
  // This rank's planes of the coarse grid.
  std::vector<double> sample(const Source& source) const;

  // The same for values that vary along one axis only, at all of its coarse points.
  std::vector<Complex> sampleAlong(int axis, const std::vector<Complex>& values) const;

 private:
  struct Tap {
    Index from;  // on the medium's grid
    double weight;
  };
  using Filter = std::vector<std::vector<Tap>>;  // by coarse point
  // Ends at 3 widths.
  using Kernel = double (*)(double widths);

  // `widths` are in fine steps.
  CoarseSampler(const Medium& medium, const Domain& domain, Kernel kernel, std::array<double, 3> widths);

  static Filter filterAlong(const Medium& medium, const Domain& domain, int axis, Kernel kernel,
                            double width);
  void samplePlane(const std::vector<double>& fine, double* coarse) const;

  const Slabs& slabs_;
  Index firstPlane_, planes_;
  std::array<Filter, 3> filters_;
  PlaneGather gather_;  // of planes that are coarse in x and y only
};

}  // namespace pseudodiff
