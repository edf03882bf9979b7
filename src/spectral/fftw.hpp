// FFTW's two precisions under one name.
#pragma once

#include <fftw3.h>

namespace pseudodiff {

template <class Real>
struct Fftw;

#define PSEUDODIFF_FFTW(Real, prefix)                                       \
  template <>                                                               \
  struct Fftw<Real> {                                                       \
    using Plan = prefix##plan;                                              \
    using Pair = prefix##complex;                                           \
    static constexpr const char* name = #Real;                              \
    static constexpr auto planFourier = prefix##plan_guru64_dft;            \
    static constexpr auto planReal = prefix##plan_guru64_r2r;               \
    static constexpr auto executeFourier = prefix##execute_dft;             \
    static constexpr auto executeReal = prefix##execute_r2r;                \
    static constexpr auto destroy = prefix##destroy_plan;                   \
    static constexpr auto exportWisdom = prefix##export_wisdom;             \
    static constexpr auto importWisdom = prefix##import_wisdom_from_string; \
    static constexpr auto forgetWisdom = prefix##forget_wisdom;             \
  }

PSEUDODIFF_FFTW(float, fftwf_);
PSEUDODIFF_FFTW(double, fftw_);
#undef PSEUDODIFF_FFTW

}  // namespace pseudodiff
