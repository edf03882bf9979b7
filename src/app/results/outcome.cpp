#include "app/results/outcome.hpp"

#include "app/options/readers.hpp"

#include <nlohmann/json.hpp>
#include "support/threads.hpp"

namespace helmholtz {

namespace {

using Json = nlohmann::ordered_json;

constexpr int reportFormat = 1;

// JSON has no NaN, and null stands for it.
double numberIn(const Json& value) { return value.is_null() ? NAN : value.get<double>(); }

std::vector<double> numbersIn(const Json& list) {
  std::vector<double> numbers;
  for (const Json& value : list) numbers.push_back(numberIn(value));
  return numbers;
}

std::string jsonText(const Json& json, int indent) {
  return json.dump(indent, ' ', false, Json::error_handler_t::replace);
}

Json jsonOf(const Seconds& seconds) {
  return {
      {"setup_seconds", seconds.setUp}, {"solve_seconds", seconds.solve}, {"output_seconds", seconds.output}};
}

Json jsonOf(const Focus& focus) {
  Json json = {{"peak_pressure", focus.pressure},       {"peak_position", focus.position},
               {"focal_widths", focus.widths},          {"peak_intensity", focus.intensity},
               {"absorbed_power", focus.absorbedPower}, {"peak_heating", focus.peakHeating}};
  if (!focus.beamWidths.empty()) json["beam_widths"] = focus.beamWidths, json["beam_axes"] = focus.beamAxes;
  if (!focus.material.empty()) json["peak_material"] = focus.material;
  for (const MaterialPeak& peak : focus.byMaterial)
    json["material_peaks"][peak.material] = {
        {"pressure", peak.pressure}, {"position", peak.position}, {"intensity", peak.intensity}};
  return json;
}

// A journal may lack the keys that are not always written.
Focus focusOf(const Json& json) {
  Focus focus{numberIn(json.at("peak_pressure")),  numbersIn(json.at("peak_position")),
              numbersIn(json.at("focal_widths")),  numberIn(json.at("peak_intensity")),
              numberIn(json.at("absorbed_power")), numberIn(json.at("peak_heating"))};
  focus.beamWidths = numbersIn(json.value("beam_widths", Json::array()));
  for (const Json& axis : json.value("beam_axes", Json::array())) focus.beamAxes.push_back(numbersIn(axis));
  focus.material = json.value("peak_material", "");
  const Json peaks = json.value("material_peaks", Json::object());
  for (const auto& [name, peak] : peaks.items())
    focus.byMaterial.push_back({name, numberIn(peak.at("pressure")), numbersIn(peak.at("position")),
                                numberIn(peak.at("intensity"))});
  return focus;
}

Json jsonOf(const Outcome& outcome) {
  const Convergence& c = outcome.convergence;
  Json json = {{"converged", c.converged},  {"iterations", c.iterations}, {"relative_residual", c.residual},
               {"tolerance", c.tolerance},  {"method", c.method},         {"reason", c.reason},
               {"resumed", outcome.resumed}};
  if (!c.plans.empty()) json["plans"] = c.plans;
  if (c.refusedBytes > 0 && !c.converged) json["factor_bytes"] = c.refusedBytes;
  if (!c.preconditionerFailure.empty()) json["preconditioner_failure"] = c.preconditionerFailure;
  json.update(jsonOf(outcome.seconds));
  if (outcome.hasFocus()) json.update(jsonOf(outcome.focus));
  json["residual_norm"] = c.historyIsPreconditioned ? "preconditioned" : "true";
  if (c.historyIsPreconditioned && !c.history.empty()) json["preconditioned_residual"] = c.history.back();
  json["residual_history"] = c.history;
  return json;
}

Outcome outcomeOfJson(const Json& json) {
  Outcome outcome;
  outcome.task = json.at("task");
  outcome.convergence = {json.at("converged"),
                         json.at("iterations"),
                         numberIn(json.at("relative_residual")),
                         json.at("tolerance"),
                         numbersIn(json.at("residual_history")),
                         json.at("residual_norm") == "preconditioned",
                         json.at("method"),
                         json.at("reason"),
                         json.value("preconditioner_failure", ""),
                         json.value("plans", std::vector<std::string>()),
                         json.value("factor_bytes", 0.0)};
  outcome.seconds = {json.at("setup_seconds"), json.at("solve_seconds"), json.at("output_seconds")};
  if (json.contains("peak_pressure")) outcome.focus = focusOf(json);
  for (const Json& pair : json.at("recorded"))
    outcome.recorded.emplace_back(numberIn(pair.at(0)), numberIn(pair.at(1)));
  return outcome;
}

Json gridJson(const SourceGrid& grid) {
  Json json = {{"grid", shapeOf(grid)}};
  for (int axis = 0; axis < grid.dimensions; ++axis) {
    json["grid_spacing"].push_back(grid.axes[axis].spacing);
    json["grid_origin"].push_back(grid.axes[axis].origin);
    json["layer_points"].push_back(grid.axes[axis].layerPoints);
  }
  return json;
}

Json solveJson(const Job& job, const Outcome& outcome) {
  const Task task = job.survey.task(outcome.task);
  const double frequency = job.survey.frequencies[task.frequency];
  Json json = {{"frequency", frequency}, {"shot", job.survey.shots[task.shot].name}};
  json.update(gridJson(job.gridAt(frequency)));
  if (outcome.convergence.converged) json["outputs"] = job.destinations.fieldsOf(job.survey, task);
  json.update(jsonOf(outcome));
  if (const auto index = mechanicalIndex(job, outcome.focus.pressure, frequency); index && outcome.hasFocus())
    json["mechanical_index"] = *index;
  if (job.model.paper)
    for (const char* physical : {"peak_intensity", "absorbed_power", "peak_heating"}) json.erase(physical);
  return json;
}

}  // namespace

Outcome outcomeOf(Index task, const Solution& solution) {
  return {task, solution.convergence, solution.seconds, solution.focus, solution.recorded};
}

std::string encoded(const Outcome& outcome) {
  Json json = jsonOf(outcome);
  json["task"] = outcome.task;
  Json& recorded = json["recorded"] = Json::array();
  for (const Complex& value : outcome.recorded) recorded.push_back({value.real(), value.imag()});
  return jsonText(json, -1);
}

std::optional<Outcome> decodedOutcome(const std::string& line) {
  try {
    return outcomeOfJson(Json::parse(line));
  } catch (const Json::exception&) {
    return {};
  }
}

std::string reportText(const Job& job, const std::vector<Outcome>& outcomes, const RunCost& cost) {
  Convergence all;
  all.converged = true;
  all.residual = 0;
  Json solves = Json::array();
  for (const Outcome& outcome : outcomes) {
    const Convergence& one = outcome.convergence;
    all.converged = all.converged && one.converged;
    all.iterations += one.iterations;
    if (one.residual > all.residual || std::isnan(one.residual)) all.residual = one.residual;
    solves.push_back(solveJson(job, outcome));
  }
  Json report = {{"format_version", reportFormat},
                 {"version", PSEUDODIFF_VERSION},
                 {"command", job.command},
                 {"ranks", ranksIn(job.resources.comm)},
                 {"threads", pseudodiff::usableThreads()},
                 {"converged", all.converged},
                 {"iterations", all.iterations},
                 {"relative_residual", all.residual},
                 {"peak_memory_bytes", std::llround(cost.peakMemoryBytes)},
                 {"shape", job.model.samples().grid.shape()},
                 {"frame", readGridInputs(job.options).inFileFrame ? "file" : "array"},
                 {"focus_region", job.focusRegion.name()}};
  if (!job.model.ctMapping.empty()) report["ct_mapping"] = job.model.ctMapping;
  report.update(gridJson(job.gridAt(job.highestFrequency())));
  report.update(outcomes.size() == 1 ? solves[0] : Json{{"solves", solves}});
  report.update(jsonOf(cost.seconds));
  return jsonText(report, 2) + "\n";
}

}  // namespace helmholtz
