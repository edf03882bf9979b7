// Noise that depends on its index alone, and so is the same on any number of ranks.
#pragma once

#include "support/numbers.hpp"

namespace pseudodiff {

// Both parts are even between -1 and 1.
template <class Real>
std::complex<Real> seededNoise(Index index) {
  auto bits = static_cast<std::uint64_t>(index + 1) * 0x9E3779B97F4A7C15U;
  bits = (bits ^ bits >> 30U) * 0xBF58476D1CE4E5B9U;
  bits = (bits ^ bits >> 27U) * 0x94D049BB133111EBU;
  bits ^= bits >> 31U;
  constexpr Real unit = 0x1p-31;
  return {unit * static_cast<Real>(static_cast<std::int32_t>(bits >> 32U)),
          unit * static_cast<Real>(static_cast<std::int32_t>(bits))};
}

}  // namespace pseudodiff
