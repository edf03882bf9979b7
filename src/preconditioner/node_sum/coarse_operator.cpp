#include "preconditioner/node_sum/coarse_operator.hpp"

#include "preconditioner/node_sum/embedding.hpp"
#include "support/vectorised.hpp"
#include "tuning/constants.hpp"

namespace pseudodiff {

namespace {

template <bool add, class Real>
PSEUDODIFF_VECTORISED void timesFactors(std::complex<Real>* result, std::complex<Real> common,
                                        const std::complex<Real>* factors, const std::complex<Real>* values,
                                        Index count) {
  Real* out = reinterpret_cast<Real*>(result);
  const Real *f = reinterpret_cast<const Real*>(factors), *in = reinterpret_cast<const Real*>(values);
  const Real p = common.real(), q = common.imag();
#pragma omp simd
  for (Index i = 0; i < count; ++i) {
    const Real real = p * f[2 * i] - q * f[2 * i + 1], imaginary = p * f[2 * i + 1] + q * f[2 * i];
    out[2 * i] = (add ? out[2 * i] : 0) + real * in[2 * i] - imaginary * in[2 * i + 1];
    out[2 * i + 1] = (add ? out[2 * i + 1] : 0) + real * in[2 * i + 1] + imaginary * in[2 * i];
  }
}

template <bool add, class Real>
PSEUDODIFF_VECTORISED void timesLinear(std::complex<Real>* result, Real base, Real slope, const Real* t,
                                       const std::complex<Real>* values, Index count) {
  Real* out = reinterpret_cast<Real*>(result);
  const Real* in = reinterpret_cast<const Real*>(values);
#pragma omp simd
  for (Index k = 0; k < count; ++k) {
    out[2 * k] = (add ? out[2 * k] : 0) + (base + slope * t[k]) * in[2 * k];
    out[2 * k + 1] = (add ? out[2 * k + 1] : 0) + (base + slope * t[k]) * in[2 * k + 1];
  }
}

std::vector<Complex> sampledWavenumberSquared(const Medium& medium, const CoarseSampler& sampler) {
  std::vector<Complex> result;
  for (const Complex part : {Complex(1), Complex(0, 1)}) {
    const std::vector<double> values = sampler.sample([&](Index first, Index count, double* out) {
      for (Index i = 0; i < count; ++i)
        out[i] = (std::conj(part) * medium.wavenumberSquared[first + i]).real();
    });
    result.resize(values.size());
    for (Index i = 0; i < sizeOf(values); ++i) result[i] += part * values[i];
  }
  return result;
}

bool hasPml(const MediumAxis& axis) {
  return std::any_of(axis.stretch.begin(), axis.stretch.end(), [](Complex s) { return s != 1.0; });
}

std::vector<Complex> coarseStretch(const Medium& medium, const Domain& domain, const CoarseSampler& sampler,
                                   int axis) {
  if (!hasPml(medium.axes[axis])) return std::vector<Complex>(domain.coarse.axes[axis].size, 1);
  std::vector<Complex> stretch = sampler.sampleAlong(axis, medium.axes[axis].stretch);
  for (Complex& s : stretch) s = 1.0 + Tuning::coarseStretchShare * (s - 1.0);
  return stretch;
}

}  // namespace

template <class Real>
CoarseOperator<Real>::CoarseOperator(SlabTransform<Real>& transform, const Medium& medium,
                                     const Domain& domain, double step)
    : transform_(transform), planeSize_(domain.coarse.planeSize()), columnSize_(domain.coarse.axes[2].size) {
  const double unit = medium.symbolUnit(), scale = step * domain.fine.gain();
  const SymbolParts parts = symbolPartsOf(medium, domain.coarse, domain.fine, false);
  for (const double tz : parts.alongZ) alongZ_.push_back(static_cast<Real>(tz / unit));
  const CoarseSampler blurring = CoarseSampler::blurring(medium, domain, 0);
  Stretches stretches;
  for (int axis = 0; axis < 3; ++axis) stretches[axis] = coarseStretch(medium, domain, blurring, axis);

  Term& mass = terms_.emplace_back(emptyTerm(stretches, {}, scale));
  const std::vector<Complex> k2 =
      sampledWavenumberSquared(medium, CoarseSampler::bandLimiting(medium, domain));
  AlignedArray<Value> factors(k2.size());
  for (Index i = 0; i < sizeOf(k2); ++i) factors[i] = mass.inPlane[i % planeSize_] * Value(k2[i] / unit);
  mass.inPlane = std::move(factors);
  std::fill(mass.base.begin(), mass.base.end(), -1);

  // The axes without a PML share one term.
  std::optional<std::size_t> shared;
  for (int axis = 0; axis < 3; ++axis) {
    if (medium.axes[axis].weights.empty()) continue;
    const bool own = hasPml(medium.axes[axis]);
    if (own || !shared) terms_.push_back(emptyTerm(stretches, axis, scale));
    if (!own && !shared) shared = terms_.size() - 1;
    Term& term = own ? terms_.back() : terms_[*shared];
    for (Index column = 0; column < sizeOf(term.base); ++column)
      if (axis == 2)
        term.slope[column] = static_cast<Real>(parts.slope[column]);
      else
        term.base[column] += static_cast<Real>((axis == 0 ? parts.ofX : parts.ofY)[column] / unit);
  }
}

template <class Real>
auto CoarseOperator<Real>::emptyTerm(const Stretches& stretches, std::optional<int> axis, double scale) const
    -> Term {
  const TransformLayout& layout = transform_.layout();
  Stretches factors;
  for (int along = 0; along < 3; ++along)
    for (const Complex s : stretches[along])
      factors[along].push_back(along == axis ? layerFactor(s) / (s * s) : layerFactor(s));
  Term term;
  term.base = term.slope = std::vector<Real>(layout.columns());
  for (Index plane = 0; plane < layout.planes(); ++plane)
    term.byPlane.emplace_back(scale * factors[2][layout.firstPlane() + plane]);
  for (const Complex alongY : factors[1])
    for (const Complex alongX : factors[0]) term.inPlane.emplace_back(alongX * alongY);
  return term;
}

template <class Real>
auto CoarseOperator<Real>::inPlane(const Term& term, Index plane) const -> const Value* {
  return &term.inPlane[sizeOf(term.inPlane) > planeSize_ ? plane * planeSize_ : 0];
}

template <class Real>
void CoarseOperator<Real>::subtractProduct(const Value* spectrum, Value* field) {
  for (const Term& term : terms_) {
    transform_.forEachBlock([&](Index first, Index count) {
      for (Index j = first; j < first + count; ++j)
        timesLinear<false>(transform_.blockSpectrum() + (j - first) * columnSize_, term.base[j],
                           term.slope[j], alongZ_.data(), spectrum + j * columnSize_, columnSize_);
      transform_.restoreBlock(first, count);
    });
    transform_.synthesise([&](Index plane, const Value* values) {
      timesFactors<true>(field + plane * planeSize_, term.byPlane[plane], inPlane(term, plane), values,
                         planeSize_);
    });
  }
}

template <class Real>
void CoarseOperator<Real>::subtractTransposedProduct(const Value* field, Value* spectrum) {
  for (const Term& term : terms_) {
    transform_.analyse([&](Index plane, Value* values) {
      timesFactors<false>(values, term.byPlane[plane], inPlane(term, plane), field + plane * planeSize_,
                          planeSize_);
      return true;
    });
    transform_.forEachBlock([&](Index first, Index count) {
      transform_.transformBlock(first, count);
      for (Index j = first; j < first + count; ++j)
        timesLinear<true>(spectrum + j * columnSize_, term.base[j], term.slope[j], alongZ_.data(),
                          transform_.blockSpectrum() + (j - first) * columnSize_, columnSize_);
    });
  }
}

template class CoarseOperator<float>;
template class CoarseOperator<double>;

}  // namespace pseudodiff
