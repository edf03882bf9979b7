#include "app/results/summary.hpp"

#include <cstdio>

#include "app/console/console.hpp"
#include "simulation/sources/geometry.hpp"

namespace helmholtz {

namespace {

using pseudodiff::joined;

std::string spanText(const Span& span, const char* unit) {
  const std::string least = rounded(span.least, 5), most = rounded(span.most, 5);
  return (least == most ? least : least + " to " + most) + " " + unit;
}

std::string stepsText(const Position& steps, int dimensions) {
  const bool even =
      std::all_of(steps.begin(), steps.begin() + dimensions, [&](double s) { return s == steps[0]; });
  return lengthsText(steps.data(), even ? 1 : dimensions, " x ");
}

std::string convergenceText(const Convergence& c) {
  char residual[16];
  std::snprintf(residual, sizeof residual, "%.1e", c.residual);
  return joined(c.iterations, c.iterations == 1 ? " iteration" : " iterations", ", true residual ", residual);
}

std::string taskText(const Job& job, Index number) {
  const Task task = job.survey.task(number);
  return quantityText(job.survey.frequencies[task.frequency], "Hz") +
         (job.survey.shots.size() > 1 ? ", shot " + job.survey.shots[task.shot].name : "");
}

std::string peakText(const Job& job, const Focus& focus) {
  const int dimensions = job.model.grid().dimensions;
  if (job.model.paper)
    return joined(rounded(focus.pressure), " at ", rounded(focus.position[0]), ", ",
                  rounded(focus.position[1]));
  return quantityText(focus.pressure, "Pa") + " at " + lengthsText(focus.position.data(), dimensions) +
         (focus.byMaterial.size() > 1 ? ", in the " + focus.material : "");
}

std::string widthsText(const std::vector<double>& widths) {
  std::vector<std::string> items;
  items.reserve(widths.size());
  for (const double width : widths)
    items.push_back(std::isnan(width) ? "open" : quantityText(std::stod(rounded(width, 3)), "m"));
  return listText(items, " x ");
}

// The report has them all, and an atlas may have a hundred.
std::string otherPeaksText(const Focus& focus) {
  constexpr std::size_t mostShown = 5;
  std::vector<std::string> items;
  for (const MaterialPeak& peak : focus.byMaterial)
    if (items.size() < mostShown && (peak.material != focus.material || peak.pressure > focus.pressure))
      items.push_back(quantityText(peak.pressure, "Pa") + " in " + peak.material);
  return listText(items);
}

std::vector<std::string> focusLines(const Job& job, const Focus& focus) {
  std::vector<std::string> lines = {headed("Peak", peakText(job, focus))};
  if (job.model.paper) return lines;
  const auto index = mechanicalIndex(job, focus.pressure, job.survey.frequencies[0]);
  if (!focus.beamWidths.empty())
    lines.push_back(
        headed("Focus", joined(widthsText(focus.beamWidths), " at -6 dB, ", rounded(focus.intensity / 1e4),
                               " W/cm2", index ? ", mechanical index " + rounded(*index, 3) : "")));
  if (const std::string others = otherPeaksText(focus); !others.empty())
    lines.push_back(headed("Elsewhere", "up to " + others));
  constexpr const char* powerUnits[] = {"W/m2", "W/m", "W"};
  if (job.census.lossy)
    lines.push_back(
        headed("Absorbed", quantityText(focus.absorbedPower, powerUnits[focus.position.size() - 1]) +
                               ", at most " + rounded(focus.peakHeating / 1e6) + " W/cm3"));
  return lines;
}

std::string gridLine(const Job& job, double frequency) {
  const SourceGrid grid = job.gridAt(frequency);
  const Position steps{grid.axes[0].spacing, grid.axes[1].spacing, grid.axes[2].spacing};
  return headed("Grid", joined(shapeText(shapeOf(grid)), " points, ", stepsText(steps, grid.dimensions),
                               " apart, order ", job.settings.order, ", at ", quantityText(frequency, "Hz")));
}

std::string shortfallText(const Convergence& failed) {
  return joined(" did not converge to ", failed.tolerance, ": ", convergenceText(failed), " (", failed.reason,
                "). ");
}

std::string cureFor(const Convergence& failed) {
  if (failed.preconditionerFailure == "FACTOR_OUTMEMORY")
    return "The factorisation ran out of memory (FACTOR_OUTMEMORY). Use the default preconditioner or a "
           "smaller grid; "
           "if the machine has room, give MUMPS more with -mat_mumps_icntl_14 100.";
  if (!failed.preconditionerFailure.empty())
    return joined("The preconditioner failed (", failed.preconditionerFailure, "). Try another -pc_type.");
  if (failed.residual < nearRounding || failed.reason == "DIVERGED_TRUE_RESIDUAL")
    return "Try a larger -ksp_rtol, or the default solver.";
  const bool ranOut = failed.reason == "DIVERGED_ITS";
  std::vector<std::string> cures{
      joined(ranOut ? "Raise -ksp_max_it. If it has stalled, give" : "Give", " the medium some loss")};
  if (failed.method.find("idr") == std::string::npos) cures.emplace_back("try -ksp_type idr -ksp_idr_s 16");
  if (failed.refusedBytes > 0)
    cures.push_back(joined("find ", bytesText(failed.refusedBytes),
                           " of spare memory for a direct solve, which a lower -ppw would shrink"));
  const std::string text = listText(cures, ", or ") + ".";
  return failed.plans.size() > 1 ? "It tried " + listText(failed.plans, ", then ") + ". " + text : text;
}

// The usual plans go without saying.
std::string planText(const Convergence& c) {
  const bool isUsual =
      c.plans.size() <= 1 && (c.plans.empty() || c.plans[0].find("direct") == std::string::npos);
  return isUsual ? "" : ", in the end by " + c.plans.back();
}

}  // namespace

std::string samplingText(const ModelGrid& grid) {
  return joined(shapeText(grid.shape()), " samples, ", stepsText(grid.spacing, grid.dimensions), " apart");
}

void sayModel(const Job& job) {
  const ShearedGrid samples = job.model.samples();
  ModelGrid shown = samples.grid;
  for (int axis = 0; axis < 3; ++axis) shown.spacing[axis] = lengthOf(samples.stepOf(axis));
  say(headed("Model", job.model.name + ", " + samplingText(shown)));
  for (const std::string& note : job.model.notes) say(headed("Note", note));
  if (job.model.paper) return;
  if (!job.model.ctMapping.empty()) say(headed("CT", job.model.ctMapping));
  const ModelCensus& census = job.census;
  say(headed("Medium",
             joined(spanText(census.speed, "m/s"), ", ", spanText(census.density, "kg/m3"),
                    census.lossy ? ", lossy" : ", lossless",
                    census.airSamples > 0 ? joined(", ", census.airSamples, " samples of air") : "")));
}

void sayGrids(const Job& job) {
  const Survey& survey = job.survey;
  if (!survey.traces) {
    for (const double frequency : survey.frequencies) say(gridLine(job, frequency));
    return;
  }
  say(headed("Traces", joined(survey.traces->samples, " samples, ", quantityText(survey.traces->step, "s"),
                              " apart, from ", survey.frequencies.size(), " frequencies")));
  say(gridLine(job, job.highestFrequency()));
}

std::string outcomeText(const Job& job, const Outcome& outcome) {
  const Convergence& convergence = outcome.convergence;
  const char* heading = convergence.converged ? "Solved" : "Failed";
  if (job.survey.tasks() > 1) {
    const bool showsPeak = outcome.hasFocus() && !job.survey.hasOnlyPoints();
    return headed(heading, taskText(job, outcome.task) + ": " + convergenceText(convergence) +
                               planText(convergence) +
                               (showsPeak ? ", peak " + peakText(job, outcome.focus) : ""));
  }
  std::vector<std::string> lines = {
      headed(heading, convergenceText(convergence) + ", by " + convergence.method + planText(convergence))};
  if (outcome.hasFocus())
    for (const std::string& line : focusLines(job, outcome.focus)) lines.push_back(line);
  return listText(lines, "\n");
}

std::string failureText(const Job& job, const std::vector<Outcome>& failed) {
  const Convergence& first = failed[0].convergence;
  const std::string which = job.survey.tasks() == 1
                                ? "The solve"
                                : joined(failed.size(), " of ", job.survey.tasks(), " solves, first that at ",
                                         taskText(job, failed[0].task), ",");
  return joined(
      which, shortfallText(first), "No field is written for it. ", cureFor(first),
      job.survey.tasks() > 1 ? " With the same tolerance, another run redoes only what failed." : "");
}

std::string failureText(const Job& job, const Outcome& failed) {
  return "The solve at " + taskText(job, failed.task) + shortfallText(failed.convergence) +
         cureFor(failed.convergence);
}

void sayCost(const RunCost& cost) {
  say(headed("Cost", joined(durationText(cost.seconds.setUp), " set-up, ", durationText(cost.seconds.solve),
                            " solve, ", durationText(cost.seconds.output), " output, ",
                            bytesText(cost.peakMemoryBytes))));
}

}  // namespace helmholtz
