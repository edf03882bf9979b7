// The part of a sweep's inverse pivots that one zone along the rows and one across them contribute:
//
//   P v = turn(x) sum over nodes m of weight_m(x) F^-1[p_m F v].
#pragma once

#include "preconditioner/sweeps/pivot_symbols.hpp"
#include "preconditioner/sweeps/plane_filter.hpp"
#include "preconditioner/sweeps/point_weights.hpp"
#include "preconditioner/sweeps/zones.hpp"
#include "support/aligned_array.hpp"

namespace pseudodiff {

// out = P (own + factor neighbour), or out += that, on this rank's rows of one plane. `own` may be null, and
// `out` may be either input.
template <class Real>
struct PlaneStep {
  Index plane;
  const std::complex<Real>* own;
  std::complex<Real> factor;
  const std::complex<Real>* neighbour;
  std::complex<Real>* out;
  bool replaces, transposed;
};

template <class Real>
class Patch {
 public:
  using Value = std::complex<Real>;
  using Filter = PlaneFilter<Real>;

  // Collective. `layout` and `weights` outlive the patch. Modes along the rows are high from `highAngle` per
  // step on.
  Patch(const PlaneLayout& layout, Zone along, Zone across, double highAngle, const Planning& planning,
        TransformStore<Real>& transforms, const PointWeights& weights);

  // Collective on the team. Makes the symbols, once.
  void addNodes(const Medium& medium, const SweepPlan& plan, const SweptRows& rows);

  const Filter& filter() const { return filter_; }
  const std::vector<typename Filter::Term>& termsIn(Index plane) const {
    return planes_[plane - layout_.firstPlane()].terms;
  }
  // The filter's first and last step, for one batch of rows. The last adds to the step's result.
  void analyse(const PlaneStep<Real>& step, const typename Filter::Job& job, Index batch,
               typename Filter::Scratch& scratch) const;
  void synthesise(const PlaneStep<Real>& step, const typename Filter::Job& job, Index batch,
                  typename Filter::Scratch& scratch) const;
  // The whole rows of a plane that this batch serves.
  void clearRows(Value* plane, Index batch) const;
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
  Index startOf(Index row) const;
  void weigh(Index plane, Index term, Index row, const Value* from, Value* to) const;
  void gather(const PlaneStep<Real>& step, Index row, Value* slots) const;
  void scatter(const Value* slots, Index row, Value* plane) const;

  const PlaneLayout& layout_;
  Zone along_, across_;
  std::vector<Run> runs_;
  std::vector<std::vector<Real>> sharesAlong_;  // by level
  PlaneFilter<Real> filter_;
  const PointWeights& weights_;
  std::vector<AlignedArray<Value>> symbols_;
  std::vector<PlaneTerms> planes_;
};

}  // namespace pseudodiff
