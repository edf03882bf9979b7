#include "preconditioner/node_sum/description.hpp"

namespace pseudodiff {

namespace {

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

std::vector<std::string> describeNodeSum(const Medium& medium, const NodeSumPlan& plan, Index bytesSent) {
  std::vector<std::string> lines{"transforms: " + gridText(medium, plan.domain.fine)};
  if (plan.domain.coarsens())
    lines.push_back("node sum on a coarse grid: " + gridText(medium, plan.domain.coarse));
  if (plan.passes > 1) lines.push_back(joined("passes on the coarse grid: ", plan.passes));
  if (plan.smoothing > 0) lines.push_back(joined("weights smoothed over ", plan.smoothing, " wavelengths"));
  if (medium.slabs().ranks() > 1) {
    const double total = reduced(medium.slabs().comm(), MPI_SUM, static_cast<double>(bytesSent));
    lines.push_back(joined("bytes sent by the transforms per apply: ", static_cast<Index>(total)));
  }
  const Index alongSpeeds = plan.interpolation.speedNodes,
              others = sizeOf(plan.interpolation.nodes) - alongSpeeds;
  lines.push_back(joined("nodes: ", alongSpeeds));
  if (others > 0) lines.back() += joined(", and ", others, " for loss or layers");
  for (const Node& node : plan.interpolation.nodes) lines.push_back(nodeText(node));
  return lines;
}

}  // namespace pseudodiff
