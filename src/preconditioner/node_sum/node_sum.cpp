#include "preconditioner/node_sum/node_sum.hpp"

#include "support/vectorised.hpp"

namespace pseudodiff {

namespace {

template <bool add, class Real>
PSEUDODIFF_VECTORISED void weigh(std::complex<Real>* result, const Real* weights,
                                 const std::complex<Real>* values, Index count) {
  Real* out = reinterpret_cast<Real*>(result);
  const Real* in = reinterpret_cast<const Real*>(values);
#pragma omp simd
  for (Index i = 0; i < count; ++i) {
    out[2 * i] = (add ? out[2 * i] : 0) + weights[i] * in[2 * i];
    out[2 * i + 1] = (add ? out[2 * i + 1] : 0) + weights[i] * in[2 * i + 1];
  }
}

}  // namespace

template <class Real>
NodeSum<Real>::NodeSum(SlabTransform<Real>& transform, Symbol<Real> symbol,
                       const Interpolation& interpolation, const CoarseSampler& sampler)
    : transform_(transform),
      symbol_(std::move(symbol)),
      planeSize_(transform.layout().planeSize()),
      columnSize_(transform.layout().axes[2].size),
      field_(transform.layout().planes() * planeSize_),
      spectrum_(transform.layout().columns() * columnSize_) {
  for (const Node& node : interpolation.nodes) {
    const std::vector<double> weights = sampler.sample(
        [&](Index first, Index count, double* values) { interpolation.weigh(node, first, count, values); });
    Term& term = terms_.emplace_back(Term{node, {}});
    for (auto first = weights.begin(); first != weights.end(); first += planeSize_) {
      const bool present = std::any_of(first, first + planeSize_, [](double weight) { return weight != 0; });
      term.weights.emplace_back(first, present ? first + planeSize_ : first);
    }
  }
}

template <class Real>
void NodeSum<Real>::weightsFirst() {
  for (const Term& term : terms_) {
    transform_.analyse([&](Index index, Value* values) {
      const AlignedArray<Real>& weights = term.weights[index];
      weigh<false>(values, weights.data(), plane(index), sizeOf(weights));
      return !weights.empty();
    });
    transform_.forEachBlock([&](Index first, Index count) {
      transform_.transformBlock(first, count);
      for (Index j = 0; j < count; ++j) {
        const Value* transformed = transform_.blockSpectrum() + j * columnSize_;
        if (&term == &terms_.front())
          symbol_.multiply(term.node, first + j, transformed, column(first + j));
        else
          symbol_.multiplyAndAdd(term.node, first + j, transformed, column(first + j));
      }
    });
  }
}

template <class Real>
void NodeSum<Real>::weightsLast() {
  std::fill(field_.begin(), field_.end(), Value{});
  for (const Term& term : terms_) {
    transform_.forEachBlock([&](Index first, Index count) {
      for (Index j = 0; j < count; ++j)
        symbol_.multiply(term.node, first + j, column(first + j),
                         transform_.blockSpectrum() + j * columnSize_);
      transform_.restoreBlock(first, count);
    });
    transform_.synthesise(
        [&](Index index, const Value* values) {
          weigh<true>(plane(index), term.weights[index].data(), values, planeSize_);
        },
        [&](Index index) { return !term.weights[index].empty(); });
  }
}

template <class Real>
void NodeSum<Real>::analyse(const typename SlabTransform<Real>::Load& load) {
  transform_.analyse(load);
  transform_.forEachBlock([&](Index first, Index count) {
    transform_.transformBlock(first, count);
    std::copy_n(transform_.blockSpectrum(), count * columnSize_, column(first));
  });
}

template <class Real>
void NodeSum<Real>::synthesise(const typename SlabTransform<Real>::Store& store) {
  transform_.forEachBlock([&](Index first, Index count) {
    std::copy_n(column(first), count * columnSize_, transform_.blockSpectrum());
    transform_.restoreBlock(first, count);
  });
  transform_.synthesise(store);
}

template class NodeSum<float>;
template class NodeSum<double>;

}  // namespace pseudodiff
