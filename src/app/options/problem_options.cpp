#include "app/options/readers.hpp"
#include "formats/input_error.hpp"
#include "simulation/common/cores.hpp"
#include "simulation/problem/extension.hpp"
#include "support/threads.hpp"

namespace helmholtz {

namespace {

// Too few nodes for the sweeps would select the node sum.
bool takesStrongLayers(const SolverSettings& solver, const Options& options) {
  if (solver.preconditioner != "pseudodiff") return solver.preconditioner == "lu";
  return solver.expectsSweeps && !options.has("-pc_pseudodiff_nodes");
}

}  // namespace

SolverSettings readSolverSettings(const Options& options) {
  SolverSettings settings;
  settings.database = options.database();
  settings.method = options.text("-ksp_type");
  settings.restart = options.count("-ksp_gmres_restart");
  settings.shadowVectors = options.count("-ksp_idr_s");
  settings.sideIsChosen = options.hasAnyOf({"-ksp_pc_side", "-ksp_norm_type"});
  settings.onLeft =
      options.raw("-ksp_pc_side") == "left" || options.raw("-ksp_norm_type") == "preconditioned";
  settings.preconditioner = options.text("-pc_type").value_or(settings.preconditioner);
  settings.paperVariant = options.raw("-pc_pseudodiff_variant") == "paper";
  settings.doublePreconditioner = options.raw("-pc_pseudodiff_precision") == "double";
  settings.expectsSweeps =
      !settings.paperVariant && options.raw("-pc_pseudodiff_method") != "node_sum" &&
      !options.hasAnyOf({"-pc_pseudodiff_shift", "-pc_pseudodiff_coarse_ppw", "-pc_pseudodiff_coarse_passes",
                         "-pc_pseudodiff_smoothing", "-pc_pseudodiff_transforms"});
  if (const auto tolerance = options.raw("-ksp_rtol")) settings.tolerance = std::atof(tolerance->c_str());
  for (const std::string& name : options.names()) {
    const auto mentions = [&](const char* part) { return name.find(part) != std::string::npos; };
    settings.namesPreconditioner = settings.namesPreconditioner || name.rfind("-pc_", 0) == 0;
    if (name.rfind("-ksp_", 0) != 0 || name == "-ksp_rtol" || name == "-ksp_atol" || name == "-ksp_max_it")
      continue;
    settings.watchesKsp = true;
    settings.needsGmres =
        settings.needsGmres || mentions("gmres") || mentions("singular") || mentions("eigen");
  }
  // On several ranks, ILU is that of each rank's block, whose options have a prefix.
  if (settings.preconditioner == "ilu" && ranksIn(options.comm()) > 1)
    if (const auto levels = options.text("-pc_factor_levels")) options.set("-sub_pc_factor_levels", *levels);
  return settings;
}

void chooseThreads(const Options& options) {
  const std::optional<int> given = options.count("-threads");
  if (given > PSEUDODIFF_MAX_THREADS)
    refuse("-threads ", *given, " is more than a rank can have. Use at most ", PSEUDODIFF_MAX_THREADS, ".");
  // Ranks outside the communicator cannot be asked, and may be anywhere.
  const int spare =
      ranksIn(options.comm()) < ranksIn(MPI_COMM_WORLD) ? 1 : threadsForSpareCores(options.comm());
  const char* inEnvironment = std::getenv("OMP_NUM_THREADS");
  const int wished =
      inEnvironment != nullptr ? std::min(std::atoi(inEnvironment), PSEUDODIFF_MAX_THREADS) : 0;
  pseudodiff::check(PseudodiffSetThreads(given.value_or(wished > 0 ? wished : spare)));
}

Resources readResources(const Options& options, Index tasks) {
  const int groups = options.count("-groups").value_or(1), ranks = ranksIn(options.comm());
  if (groups > ranks)
    refuse("-groups ", groups, " needs as many ranks, and the job has ", ranks, ". Start it with mpiexec -n ",
           groups, ".");
  return {options.comm(), static_cast<int>(std::min<Index>(groups, tasks)),
          options.positive("-memory_limit", "bytes")};
}

Problem readProblem(const Options& options, Model model, const Warn& warn) {
  Problem problem;
  problem.model = std::move(model);

  collectively(options.comm(), [&] {
    if (!problem.model.hasSpacing)
      refuse("The spacing of the samples is unknown. Give -spacing, as in -spacing 20 or -spacing 0.5mm.");
    problem.settings = readGridSettings(options, problem.model);
    problem.survey = readSurvey(options, problem.model);
    problem.survey.moveInto(problem.model);
    extendForSources(problem, options.flag("-extend"), warn);
    problem.survey.checkPlacements(problem.model, problem.settings);
    if (problem.survey.frequencies.empty())
      refuse("There is no frequency. Give -frequency, as in 12 or 500kHz.");
    problem.focusRegion = FocusRegion::between(problem.model.grid(), options.numbers("-focus_box", "m"),
                                               problem.model.focusFromX);
    problem.solver = readSolverSettings(options);
    problem.solver.isVolume = problem.model.grid().dimensions == 3;
    if (problem.model.paper) problem.solver.expectsSweeps = false;
    problem.settings.needsMildLayers = !takesStrongLayers(problem.solver, options);
  });
  return problem;
}

}  // namespace helmholtz
