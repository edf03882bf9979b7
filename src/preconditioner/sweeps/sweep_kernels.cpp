#include "preconditioner/sweeps/sweep_kernels.hpp"

#include <cstring>

#include "support/vectorised.hpp"

namespace pseudodiff {

namespace {

// 32 bytes of complex values. Compilers left alone pull real and imaginary parts apart and together again,
// which costs more than the arithmetic.
template <class Real>
struct Lanes {
  using Value = std::complex<Real>;
  using Parts [[gnu::vector_size(32)]] = Real;
  static constexpr Index width = 32 / sizeof(Value);

  static PSEUDODIFF_INLINE Parts load(const Value* from) {
    Parts parts;
    std::memcpy(&parts, from, sizeof parts);
    return parts;
  }
  static PSEUDODIFF_INLINE void store(Value* to, const Parts& parts) {
    std::memcpy(static_cast<void*>(to), &parts, sizeof parts);
  }
  static PSEUDODIFF_INLINE Parts product(const Parts& a, const Parts& b) {
    if constexpr (width == 2)
      return __builtin_shufflevector(a, a, 0, 0, 2, 2) * b + Parts{-1, 1, -1, 1} *
                                                                 __builtin_shufflevector(a, a, 1, 1, 3, 3) *
                                                                 __builtin_shufflevector(b, b, 1, 0, 3, 2);
    else
      return __builtin_shufflevector(a, a, 0, 0, 2, 2, 4, 4, 6, 6) * b +
             Parts{-1, 1, -1, 1, -1, 1, -1, 1} * __builtin_shufflevector(a, a, 1, 1, 3, 3, 5, 5, 7, 7) *
                 __builtin_shufflevector(b, b, 1, 0, 3, 2, 5, 4, 7, 6);
  }
};

// out = [own +] a b. With a `step` of 0, `a` is one pack of equal values.
template <bool hasOwn, Index step, class Real>
PSEUDODIFF_INLINE void multiplyAdd(std::complex<Real>* out, const std::complex<Real>* own,
                                   const std::complex<Real>* a, const std::complex<Real>* b, Index count) {
  using L = Lanes<Real>;
  const auto first = step == 0 ? L::load(a) : typename L::Parts{};
  Index i = 0;
  for (; i + L::width <= count; i += L::width) {
    const auto product = L::product(step == 0 ? first : L::load(a + i), L::load(b + i));
    L::store(out + i, hasOwn ? L::load(own + i) + product : product);
  }
  for (; i < count; ++i) out[i] = hasOwn ? own[i] + a[i * step] * b[i] : a[i * step] * b[i];
}

template <Index step, class Real>
PSEUDODIFF_VECTORISED void combineLines(std::complex<Real>* out, const std::complex<Real>* own,
                                        const std::complex<Real>* a, const std::complex<Real>* b,
                                        Index count) {
  if (own != nullptr) return multiplyAdd<true, step>(out, own, a, b, count);
  multiplyAdd<false, step>(out, own, a, b, count);
}

template <class Real>
PSEUDODIFF_VECTORISED void addWeightedLine(std::complex<Real>* out, const std::complex<Real>* in, NodeHat hat,
                                           const std::uint16_t* positions, const PackedTurn* turns,
                                           float share, const float* shares, Index count) {
  constexpr Index block = 256;
  // The hat is clamped as a whole number, which compilers do without branches.
  constexpr int top = 1 << 14;
  const float rise = hat.rise * top, fall = hat.fall * top, scale = share / (turnUnit * top);
  alignas(64) Real factors[2 * block];
  for (Index first = 0; first < count; first += block) {
    const Index length = std::min(block, count - first);
#pragma omp simd
    for (Index i = 0; i < length; ++i) {
      const float position = positions[first + i];
      const int rising = static_cast<int>((position - hat.low) * rise);
      const int falling = static_cast<int>((hat.high - position) * fall);
      const int lower = rising < falling ? rising : falling, capped = lower < top ? lower : top;
      const float weight = static_cast<float>(capped > 0 ? capped : 0) * scale * shares[first + i];
      factors[2 * i] = weight * realOfTurn(turns[first + i]);
      factors[2 * i + 1] = weight * imaginaryOfTurn(turns[first + i]);
    }
    multiplyAdd<true, 1>(out + first, out + first, reinterpret_cast<std::complex<Real>*>(factors), in + first,
                         length);
  }
}

template <bool subtracts, class Real>
PSEUDODIFF_VECTORISED void narrowParts(Real* out, const double* in, const double* taken, double factor,
                                       Index parts) {
#pragma omp simd
  for (Index i = 0; i < parts; ++i)
    out[i] = static_cast<Real>(factor * (subtracts ? in[i] - taken[i] : in[i]));
}

template <bool adds, class Real>
PSEUDODIFF_VECTORISED void widenParts(double* out, const Real* in, Index parts) {
#pragma omp simd
  for (Index i = 0; i < parts; ++i) out[i] = adds ? out[i] + in[i] : in[i];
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
  combineLines<1>(out, add ? out : nullptr, a, b, count);
}

template <class Real>
void addNeighbour(std::complex<Real>* out, const std::complex<Real>* own, std::complex<Real> factor,
                  const std::complex<Real>* neighbour, Index count) {
  std::array<std::complex<Real>, Lanes<Real>::width> factors;
  factors.fill(factor);
  combineLines<0>(out, own, factors.data(), neighbour, count);
}

template <class Real>
void addWeighted(std::complex<Real>* out, const std::complex<Real>* in, const NodeHat& hat,
                 const std::uint16_t* positions, const PackedTurn* turns, float share, const float* shares,
                 Index count) {
  addWeightedLine(out, in, hat, positions, turns, share, shares, count);
}

template <class Real>
void narrowResidual(std::complex<Real>* out, const Complex* in, const Complex* taken, double factor,
                    Index count) {
  (taken != nullptr ? narrowParts<true, Real>
                    : narrowParts<false, Real>)(reinterpret_cast<Real*>(out),
                                                reinterpret_cast<const double*>(in),
                                                reinterpret_cast<const double*>(taken), factor, 2 * count);
}

template <class Real>
void widenCorrection(Complex* out, const std::complex<Real>* in, Index count, bool add) {
  (add ? widenParts<true, Real> : widenParts<false, Real>)(reinterpret_cast<double*>(out),
                                                           reinterpret_cast<const Real*>(in), 2 * count);
}

#define PSEUDODIFF_SWEEP_KERNELS(Real)                                                                  \
  template void multiplyLine(std::complex<Real>*, const std::complex<Real>*, const std::complex<Real>*, \
                             Index, bool);                                                              \
  template void addNeighbour(std::complex<Real>*, const std::complex<Real>*, std::complex<Real>,        \
                             const std::complex<Real>*, Index);                                         \
  template void addWeighted(std::complex<Real>*, const std::complex<Real>*, const NodeHat&,             \
                            const std::uint16_t*, const PackedTurn*, float, const float*, Index);       \
  template void narrowResidual(std::complex<Real>*, const Complex*, const Complex*, double, Index);     \
  template void widenCorrection(Complex*, const std::complex<Real>*, Index, bool)

PSEUDODIFF_SWEEP_KERNELS(float);
PSEUDODIFF_SWEEP_KERNELS(double);
#undef PSEUDODIFF_SWEEP_KERNELS

}  // namespace pseudodiff
