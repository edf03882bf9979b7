#include "preconditioner/preconditioner.hpp"

#include "preconditioner/pass_count.hpp"

namespace pseudodiff {

namespace {

// Measuring takes about a second and saves a third of the transforms' time, which pays from here on.
constexpr double pointsWorthMeasuring = 1e6;

std::string gridText(const Medium& medium, const TransformLayout& layout) {
  std::string text;
  for (int index = 0; index < 3; ++index) {
    if (medium.axes[index].weights.empty()) continue;
    const SpectralAxis& axis = layout.axes[index];
    const char* kind = axis.periodic()             ? "Fourier"
                       : axis.low != axis.high     ? "quarter-wave"
                       : axis.low == Symmetry::odd ? "sine"
                                                   : "cosine";
    text += joined(text.empty() ? "" : " x ", axis.size, " (", kind, ")");
  }
  return text;
}

std::string nodeText(const Node& node) {
  const Complex k2 = node.wavenumberSquared;
  const double shift = node.shift == 0.0 ? 0 : std::abs(node.shift.imag() / k2.real());
  return joined("  k^2 = ", k2.real(), k2.imag() < 0 ? " - " : " + ", std::abs(k2.imag()), " i, shift ",
                shift);
}

}  // namespace

template <class Real>
Engine<Real>& Preconditioner::engineFor(Domain domain, const Settings& settings) {
  auto* engine = std::get_if<Engine<Real>>(&engine_);
  const bool fits = engine != nullptr && engine->domain().fine == domain.fine &&
                    engine->domain().coarse == domain.coarse && engine->domain().offset == domain.offset;
  if (fits) return *engine;
  const auto points = static_cast<double>(domain.fine.planeSize() * domain.fine.axes[2].size);
  return engine_.emplace<Engine<Real>>(std::move(domain),
                                       Planning{points >= pointsWorthMeasuring, settings.wisdomFolder});
}

void Preconditioner::setUp(const Medium& medium, const Settings& settings) {
  map_.reset();
  const bool paper = settings.variant == PC_PSEUDODIFF_PAPER;
  const Interpolation interpolation =
      paper ? paperInterpolation(medium, settings) : tunedInterpolation(medium, settings);
  nodeCount_ = interpolation.speedNodes;
  const Index terms = sizeOf(interpolation.nodes);
  const double wavelength = interpolation.shortestWavelength;
  const double coarsePpw = terms == 1 ? 0 : settings.coarsePpw.value_or(paper ? 0 : defaultCoarsePpw);
  const bool useDouble = settings.precision == PC_PSEUDODIFF_AUTO
                             ? interpolation.needsDouble
                             : settings.precision == PC_PSEUDODIFF_DOUBLE;
  const Domain domain = domainOf(medium, coarsePpw > 0 ? wavelength / coarsePpw : 0);
  const int passes = passCount(medium, domain, interpolation, settings);
  const double smoothing =
      terms == 1 ? 0 : settings.smoothing.value_or(paper || passes > 1 ? 0 : defaultSmoothing);

  const auto build = [&](auto& engine) {
    engine.setMedium(medium, interpolation, paper, smoothing * wavelength, passes);
    return static_cast<double>(engine.bytesSent());
  };
  const double sent =
      useDouble ? build(engineFor<double>(domain, settings)) : build(engineFor<float>(domain, settings));
  map_ = medium.map;

  description_ = {
      joined(paper ? "paper" : "tuned", " variant in ", useDouble ? "double" : "single", " precision"),
      "transforms: " + gridText(medium, domain.fine)};
  if (domain.coarsens())
    description_.push_back("node sum on a coarse grid: " + gridText(medium, domain.coarse));
  if (passes > 1) description_.push_back(joined("passes on the coarse grid: ", passes));
  if (smoothing > 0) description_.push_back(joined("weights smoothed over ", smoothing, " wavelengths"));
  if (map_->redistributes()) description_.emplace_back("vectors are redistributed to slabs");
  if (medium.slabs().ranks() > 1)
    description_.push_back(joined("bytes sent by the transforms per apply: ",
                                  static_cast<Index>(reduced(medium.slabs().comm(), MPI_SUM, sent))));
  description_.push_back(joined("nodes: ", nodeCount_));
  if (terms > nodeCount_) description_.back() += joined(", and ", terms - nodeCount_, " for loss or layers");
  for (const Node& node : interpolation.nodes) description_.push_back(nodeText(node));
}

void Preconditioner::apply(Vec in, Vec out, bool transposed) {
  map_->apply(in, out, [this, transposed](const PetscScalar* input, PetscScalar* output) {
    if (auto* single = std::get_if<Engine<float>>(&engine_)) return single->apply(input, output, transposed);
    std::get<Engine<double>>(engine_).apply(input, output, transposed);
  });
}

}  // namespace pseudodiff
