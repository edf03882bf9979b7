// Loops over PETSc's scalars, four doubles at a time. Compilers left alone pull real and imaginary parts
// apart and together again, which costs more than the arithmetic.
#pragma once

#include <cstring>

#include "support/numbers.hpp"
#include "support/vectorised.hpp"

namespace pseudodiff {

struct Pack {
  using Doubles = double __attribute__((vector_size(32)));
  static constexpr Index width = sizeof(Doubles) / sizeof(PetscScalar);
  Doubles parts;
};

PSEUDODIFF_INLINE Pack operator+(const Pack& a, const Pack& b) { return {a.parts + b.parts}; }
PSEUDODIFF_INLINE Pack operator-(const Pack& a, const Pack& b) { return {a.parts - b.parts}; }
PSEUDODIFF_INLINE Pack operator*(double a, const Pack& b) { return {a * b.parts}; }
PSEUDODIFF_INLINE Pack operator*(const Pack& a, const Pack& b) {
  if constexpr (!complexPetsc) return {a.parts * b.parts};
  const Pack::Doubles &p = a.parts, &q = b.parts;
  const Pack::Doubles straight = __builtin_shufflevector(p, p, 0, 0, 2, 2) * q;
  const Pack::Doubles crossed =
      __builtin_shufflevector(p, p, 1, 1, 3, 3) * __builtin_shufflevector(q, q, 1, 0, 3, 2);
  return {straight + Pack::Doubles{-1, 1, -1, 1} * crossed};
}

// A loop's body reads and writes through one of these two, and so serves both whole packs and the tail.
struct PackAt {
  Index i;
  PSEUDODIFF_INLINE Pack operator()(const PetscScalar* values) const {
    Pack pack;
    std::memcpy(&pack.parts, values + i, sizeof pack.parts);
    return pack;
  }
  PSEUDODIFF_INLINE void store(PetscScalar* values, const Pack& pack) const {
    std::memcpy(static_cast<void*>(values + i), &pack.parts, sizeof pack.parts);
  }
  PSEUDODIFF_INLINE Pack scaled(const double* factors, const Pack& pack) const {
    const double* f = factors + i;
    if constexpr (complexPetsc) return {Pack::Doubles{f[0], f[0], f[1], f[1]} * pack.parts};
    return {Pack::Doubles{f[0], f[1], f[2], f[3]} * pack.parts};
  }
  static PSEUDODIFF_INLINE Pack constant(PetscScalar value) {
    const double real = std::real(value), second = complexPetsc ? std::imag(value) : real;
    return {Pack::Doubles{real, second, real, second}};
  }
};

struct ScalarAt {
  Index i;
  PSEUDODIFF_INLINE PetscScalar operator()(const PetscScalar* values) const { return values[i]; }
  PSEUDODIFF_INLINE void store(PetscScalar* values, PetscScalar value) const { values[i] = value; }
  PSEUDODIFF_INLINE PetscScalar scaled(const double* factors, PetscScalar value) const {
    return factors[i] * value;
  }
  static PSEUDODIFF_INLINE PetscScalar constant(PetscScalar value) { return value; }
};

// Write `body` as [=](auto at) PSEUDODIFF_BODY { ... }.
#define PSEUDODIFF_BODY __attribute__((always_inline))
template <class Body>
PSEUDODIFF_INLINE void forEachPack(Index count, Body body) {
  Index i = 0;
  for (; i + Pack::width <= count; i += Pack::width) body(PackAt{i});
  for (; i < count; ++i) body(ScalarAt{i});
}

}  // namespace pseudodiff
