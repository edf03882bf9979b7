#include "preconditioner/sweeps/sweep_kernels.hpp"

#include "support/packs.hpp"

namespace pseudodiff {

namespace {

template <class Real, class Whole, int count>
PSEUDODIFF_INLINE auto loadAsReals(const void* from) {
  const auto widened =
      __builtin_convertvector(VectorOf<Whole, count>::load(from), typename VectorOf<int, count>::Type);
  return __builtin_convertvector(widened, typename VectorOf<Real, count>::Type);
}

// Calls body(i) for the real and imaginary parts of `count` values.
template <class Body>
PSEUDODIFF_INLINE void forEachPart(Index count, Body body) {
  onWidestVectors([count, body](auto) PSEUDODIFF_BODY {
    const Body own = body;
    const Index parts = 2 * count;
#pragma omp simd
    for (Index i = 0; i < parts; ++i) own(i);
  });
}

}  // namespace

PSEUDODIFF_VECTORISED std::pair<float, float> positionRange(const std::uint16_t* positions,
                                                            const PackedTurn* turns, Index count) {
  int least = UINT16_MAX, most = -1;
#pragma omp simd reduction(min : least) reduction(max : most)
  for (Index i = 0; i < count; ++i) {
    const int position = positions[i], held = turns[i] == 0 ? 1 << 17 : 0;
    least = position + held < least ? position + held : least;
    most = position - held > most ? position - held : most;
  }
  return {static_cast<float>(least), static_cast<float>(most)};
}

template <class Real>
void multiplyLine(std::complex<Real>* out, const std::complex<Real>* a, const std::complex<Real>* b,
                  Index count, bool add) {
  using Value = std::complex<Real>;
  if (!add) return forEachPack<Value>(count, [=](auto at) PSEUDODIFF_BODY { at.store(out, at(a) * at(b)); });
  forEachPack<Value>(count, [=](auto at) PSEUDODIFF_BODY { at.store(out, at(out) + at(a) * at(b)); });
}

template <class Real>
void addNeighbour(std::complex<Real>* out, const std::complex<Real>* own, std::complex<Real> factor,
                  const std::complex<Real>* neighbour, Index count) {
  using Value = std::complex<Real>;
  if (own == nullptr)
    return forEachPack<Value>(
        count, [=](auto at) PSEUDODIFF_BODY { at.store(out, at.constant(factor) * at(neighbour)); });
  forEachPack<Value>(
      count, [=](auto at) PSEUDODIFF_BODY { at.store(out, at(own) + at.constant(factor) * at(neighbour)); });
}

template <class Real>
void addWeighted(std::complex<Real>* out, const std::complex<Real>* in, const NodeHat& hat,
                 const std::uint16_t* positions, const PackedTurn* turns, Real share, const Real* shares,
                 Index count) {
  const Real low = hat.low, rise = hat.rise, high = hat.high, fall = hat.fall, scale = share / turnUnit;
  forEachPack<std::complex<Real>>(count, [=](auto at) PSEUDODIFF_BODY {
    constexpr int width = decltype(at)::width;
    using Reals = VectorOf<Real, width>;
    const typename Reals::Type zero{}, position = loadAsReals<Real, std::uint16_t, width>(positions + at.i);
    const auto rising = (position - low) * rise, falling = (high - position) * fall, one = zero + 1;
    const auto lower = rising < falling ? rising : falling, capped = lower < one ? lower : one;
    const auto weight = (capped > zero ? capped : zero) * (Reals::load(shares + at.i) * scale);
    const typename decltype(at)::Values turn{loadAsReals<Real, std::int16_t, 2 * width>(turns + at.i)};
    at.store(out, at(out) + (turn * at(in)).scaledBy(weight));
  });
}

template <class Real, class Outer>
void loadResidual(std::complex<Real>* out, const Outer* in, const Outer* taken, double factor, Index count) {
  auto* to = reinterpret_cast<Real*>(out);
  const auto *a = reinterpret_cast<const RealOf<Outer>*>(in),
             *b = reinterpret_cast<const RealOf<Outer>*>(taken);
  const auto f = static_cast<RealOf<Outer>>(factor);
  if (taken == nullptr)
    return forEachPart(count, [=](Index i) PSEUDODIFF_BODY { to[i] = static_cast<Real>(f * a[i]); });
  forEachPart(count, [=](Index i) PSEUDODIFF_BODY { to[i] = static_cast<Real>(f * (a[i] - b[i])); });
}

template <class Real, class Outer>
void storeCorrection(Outer* out, const std::complex<Real>* in, Index count, bool add) {
  if (!add) return convertValues(out, in, count);
  auto* to = reinterpret_cast<RealOf<Outer>*>(out);
  const auto* from = reinterpret_cast<const Real*>(in);
  forEachPart(count, [=](Index i) PSEUDODIFF_BODY { to[i] += static_cast<RealOf<Outer>>(from[i]); });
}

template <class Real, class Outer>
void relaxLine(Outer* out, const Outer* in, const Outer* taken, const std::complex<Real>* inverses,
               double weight, Index count) {
  constexpr Index piece = 256;  // stays in the first cache
  std::array<std::complex<Real>, piece> values;
  for (Index first = 0; first < count; first += piece) {
    const Index length = std::min(piece, count - first);
    loadResidual(values.data(), in + first, taken != nullptr ? taken + first : nullptr, weight, length);
    multiplyLine(values.data(), values.data(), inverses + first, length, false);
    storeCorrection(out + first, values.data(), length, taken != nullptr);
  }
}

#define PSEUDODIFF_SWEEP_KERNELS(Real)                                                                  \
  template void multiplyLine(std::complex<Real>*, const std::complex<Real>*, const std::complex<Real>*, \
                             Index, bool);                                                              \
  template void addNeighbour(std::complex<Real>*, const std::complex<Real>*, std::complex<Real>,        \
                             const std::complex<Real>*, Index);                                         \
  template void addWeighted(std::complex<Real>*, const std::complex<Real>*, const NodeHat&,             \
                            const std::uint16_t*, const PackedTurn*, Real, const Real*, Index);         \
  template void loadResidual(std::complex<Real>*, const Complex*, const Complex*, double, Index);       \
  template void storeCorrection(Complex*, const std::complex<Real>*, Index, bool);                      \
  template void loadResidual(std::complex<Real>*, const SingleComplex*, const SingleComplex*, double,   \
                             Index);                                                                    \
  template void relaxLine(Complex*, const Complex*, const Complex*, const std::complex<Real>*, double,  \
                          Index);                                                                       \
  template void relaxLine(SingleComplex*, const SingleComplex*, const SingleComplex*,                   \
                          const std::complex<Real>*, double, Index);                                    \
  template void storeCorrection(SingleComplex*, const std::complex<Real>*, Index, bool)

PSEUDODIFF_SWEEP_KERNELS(float);
PSEUDODIFF_SWEEP_KERNELS(double);
#undef PSEUDODIFF_SWEEP_KERNELS

}  // namespace pseudodiff
