// Loops over real or complex values in either precision, on the widest vectors that the processor has.
// Compilers left alone pull real and imaginary parts apart and together again, which costs more than the
// arithmetic.
#pragma once

#include <cstdlib>
#include <cstring>
#include <utility>

#include "support/precision.hpp"
#include "support/vectorised.hpp"

namespace pseudodiff {

template <class Element, int count>
struct VectorOf {
  using Type [[gnu::vector_size(count * sizeof(Element))]] = Element;

  static PSEUDODIFF_INLINE Type load(const void* from) {
    Type vector;
    std::memcpy(&vector, from, sizeof vector);
    return vector;
  }
};

// `width` consecutive values.
template <class Value, int width>
struct Pack {
  using Real = RealOf<Value>;
  static constexpr int parts = std::is_floating_point_v<Value> ? 1 : 2;
  using Vector = VectorOf<Real, width * parts>;
  using Lanes = std::make_integer_sequence<int, width * parts>;

  typename Vector::Type lanes;

  static PSEUDODIFF_INLINE Pack all(Value value) { return all(std::real(value), std::imag(value), Lanes()); }
  PSEUDODIFF_INLINE Pack withPartsSwapped() const { return {swapped(Lanes())}; }
  // One real factor for each value.
  PSEUDODIFF_INLINE Pack scaledBy(const typename VectorOf<Real, width>::Type& factors) const {
    return {spread(factors, Lanes()) * lanes};
  }
  PSEUDODIFF_INLINE Pack operator+(const Pack& other) const { return {lanes + other.lanes}; }
  PSEUDODIFF_INLINE Pack operator-(const Pack& other) const { return {lanes - other.lanes}; }
  PSEUDODIFF_INLINE Pack operator*(Real factor) const { return {lanes * factor}; }
  PSEUDODIFF_INLINE Pack operator*(const Pack& other) const {
    if constexpr (parts == 1)
      return {lanes * other.lanes};
    else
      return {part<0>(Lanes()) * other.lanes +
              all(-1, 1, Lanes()).lanes * part<1>(Lanes()) * other.swapped(Lanes())};
  }

  template <int... lane>
  static PSEUDODIFF_INLINE Pack all(Real even, Real odd, std::integer_sequence<int, lane...>) {
    return {typename Vector::Type{(lane % parts == 0 ? even : odd)...}};
  }
  template <int which, int... lane>
  PSEUDODIFF_INLINE auto part(std::integer_sequence<int, lane...>) const {
    return __builtin_shufflevector(lanes, lanes, (lane - lane % 2 + which)...);
  }
  template <int... lane>
  PSEUDODIFF_INLINE auto swapped(std::integer_sequence<int, lane...>) const {
    return __builtin_shufflevector(lanes, lanes, (lane ^ (parts - 1))...);
  }
  template <class Factors, int... lane>
  static PSEUDODIFF_INLINE auto spread(const Factors& factors, std::integer_sequence<int, lane...>) {
    if constexpr (width == 1)
      return factors[0];
    else
      return __builtin_shufflevector(factors, factors, (lane / parts)...);
  }
};

// A loop's body reads and writes through this, and so serves any width.
template <class Value, int count>
struct PackAt {
  static constexpr int width = count;
  using Values = Pack<Value, width>;
  Index i;

  PSEUDODIFF_INLINE Values operator()(const Value* values) const {
    return {Values::Vector::load(values + i)};
  }
  PSEUDODIFF_INLINE void store(Value* values, const Values& pack) const {
    std::memcpy(static_cast<void*>(values + i), &pack.lanes, sizeof pack.lanes);
  }
  PSEUDODIFF_INLINE Values scaled(const RealOf<Value>* factors, const Values& pack) const {
    return pack.scaledBy(VectorOf<RealOf<Value>, width>::load(factors + i));
  }
  static PSEUDODIFF_INLINE Values constant(Value value) { return Values::all(value); }
};

// Marks a lambda that is part of a kernel.
#define PSEUDODIFF_BODY __attribute__((always_inline))

template <int bytes>
using VectorBytes = std::integral_constant<int, bytes>;

#if defined(__x86_64__) && !defined(__clang__)
// PSEUDODIFF_VECTOR_BITS lowers it, to compare the kernels.
inline int widestVectorBytes() {
  const int usable = __builtin_cpu_supports("x86-64-v4") ? 64 : __builtin_cpu_supports("x86-64-v3") ? 32 : 16;
  const char* bits = std::getenv("PSEUDODIFF_VECTOR_BITS");
  return bits != nullptr && std::atoi(bits) / 8 < usable ? std::atoi(bits) / 8 : usable;
}

template <class Kernel>
__attribute__((target("avx512f,avx512dq,avx512bw,avx512vl,fma,prefer-vector-width=512"))) void onAvx512(
    Kernel kernel) {
  kernel(VectorBytes<64>());
}
template <class Kernel>
__attribute__((target("avx2,fma"))) void onAvx2(Kernel kernel) {
  kernel(VectorBytes<32>());
}

// Compiles kernel(bytes of a vector) once per instruction set, and runs the best. So a binary is portable.
template <class Kernel>
PSEUDODIFF_INLINE void onWidestVectors(Kernel kernel) {
  static const int bytes = widestVectorBytes();
  bytes >= 64 ? onAvx512(kernel) : bytes >= 32 ? onAvx2(kernel) : kernel(VectorBytes<16>());
}
#else
template <class Kernel>
void onWidestVectors(Kernel kernel) {
  kernel(VectorBytes<16>());
}
#endif

// Write `body` as [=](auto at) PSEUDODIFF_BODY { ... }.
template <class Value, class Body>
PSEUDODIFF_INLINE void forEachPack(Index count, Body body) {
  onWidestVectors([count, body](auto bytes) PSEUDODIFF_BODY {
    constexpr int width = bytes / sizeof(Value);
    // Stores cannot touch these copies, so they stay in registers.
    const Body own = body;
    const Index end = count;
    Index i = 0;
    for (; i + width <= end; i += width) own(PackAt<Value, width>{i});
    if constexpr (width >= 8)
      if (i + width / 2 <= end) own(PackAt<Value, width / 2>{std::exchange(i, i + width / 2)});
    for (; width > 1 && i < end; ++i) own(PackAt<Value, 1>{i});
  });
}

// Between precisions, or within one.
template <class To, class From>
void convertValues(To* to, const From* from, Index count) {
  onWidestVectors([=](auto) PSEUDODIFF_BODY {
    auto* out = reinterpret_cast<RealOf<To>*>(to);
    const auto* in = reinterpret_cast<const RealOf<From>*>(from);
    const Index parts = std::is_floating_point_v<To> ? count : 2 * count;
#pragma omp simd
    for (Index i = 0; i < parts; ++i) out[i] = static_cast<RealOf<To>>(in[i]);
  });
}

}  // namespace pseudodiff
