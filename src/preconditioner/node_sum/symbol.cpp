#include "preconditioner/node_sum/symbol.hpp"

#include <limits>

#include "support/vectorised.hpp"

namespace pseudodiff {

namespace {

// The denominator along a column is (real - slope t) + i imaginary.
template <class Real>
struct ColumnSymbol {
  Real real, slope, imaginary, factorReal, factorImaginary;
};

template <bool add, bool isReal, class Real>
PSEUDODIFF_VECTORISED void symbolKernel(ColumnSymbol<Real> q, const Real* t, const Real* in, Real* out,
                                        Index count) {
  // With this, a null mode gets 0 and not NaN.
  const Real floor = q.imaginary * q.imaginary + std::numeric_limits<Real>::min() * Real(1e6);
#pragma omp simd
  for (Index k = 0; k < count; ++k) {
    const Real d = q.real - q.slope * t[k], squared = d * d + floor;
    Real real = 0, imaginary = 0;
    if constexpr (!isReal) {
      const Real inverse = 1 / squared;
      real = (q.factorReal * d + q.factorImaginary * q.imaginary) * inverse;
      imaginary = (q.factorImaginary * d - q.factorReal * q.imaginary) * inverse;
    } else {
      // The real part of a shifted symbol passes through zero, so keep its size and take the sign of d.
      real = q.factorReal * (d > 0 ? 1 : d < 0 ? -1 : 0) / std::sqrt(squared);
    }
    const Real a = in[2 * k], b = in[2 * k + 1];
    out[2 * k] = (add ? out[2 * k] : 0) + real * a - imaginary * b;
    out[2 * k + 1] = (add ? out[2 * k + 1] : 0) + real * b + imaginary * a;
  }
}

}  // namespace

SymbolParts symbolPartsOf(const Medium& medium, const TransformLayout& layout, const TransformLayout& fine,
                          bool continuous) {
  std::array<std::vector<double>, 3> t;
  for (int axis = 0; axis < 3; ++axis) {
    const SpectralAxis& spectral = layout.axes[axis];
    const double fineStep = spectral.length() / fine.axes[axis].length();
    const MediumAxis& along = medium.axes[axis];
    for (Index mode = 0; mode < spectral.size; ++mode) {
      const double angle = spectral.angle(mode) * fineStep;
      t[axis].push_back(continuous ? std::pow(angle / along.spacing(), 2) : along.symbol(angle));
    }
  }
  const auto [xy, xz, yz, xyz] = continuous ? std::array<double, 4>{} : medium.cross;
  SymbolParts parts;
  for (const Index kx : layout.modes[layout.rank()])
    for (const double ty : t[1]) {
      const double tx = t[0][kx];
      parts.ofX.push_back(tx + xy * tx * ty);
      parts.ofY.push_back(ty);
      parts.slope.push_back(1 + xz * tx + yz * ty + xyz * tx * ty);
    }
  parts.alongZ = t[2];
  return parts;
}

template <class Real>
Symbol<Real>::Symbol(const Medium& medium, const SymbolParts& parts, double gain)
    : unit_(medium.symbolUnit()), gain_(gain), isReal_(medium.hasRealFields), slope_(parts.slope) {
  for (Index column = 0; column < sizeOf(slope_); ++column)
    base_.push_back(parts.ofX[column] + parts.ofY[column]);
  for (const double tz : parts.alongZ) alongZ_.push_back(static_cast<Real>(tz / unit_));
}

template <class Real>
template <bool add>
void Symbol<Real>::apply(const Node& node, Index column, const Value* in, Value* out) const {
  const Complex denominator = (node.wavenumberSquared + node.shift - base_[column]) / unit_,
                factor = node.factor / gain_;
  const ColumnSymbol<Real> q{Real(denominator.real()), Real(slope_[column]), Real(denominator.imag()),
                             Real(factor.real()), Real(factor.imag())};
  const auto* from = reinterpret_cast<const Real*>(in);
  auto* to = reinterpret_cast<Real*>(out);
  if (isReal_)
    symbolKernel<add, true>(q, alongZ_.data(), from, to, sizeOf(alongZ_));
  else
    symbolKernel<add, false>(q, alongZ_.data(), from, to, sizeOf(alongZ_));
}

template <class Real>
void Symbol<Real>::multiply(const Node& node, Index column, const Value* in, Value* out) const {
  apply<false>(node, column, in, out);
}

template <class Real>
void Symbol<Real>::multiplyAndAdd(const Node& node, Index column, const Value* in, Value* out) const {
  apply<true>(node, column, in, out);
}

template class Symbol<float>;
template class Symbol<double>;

}  // namespace pseudodiff
