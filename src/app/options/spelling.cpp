#include "app/options/spelling.hpp"

#include <algorithm>

#include <numeric>
#include <set>

#include "app/options/catalogue.hpp"
#include "app/options/options_file.hpp"
#include "app/options/readers.hpp"
#include "formats/input_error.hpp"
#include "simulation/solver/krylov.hpp"

namespace helmholtz {

namespace {

// Valid even where the chosen method does not read them.
constexpr const char* commonPetscOptions =
    "-ksp_type -ksp_max_it -ksp_gmres_restart -ksp_pc_side -ksp_norm_type -ksp_monitor "
    "-ksp_monitor_true_residual -ksp_converged_reason -ksp_view -pc_type -pc_factor_levels "
    "-pc_factor_mat_solver_type -pc_pseudodiff_variant -pc_pseudodiff_method -pc_pseudodiff_nodes "
    "-pc_pseudodiff_layer_nodes "
    "-pc_pseudodiff_shift -pc_pseudodiff_precision -pc_pseudodiff_coarse_ppw -pc_pseudodiff_smoothing "
    "-pc_pseudodiff_coarse_passes -pc_pseudodiff_wisdom -pc_pseudodiff_grid -log_view -options_file "
    "-options_left -options_view "
    "-pc_pseudodiff_transforms -ksp_idr_s -memory_view -citations -objects_dump";

// PETSc reads these only during the solve or at its own end.
constexpr const char* latePetscPrefixes[] = {
    "-mat_",     "-matstash_", "-vec",        "-dm_",      "-da_",        "-sf_",       "-is_",
    "-sub_",     "-mg_",       "-redundant_", "-pc_mg_",   "-pc_gamg_",   "-pc_asm_",   "-pc_factor_",
    "-pc_hypre", "-ksp_ksp_",  "-ksp_pc_",    "-ksp_view", "-log_view_",  "-malloc_",   "-viewer_",
    "-draw_",    "-mpi_",      "-build_",     "-use_gpu",  "-telescope_", "-ksp_gmres_"};

std::vector<std::string> knownOptions() {
  std::vector<std::string> names = optionNames(false);
  std::istringstream common(commonPetscOptions);
  for (std::string name; common >> name;) names.push_back(name);
  return names;
}

std::size_t editDistance(const std::string& a, const std::string& b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const std::size_t best =
          std::min({row[j] + 1, row[j - 1] + 1, diagonal + (letter != b[j - 1] ? 1 : 0)});
      diagonal = row[j];
      row[j] = best;
    }
  }
  return row.back();
}

void refuseIfUnknown(const std::string& name, const std::vector<std::string>& known) {
  if (std::find(known.begin(), known.end(), name) != known.end()) return;
  // A name cut short, such as -freq, is as near as one wrong letter.
  const auto distance = [&](const std::string& other) {
    return name.size() > 3 && name != other && startsWith(other, name) ? 1 : editDistance(name, other);
  };
  const std::string& nearest = *std::min_element(
      known.begin(), known.end(), [&](const auto& a, const auto& b) { return distance(a) < distance(b); });
  const bool readLater = std::any_of(std::begin(latePetscPrefixes), std::end(latePetscPrefixes),
                                     [&](const char* prefix) { return startsWith(name, prefix); });
  if (readLater && distance(nearest) > 2) return;
  if (distance(nearest) <= 1 + name.size() / 4)
    refuse("Unknown option ", name, ". Did you mean ", nearest, "?");
  refuse("Unknown option ", name, ". -help lists the options.");
}

void refuseRepeats(const std::vector<std::string>& words, const std::string& where) {
  const std::set<std::string> placing = {"-source_point", "-bowl_apex", "-piston_center", "-plane_wave",
                                         "-beam_focus",   "-sources",   "-source_field"};
  const std::set<std::string> listing = {"-output", "-masks", "-frequency", "-receiver_output",
                                         "-phase_output"};
  std::set<std::string> seen;
  for (const std::string& word : words) {
    const std::string name = lowerCase(word), fault = joined(name, " is given twice", where, ". ");
    if (seen.insert(name).second) continue;
    if (placing.count(name) > 0) refuse(fault, "List several sources in one table, with -sources.");
    if (listing.count(name) > 0) refuse(fault, "Give it once, with a list: a,b.");
    if (name == "-receivers") refuse(fault, "List all receivers in one table.");
  }
}

// PETSc keeps the last of a repeated option, and drops a word that follows another value.
void refuseLostWords(const Options& options) {
  bool takesValue = false;
  for (const std::string& word : options.words()) {
    if (!isOptionName(word) && !takesValue)
      refuse("'", word, "' belongs to no option. Write lists as a,b,c and units as 0.5mm, without spaces.");
    takesValue = isOptionName(word);
  }
  refuseRepeats(options.words(), "");
  onFirstRank(options.comm(), [&] {
    for (const std::string& path : options.files()) refuseRepeats(wordsInOptionsFile(path), " in " + path);
  });
}

}  // namespace

void checkSpelling(const Options& options) {
  refuseLostWords(options);
  tryOutSolver(options.comm(), readSolverSettings(options));
  const std::vector<std::string> known = knownOptions();
  for (const std::string& name : options.unread()) refuseIfUnknown(name, known);
}

void warnOfIdleOptions(const Options& options, const Warn& warn) {
  const std::vector<std::string> own = optionNames(false);
  for (const std::string& name : options.unread())
    if (std::find(own.begin(), own.end(), name) != own.end()) warn(name + " has no effect on this run.");
}

}  // namespace helmholtz
