// The preconditioner's action on a slab, in one precision. Both variants run through it.
#pragma once

#include "preconditioner/embedding.hpp"
#include "preconditioner/passes.hpp"

namespace pseudodiff {

template <class Real>
class Engine {
 public:
  // Collective. Plans the transforms.
  Engine(Domain domain, const Planning& planning);

  const Domain& domain() const { return domain_; }
  // What this rank sends to others in one apply.
  Index bytesSent() const;

  // Collective, and may be repeated on the same domain. `blur` smooths the weights.
  void setMedium(const Medium& medium, const Interpolation& interpolation, bool paperVariant, double blur,
                 int passes);
  void apply(const PetscScalar* in, PetscScalar* out, bool transposed);

 private:
  using Value = std::complex<Real>;
  using Load = typename SlabTransform<Real>::Load;
  using Store = typename SlabTransform<Real>::Store;
  // Consecutive modes kz that both grids hold.
  struct SharedRun {
    Index coarse, fine, length;
  };

  void matchModes();
  void sumNodes(const Load& load, const Store& store, bool weightsFirst);
  void sumNodesOnCoarseGrid(bool weightsFirst);
  void restrictSpectrum();
  void finishSpectrum();

  Domain domain_;
  SlabTransform<Real> fine_;
  std::optional<SlabTransform<Real>> coarse_;
  std::vector<Index> coarseColumn_;  // of each fine column, or -1
  std::vector<SharedRun> sharedRuns_;

  bool paperVariant_ = false;
  Index nodeCount_ = 0;
  Node rest_;
  std::optional<Symbol<Real>> fineSymbol_;
  std::optional<Embedding<Real>> embedding_;
  std::optional<NodeSum<Real>> nodeSum_;  // not needed for one node
  std::optional<Passes<Real>> passes_;    // nor this for one pass
};

}  // namespace pseudodiff
