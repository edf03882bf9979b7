#include "preconditioner/node_sum/engine.hpp"

#include "preconditioner/node_sum/description.hpp"

namespace pseudodiff {

template <class Real>
Engine<Real>::Engine(Domain domain, const Planning& planning)
    : domain_(std::move(domain)),
      wantsWhole_(planning.wholeTransforms),
      fine_(domain_.fine, planning),
      coarseColumn_(domain_.fine.columns(), -1) {
  if (!domain_.coarsens()) return;
  coarse_.emplace(domain_.coarse, planning);
  matchModes();
}

template <class Real>
void Engine<Real>::matchModes() {
  const auto &fine = domain_.fine.axes, &coarse = domain_.coarse.axes;
  const std::vector<Index>& modes = domain_.coarse.modes[domain_.coarse.rank()];
  for (Index row = 0; row < sizeOf(modes); ++row)
    for (Index ky = 0; ky < coarse[1].size; ++ky) {
      const Index fineKy = coarse[1].modeOn(fine[1], ky);
      if (fineKy >= 0 && coarse[0].modeOn(fine[0], modes[row]) >= 0)
        coarseColumn_[row * fine[1].size + fineKy] = row * coarse[1].size + ky;
    }
  for (Index kz = 0; kz < coarse[2].size; ++kz) {
    const Index fineKz = coarse[2].modeOn(fine[2], kz);
    if (fineKz < 0) continue;
    if (sharedRuns_.empty() || sharedRuns_.back().fine + sharedRuns_.back().length != fineKz)
      sharedRuns_.push_back({kz, fineKz, 0});
    ++sharedRuns_.back().length;
  }
}

template <class Real>
Index Engine<Real>::bytesSent() const {
  const Index transforms = transformsOfSum();
  return coarse_ ? 2 * fine_.bytesSent() + transforms * coarse_->bytesSent() : transforms * fine_.bytesSent();
}

template <class Real>
double Engine<Real>::transformsPerApply() const {
  double share = 1;
  for (int axis = 0; axis < 3; ++axis)
    share *= static_cast<double>(domain_.coarse.axes[axis].size) /
             static_cast<double>(domain_.fine.axes[axis].size);
  return (coarse_ ? 2 : 0) + share * static_cast<double>(transformsOfSum());
}

template <class Real>
void Engine<Real>::setMedium(const Medium& medium, const NodeSumPlan& plan) {
  const Interpolation& interpolation = plan.interpolation;
  weightsFirst_ = plan.weightsFirst;
  speedNodes_ = interpolation.speedNodes;
  terms_ = sizeOf(interpolation.nodes);
  rest_ = terms_ == 1 ? interpolation.nodes.front() : interpolation.rest;
  fineSymbol_.emplace(medium, symbolPartsOf(medium, domain_.fine, domain_.fine, plan.continuousSymbol),
                      domain_.fine.gain());
  embedding_.emplace(medium, domain_, plan.paperForm);
  passes_.reset();
  nodeSum_.reset();
  if (terms_ > 1) setSum(medium, plan);
  description_ = describeNodeSum(medium, plan, bytesSent());
  if (wantsWhole_)
    description_.emplace_back(fine_.isWhole()
                                  ? "FFTW-MPI's whole transforms"
                                  : "fused transforms, since FFTW-MPI's whole ones cannot express this grid");
}

template <class Real>
void Engine<Real>::setSum(const Medium& medium, const NodeSumPlan& plan) {
  const double gain = domain_.fine.gain() * (coarse_ ? domain_.coarse.gain() : 1);
  const SymbolParts parts = symbolPartsOf(medium, domain_.coarse, domain_.fine, plan.continuousSymbol);
  const double blur = plan.smoothing * plan.interpolation.shortestWavelength;
  NodeSum<Real>& sum = nodeSum_.emplace(coarse_ ? *coarse_ : fine_, Symbol<Real>(medium, parts, gain),
                                        plan.interpolation, CoarseSampler::blurring(medium, domain_, blur));
  if (coarse_ && plan.passes > 1) passes_.emplace(*coarse_, sum, medium, domain_, plan.passes);
}

template <class Real>
void Engine<Real>::sumNodes(const Load& load, const Store& store, bool weightsFirst) {
  const Index planes = domain_.fine.planes();
  if (weightsFirst) {
    for (Index plane = 0; plane < planes; ++plane) load(plane, nodeSum_->plane(plane));
    nodeSum_->weightsFirst();
    nodeSum_->synthesise(store);
  } else {
    nodeSum_->analyse(load);
    nodeSum_->weightsLast();
    for (Index plane = 0; plane < planes; ++plane) store(plane, nodeSum_->plane(plane));
  }
}

template <class Real>
void Engine<Real>::sumNodesOnCoarseGrid(bool weightsFirst) {
  const Index size = domain_.coarse.planeSize();
  if (weightsFirst) {
    nodeSum_->synthesise(
        [&](Index plane, const Value* values) { std::copy_n(values, size, nodeSum_->plane(plane)); });
    passes_ ? passes_->weightsFirst() : nodeSum_->weightsFirst();
  } else {
    passes_ ? passes_->weightsLast() : nodeSum_->weightsLast();
    nodeSum_->analyse([&](Index plane, Value* values) {
      return std::copy_n(nodeSum_->plane(plane), size, values) != values;
    });
  }
}

// Only blocks with low modes are transformed here. Doing those again later is cheaper than storing all.
template <class Real>
void Engine<Real>::restrictSpectrum() {
  const Index fineSize = domain_.fine.axes[2].size, coarseSize = domain_.coarse.axes[2].size;
  if (domain_.coarse.columns() > 0)
    std::fill_n(nodeSum_->column(0), domain_.coarse.columns() * coarseSize, Value{});
  fine_.forEachBlock([&](Index first, Index count) {
    const Index* columns = &coarseColumn_[first];
    if (*std::max_element(columns, columns + count) < 0) return;
    fine_.transformBlock(first, count);
    for (Index j = 0; j < count; ++j) {
      if (columns[j] < 0) continue;
      for (const SharedRun& run : sharedRuns_)
        std::copy_n(fine_.blockSpectrum() + j * fineSize + run.fine, run.length,
                    nodeSum_->column(columns[j]) + run.coarse);
    }
  });
}

// Applies the one symbol of the fine grid, and puts the node sum in place of its low modes.
template <class Real>
void Engine<Real>::finishSpectrum() {
  const Index size = domain_.fine.axes[2].size;
  fine_.forEachBlock([&](Index first, Index count) {
    fine_.transformBlock(first, count);
    for (Index j = 0; j < count; ++j) {
      Value* column = fine_.blockSpectrum() + j * size;
      fineSymbol_->multiply(rest_, first + j, column, column);
      if (coarseColumn_[first + j] < 0) continue;
      for (const SharedRun& run : sharedRuns_)
        std::copy_n(nodeSum_->column(coarseColumn_[first + j]) + run.coarse, run.length, column + run.fine);
    }
    fine_.restoreBlock(first, count);
  });
}

template <class Real>
void Engine<Real>::apply(const Complex* in, Complex* out, bool transposed) {
  // Small captures keep std::function off the heap.
  const struct {
    const Embedding<Real>& embedding;
    bool transposed;
  } via{*embedding_, transposed};
  const Load load = [&via, in](Index plane, Value* values) {
    via.embedding.load(via.transposed, in, plane, values);
    return true;
  };
  const Store store = [&via, out](Index plane, const Value* values) {
    via.embedding.store(via.transposed, values, plane, out);
  };

  const bool weightsFirst = weightsFirst_ != transposed;
  if (nodeSum_ && !coarse_) {
    sumNodes(load, store, weightsFirst);
  } else {
    fine_.analyse(load);
    if (coarse_) {
      restrictSpectrum();
      sumNodesOnCoarseGrid(weightsFirst);
    }
    finishSpectrum();
    fine_.synthesise(store);
  }
  embedding_->solveDecoupled(in, out);
}

template class Engine<float>;
template class Engine<double>;

namespace {

template <class Real>
void setUpEngine(std::unique_ptr<Method>& method, const Medium& medium, const NodeSumPlan& plan,
                 const Planning& planning) {
  const auto* kept = dynamic_cast<const Engine<Real>*>(method.get());
  if (kept == nullptr || !(kept->domain() == plan.domain) ||
      kept->wantsWholeTransforms() != planning.wholeTransforms) {
    method.reset();  // first, so that the two never take memory together
    method = std::make_unique<Engine<Real>>(plan.domain, planning);
  }
  static_cast<Engine<Real>&>(*method).setMedium(medium, plan);
}

}  // namespace

void setUpNodeSum(std::unique_ptr<Method>& method, const Medium& medium, const NodeSumPlan& plan,
                  bool doublePrecision, const Planning& planning) {
  (doublePrecision ? setUpEngine<double> : setUpEngine<float>)(method, medium, plan, planning);
}

}  // namespace pseudodiff
