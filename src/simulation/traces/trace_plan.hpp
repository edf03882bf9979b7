// Time traces as a sum over frequencies. Such a sum repeats, so late arrivals would wrap round to its start.
// Solving at omega + i damping weakens them, and the traces are multiplied by exp(damping t) afterwards.
#pragma once

#include <array>
#include <optional>

#include "formats/box.hpp"

namespace helmholtz {

struct TraceInputs {
  double duration = 0;         // seconds
  std::optional<double> step;  // between the samples of the traces, and of `wavelet`
  // The sources' course in time: a Ricker wavelet of this peak frequency, or else these samples.
  std::optional<double> ricker;
  std::vector<double> wavelet;
  std::optional<std::array<double, 2>> band;  // Hz; by default all that the wavelet holds
};

struct TracePlan {
  double step = 0;
  Index samples = 0;
  double damping = 0;  // per second
  std::vector<double> frequencies;
  std::vector<Complex> weights;  // of each frequency in the sum

  // From what one receiver recorded at each frequency. Ones give the wavelet, as the band leaves it.
  std::vector<double> traceOf(const std::vector<Complex>& recorded) const;
};

TracePlan planTraces(const TraceInputs& inputs);

}  // namespace helmholtz
