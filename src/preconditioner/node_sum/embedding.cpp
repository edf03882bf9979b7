#include "preconditioner/node_sum/embedding.hpp"

#include "support/vectorised.hpp"
#include "tuning/constants.hpp"

namespace pseudodiff {

namespace {

// out = factor alongX [atPoints] in, where all four hold pairs of real and imaginary parts.
template <bool byPoint, class In, class Out, class Real>
PSEUDODIFF_VECTORISED void scaleLine(const In* in, Out* out, Complex factor, const double* alongX,
                                     const Real* atPoints, Index count) {
  const double p = factor.real(), q = factor.imag();
#pragma omp simd
  for (Index i = 0; i < count; ++i) {
    double real = p * alongX[2 * i] - q * alongX[2 * i + 1],
           imaginary = p * alongX[2 * i + 1] + q * alongX[2 * i];
    if constexpr (byPoint) {
      const double r = atPoints[2 * i], s = atPoints[2 * i + 1], product = real * r - imaginary * s;
      imaginary = real * s + imaginary * r;
      real = product;
    }
    const double a = in[2 * i], b = in[2 * i + 1];
    out[2 * i] = static_cast<Out>(real * a - imaginary * b);
    out[2 * i + 1] = static_cast<Out>(real * b + imaginary * a);
  }
}

template <class In, class Out, class Real>
void convertLine(const std::complex<In>* in, std::complex<Out>* out, Complex factor,
                 const std::vector<Complex>& alongX, const AlignedArray<std::complex<Real>>& atPoints,
                 Index local) {
  const auto* from = reinterpret_cast<const In*>(in);
  auto* to = reinterpret_cast<Out*>(out);
  const auto* x = reinterpret_cast<const double*>(alongX.data());
  const auto* points = reinterpret_cast<const Real*>(atPoints.data());
  if (atPoints.empty())
    scaleLine<false>(from, to, factor, x, points, sizeOf(alongX));
  else
    scaleLine<true>(from, to, factor, x, points + 2 * local, sizeOf(alongX));
}

// A cosine transform through its end point is symmetric only if that point counts half.
double endWeight(const SpectralAxis& axis, Index i) {
  const bool onMirror =
      (i == 0 && axis.gap(axis.low) == 0) || (i == axis.size - 1 && axis.gap(axis.high) == 0);
  return onMirror && !axis.periodic() ? 0.5 : 1;
}

}  // namespace

Complex layerFactor(Complex stretch) {
  return std::polar(std::pow(std::abs(stretch), Tuning::layerFactorExponent),
                    Tuning::layerFactorPhase * std::arg(stretch));
}

template <class Real>
Embedding<Real>::Embedding(const Medium& medium, const Domain& domain, bool paperForm)
    : shape_(medium.slabs().shape()),
      offset_(domain.offset),
      lineLength_(domain.fine.axes[0].size),
      planeSize_(domain.fine.planeSize()),
      firstUnknown_(domain.fine.firstPlane() - domain.offset[2]),
      firstLocal_(firstUnknown_ + medium.axes[2].first - medium.slabs().firstPlane()),
      decoupled_(medium.decoupled) {
  const auto fill = [&](AlignedArray<Value>& factors, auto&& factorAt) {
    factors.resize(medium.slabs().localSize());
    medium.forEachUnknown([&](Index local) { factors[local] = Value(factorAt(local)); });
  };
  const auto rowScale = [&](Index local) {
    return medium.rowScale.empty() ? Complex(1) : medium.rowScale[local];
  };
  if (paperForm && !medium.rowScaleIsSpeedSquared)
    fill(rowFactors_, [&](Index local) { return medium.speedSquared(local) / rowScale(local); });
  else if (!paperForm && !medium.rowScale.empty())
    fill(rowFactors_, [&](Index local) { return 1.0 / rowScale(local); });
  if (!medium.columnScale.empty())
    fill(columnFactors_, [&](Index local) { return 1.0 / medium.columnScale[local]; });

  loading_[0].atPoints = storing_[1].atPoints = &rowFactors_;
  storing_[0].atPoints = loading_[1].atPoints = &columnFactors_;
  for (int index = 0; index < 3; ++index) {
    const MediumAxis& axis = medium.axes[index];
    first_[index] = axis.first;
    count_[index] = axis.count;
    const double unit = index == 2 ? medium.symbolUnit() : 1;
    for (Index i = 0; i < axis.count; ++i) {
      const Complex stretch =
          paperForm || axis.stretch.empty() ? 1.0 : layerFactor(axis.stretch[axis.first + i]);
      const double weight = endWeight(domain.fine.axes[index], offset_[index] + i);
      loading_[0].alongAxes[index].emplace_back(1);
      storing_[0].alongAxes[index].push_back(stretch / unit);
      loading_[1].alongAxes[index].push_back(stretch / weight);
      storing_[1].alongAxes[index].emplace_back(weight / unit);
    }
  }
}

template <class Real>
template <class Visit>
void Embedding<Real>::forEachLine(const Factors& factors, Index plane, Visit&& visit) const {
  for (Index y = 0; y < count_[1]; ++y)
    visit(first_[0] + shape_[0] * (first_[1] + y + shape_[1] * (firstLocal_ + plane)),
          offset_[0] + lineLength_ * (offset_[1] + y),
          factors.alongAxes[1][y] * factors.alongAxes[2][firstUnknown_ + plane]);
}

template <class Real>
void Embedding<Real>::load(bool transposed, const Complex* slab, Index plane, Value* values) const {
  const Factors& factors = loading_[transposed ? 1 : 0];
  if (count_[0] * count_[1] < planeSize_) std::fill_n(values, planeSize_, Value{});
  forEachLine(factors, plane, [&](Index local, Index inPlane, Complex factor) {
    convertLine(slab + local, values + inPlane, factor, factors.alongAxes[0], *factors.atPoints, local);
    forEachAmong(decoupled_, local, count_[0],
                 [&](const DecoupledRow& row) { values[inPlane + row.local - local] = 0; });
  });
}

template <class Real>
void Embedding<Real>::store(bool transposed, const Value* values, Index plane, Complex* slab) const {
  const Factors& factors = storing_[transposed ? 1 : 0];
  forEachLine(factors, plane, [&](Index local, Index inPlane, Complex factor) {
    convertLine(values + inPlane, slab + local, factor, factors.alongAxes[0], *factors.atPoints, local);
  });
}

template <class Real>
void Embedding<Real>::solveDecoupled(const Complex* in, Complex* out) const {
  for (const DecoupledRow& row : decoupled_) out[row.local] = in[row.local] / row.diagonal;
}

template class Embedding<float>;
template class Embedding<double>;

}  // namespace pseudodiff
