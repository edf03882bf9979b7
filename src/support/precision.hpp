// The same kind of number in single or double precision.
#pragma once

#include "support/numbers.hpp"

namespace pseudodiff {

template <class Value>
using RealOf = decltype(std::real(Value()));

template <class Value, class Real>
using InPrecision = std::conditional_t<std::is_floating_point_v<Value>, Real, std::complex<Real>>;

// PETSc's scalar, real or complex.
template <class Real>
using ScalarOf = InPrecision<PetscScalar, Real>;
using SingleScalar = ScalarOf<float>;
using SingleComplex = std::complex<float>;

}  // namespace pseudodiff
