// The node sum as a Method, in one precision. Both variants run through it.
#pragma once

#include <memory>

#include "preconditioner/method.hpp"
#include "preconditioner/node_sum/embedding.hpp"
#include "preconditioner/node_sum/passes.hpp"
#include "tuning/plan.hpp"

namespace pseudodiff {

// Collective. Makes `method` the plan's node sum. If it is one on the same grids, FFTW's plans are kept.
void setUpNodeSum(std::unique_ptr<Method>& method, const Medium& medium, const NodeSumPlan& plan,
                  bool doublePrecision, const Planning& planning);

template <class Real>
class Engine : public Method {
 public:
  // Collective. Plans the transforms.
  Engine(Domain domain, const Planning& planning);

  const Domain& domain() const { return domain_; }
  bool wantsWholeTransforms() const { return wantsWhole_; }
  // Collective, and may be repeated on the same domain.
  void setMedium(const Medium& medium, const NodeSumPlan& plan);

  void apply(const Complex* in, Complex* out, bool transposed) override;
  double transformsPerApply() const override;
  Index nodeCount() const override { return speedNodes_; }
  std::vector<std::string> description() const override { return description_; }

 private:
  using Value = std::complex<Real>;
  using Load = typename SlabTransform<Real>::Load;
  using Store = typename SlabTransform<Real>::Store;
  // Consecutive modes kz that both grids hold.
  struct SharedRun {
    Index coarse, fine, length;
  };

  Index transformsOfSum() const { return 1 + (passes_ ? passes_->transforms(terms_) : terms_); }
  // What this rank sends to others in one apply.
  Index bytesSent() const;
  void setSum(const Medium& medium, const NodeSumPlan& plan);
  void matchModes();
  void sumNodes(const Load& load, const Store& store, bool weightsFirst);
  void sumNodesOnCoarseGrid(bool weightsFirst);
  void restrictSpectrum();
  void finishSpectrum();

  Domain domain_;
  bool wantsWhole_;
  SlabTransform<Real> fine_;
  std::optional<SlabTransform<Real>> coarse_;
  std::vector<Index> coarseColumn_;  // of each fine column, or -1
  std::vector<SharedRun> sharedRuns_;

  bool weightsFirst_ = true;
  Index speedNodes_ = 0, terms_ = 0;
  std::vector<std::string> description_;
  Node rest_;
  std::optional<Symbol<Real>> fineSymbol_;
  std::optional<Embedding<Real>> embedding_;
  std::optional<NodeSum<Real>> nodeSum_;  // not needed for one node
  std::optional<Passes<Real>> passes_;    // nor this for one pass
};

}  // namespace pseudodiff
