#include "simulation/traces/trace_plan.hpp"

#include <algorithm>
#include <cmath>

#include "formats/input_error.hpp"
#include "simulation/common/wording.hpp"

namespace helmholtz {

using pseudodiff::pi;

namespace {

// The sum repeats after this many durations, and what wraps round is left this strong. More damping would
// magnify the errors of the solves towards the end of a trace.
constexpr double periodInDurations = 1.5, wrappedShare = 0.01;
// Frequencies at which the wavelet is weaker than this, beside its peak, are not solved.
constexpr double weakestShare = 2e-3;
// In periods of its peak: when a Ricker wavelet peaks, so that it starts from rest, and where its spectrum
// has died away, in multiples of the peak's frequency.
constexpr double rickerDelay = 1.2, rickerReach = 4;
// The part of a band over which each edge fades, since a sharp edge would ring.
constexpr double fadingShare = 0.2;
constexpr double mostTraceSamples = 1e6, mostTraceFrequencies = 1e5;

// The integral of w(t) exp(i omega t).
Complex waveletSpectrum(const TraceInputs& inputs, Complex omega) {
  const Complex i(0, 1);
  if (inputs.ricker) {
    const double peak = *inputs.ricker;
    const Complex squared = std::pow(omega / (2 * pi * peak), 2);
    return 2.0 * squared / (std::sqrt(pi) * peak) * std::exp(i * omega * (rickerDelay / peak) - squared);
  }
  const double step = inputs.step.value_or(0);
  const Complex turn = std::exp(i * omega * step);
  Complex sum = 0;
  for (auto sample = inputs.wavelet.rbegin(); sample != inputs.wavelet.rend(); ++sample)
    sum = sum * turn + *sample;
  return sum * step;
}

double bandFilter(const std::array<double, 2>& band, double frequency) {
  const auto& [low, high] = band;
  const auto fade = [](double inside, double width) {
    return inside >= width ? 1 : inside <= 0 ? 0 : std::pow(std::sin(pi / 2 * inside / width), 2);
  };
  const double width = fadingShare * (high - low);
  return fade(frequency - low, low > 0 ? width : 0) * fade(high - frequency, width);
}

// 1, 2 or 5 times a power of ten, with at least four samples in the shortest period.
double roundStep(double highestFrequency) {
  const double most = 0.25 / highestFrequency, decade = std::pow(10, std::floor(std::log10(most)));
  return decade * (most >= 5 * decade ? 5 : most >= 2 * decade ? 2 : 1);
}

void checkWavelet(const TraceInputs& inputs) {
  if (inputs.band && !((*inputs.band)[0] >= 0 && (*inputs.band)[0] < (*inputs.band)[1]))
    refuse("-band needs a low and a higher frequency, as in -band 0,20.");
  if (inputs.ricker) {
    if (const double length = 2 * rickerDelay / *inputs.ricker; inputs.duration < length)
      refuse("-duration is shorter than the wavelet, which lasts ", quantityText(length, "s"),
             ". Check both units.");
    return;
  }
  if (!inputs.step) refuse("-wavelet needs -time_step, the time between its samples.");
  if (!std::all_of(inputs.wavelet.begin(), inputs.wavelet.end(), [](double w) { return std::isfinite(w); }))
    refuse("The file of -wavelet holds NaN or infinity. Set those to 0.");
}

// Halfway between the multiples of 1 / period, which spares a solve at zero frequency.
void chooseFrequencies(const TraceInputs& inputs, double period, TracePlan& plan) {
  const double highest = inputs.ricker ? rickerReach * *inputs.ricker : 0.5 / inputs.step.value_or(1);
  if (highest * period > mostTraceFrequencies)
    refuse("-duration and the wavelet ask for ", rounded(highest * period, 2),
           " frequencies. Check their units.");
  std::vector<Complex> spectrum(static_cast<std::size_t>(highest * period));
  const auto frequencyOf = [period](Index n) { return (static_cast<double>(n) + 0.5) / period; };
  double peak = 0;
  for (Index n = 0; n < sizeOf(spectrum); ++n) {
    spectrum[n] = waveletSpectrum(inputs, {2 * pi * frequencyOf(n), plan.damping});
    peak = std::max(peak, std::abs(spectrum[n]));
  }
  for (Index n = 0; n < sizeOf(spectrum); ++n) {
    const Complex kept = spectrum[n] * (inputs.band ? bandFilter(*inputs.band, frequencyOf(n)) : 1);
    if (std::abs(kept) <= weakestShare * peak) continue;
    plan.frequencies.push_back(frequencyOf(n));
    plan.weights.push_back(2.0 * kept / period);
  }
  if (plan.frequencies.empty())
    refuse("The wavelet holds nothing", inputs.band ? " within -band" : "", ". Check it, and the units.");
}

}  // namespace

TracePlan planTraces(const TraceInputs& inputs) {
  checkWavelet(inputs);
  const double period = periodInDurations * inputs.duration;
  TracePlan plan;
  plan.damping = -std::log(wrappedShare) / period;
  chooseFrequencies(inputs, period, plan);
  const double highest = plan.frequencies.back();
  plan.step = inputs.step.value_or(roundStep(highest));
  if (plan.step > 0.5 / highest)
    refuse("-time_step is too long for the wavelet's ", quantityText(highest, "Hz"), ". Give at most ",
           quantityText(0.5 / highest, "s"), ", or a lower -band.");
  if (inputs.duration / plan.step > mostTraceSamples)
    refuse("-duration and -time_step ask for ", rounded(inputs.duration / plan.step, 2),
           " samples. Check their units.");
  plan.samples = static_cast<Index>(inputs.duration / plan.step + 1e-6) + 1;
  return plan;
}

std::vector<double> TracePlan::traceOf(const std::vector<Complex>& recorded) const {
  std::vector<double> trace(samples);
  for (std::size_t n = 0; n < frequencies.size(); ++n) {
    const Complex turn = std::exp(Complex(damping, -2 * pi * frequencies[n]) * step);
    Complex term = weights[n] * recorded[n];
    for (double& sample : trace) {
      sample += term.real();
      term *= turn;
    }
  }
  return trace;
}

}  // namespace helmholtz
