// The part of a sweep's inverse pivots that one zone along the rows and one across them contribute:
//
//   P v = turn(x) sum over nodes m of weight_m(x) F^-1[p_m F v].
#pragma once

#include "preconditioner/sweeps/pivot_symbols.hpp"
#include "preconditioner/sweeps/plane_filter.hpp"
#include "preconditioner/sweeps/point_weights.hpp"
#include "preconditioner/sweeps/zones.hpp"

namespace pseudodiff {

template <class Real>
class Patch {
 public:
  using Value = std::complex<Real>;

  // `layout` and `weights` outlive the patch.
  Patch(const PlaneLayout& layout, Zone along, Zone across, typename TransformStore<Real>::Shared transforms,
        const PointWeights& weights);

  // Collective on the team. Makes the symbols, once.
  void addNodes(const Medium& medium, const SweepPlan& plan, const SweptRows& rows);
  // Collective on the team. out += P in, or its transpose, on this rank's rows of one plane.
  void add(Index plane, const Value* in, Value* out, bool transposed);
  // The points that are transformed in one pass over the team's planes.
  double transformedPoints() const;

 private:
  struct Weight {
    NodeHat hat;
    Index levelAlong, levelAcross;
  };
  // The nodes that have weight in one plane.
  struct PlaneTerms {
    std::vector<typename PlaneFilter<Real>::Term> terms;
    std::vector<Weight> weights;
  };
  // Consecutive slots along a row that hold consecutive points, or zeros.
  struct Run {
    Index slot, point, length, step;
    Real sign;
  };

  std::vector<std::pair<Index, Index>> rowsWithWeight(const std::vector<NodeHat>& hats) const;
  void addNode(const Medium& medium, const SweptRows& rows, const std::vector<Complex>& masses,
               double layerLoss, Complex ownTurn, const Weight& weight,
               const std::pair<Index, Index>* rowsByPlane);
  void gather(const Value* plane, Index row, Value* slots) const;
  void scatter(const Value* slots, Index row, Value* plane) const;

  const PlaneLayout& layout_;
  Zone along_, across_;
  std::vector<Run> runs_;
  std::vector<std::vector<float>> sharesAlong_;  // by level
  PlaneFilter<Real> filter_;
  const PointWeights& weights_;
  std::vector<AlignedArray<Value>> symbols_;
  std::vector<PlaneTerms> planes_;
};

}  // namespace pseudodiff
