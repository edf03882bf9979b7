#include "app/survey/journal.hpp"

#include <algorithm>
#include <fstream>

#include "app/console/console.hpp"
#include "app/options/catalogue.hpp"
#include "formats/input_error.hpp"
#include "formats/pending_file.hpp"
#include "simulation/sources/pressure_plane.hpp"

namespace helmholtz {

namespace {

namespace fs = std::filesystem;

constexpr int journalFormat = 1;

// FNV-1a, which unlike std::hash is the same with every compiler.
std::uint64_t hashOf(const std::string& text) {
  std::uint64_t hash = 0xcbf29ce484222325;
  for (const unsigned char byte : text) hash = (hash ^ byte) * 0x100000001b3;
  return hash;
}

// Changes with any input that would change a result, and not with the release or the options that it adds.
std::uint64_t fingerprintOf(const Job& job) {
  std::ostringstream text;
  const auto add = [&](const auto& values) {
    for (const auto& value : values) text << value << ' ';
  };
  text << std::hexfloat << job.census.checksum << job.destinations.amplitudeOnly
       << static_cast<int>(job.destinations.shown);
  add(job.destinations.fields);
  add(job.model.grid().size), add(job.model.grid().spacing), add(job.model.grid().origin);
  std::vector<std::string> options = optionNames(true);
  std::sort(options.begin(), options.end());
  for (const std::string& option : options)
    if (const auto value = job.options.raw(option)) text << option << ' ' << *value << ' ';
  if (job.survey.traces) add(job.survey.frequencies);
  for (const Position& receiver : job.survey.receivers) add(receiver);
  for (const std::vector<Index>& receivers : job.survey.receiverRoles.byShot) add(receivers), text << ';';
  for (const Shot& shot : job.survey.shots)
    for (const Source& source : shot.sources) {
      text << shot.name << static_cast<int>(source.kind) << source.amplitude;
      add(source.position), add(source.normal), add(source.focus);
      add(std::array{source.aperture, source.hole, source.delay});
      if (source.hasSides()) add(std::array{source.width, source.height}), add(source.widthAxis);
      if (source.measured) add(source.measured->pressure);
    }
  if (const auto name = job.options.text("-source_field"))
    text << fs::last_write_time(splitArrayName(*name).path).time_since_epoch().count();
  return hashOf(text.str());
}

// An entry is written after its fields, so a later field is another run's. Clocks of machines differ a
// little.
bool predates(const fs::path& field, const fs::path& entry) {
  return fs::exists(field) &&
         fs::last_write_time(field) <= fs::last_write_time(entry) + std::chrono::seconds(1);
}

}  // namespace

Journal::Journal(const Job& job) : job_(job) {
  std::vector<std::string> paths = job.destinations.fieldsOf(job.survey, {});
  if (paths.empty()) paths = job.destinations.wholeRunFiles();
  paths.erase(std::remove_if(paths.begin(), paths.end(), isStream), paths.end());
  if (job.survey.tasks() == 1 || paths.empty()) return;
  folder_ = paths[0] + ".progress";
  heading_ = joined("helmholtz journal ", journalFormat, " ", fingerprintOf(job));
}

fs::path Journal::entryOf(Index task) const { return folder_ / joined("solve", task); }

std::optional<Outcome> Journal::read(Index task) const {
  std::ifstream file(entryOf(task));
  std::string heading, line;
  if (!std::getline(file, heading) || heading != heading_ || !std::getline(file, line)) return {};
  for (const std::string& path : job_.destinations.fieldsOf(job_.survey, job_.survey.task(task)))
    if (!predates(path, entryOf(task))) return {};
  std::optional<Outcome> outcome = decodedOutcome(line);
  if (!outcome || outcome->task != task ||
      outcome->recorded.size() != job_.survey.receiversOf(job_.survey.task(task).shot).size())
    return {};
  outcome->resumed = true;
  return outcome;
}

std::vector<Outcome> Journal::open() const {
  std::vector<Outcome> finished;
  if (folder_.empty()) return finished;
  std::error_code error;
  fs::create_directory(folder_, error);
  if (error) refuse("Cannot make the folder ", folder_.string(), ": ", error.message(), ". Write elsewhere.");
  Index unfit = 0;
  for (Index task = 0; task < job_.survey.tasks(); ++task) {
    if (const auto outcome = read(task))
      finished.push_back(*outcome);
    else if (fs::exists(entryOf(task)))
      ++unfit;
  }
  if (unfit > 0)
    warn(joined(folder_.string(), " notes ", unfit, unfit == 1 ? " solve" : " solves",
                " whose inputs, options or files have changed. This run replaces them one by one. ",
                "To keep them, stop it and repeat the earlier command."));
  return finished;
}

void Journal::record(const Outcome& outcome) const {
  if (!folder_.empty()) writeWholeFile(entryOf(outcome.task), heading_ + "\n" + encoded(outcome) + "\n");
}

void Journal::remove() const {
  std::error_code ignored;
  if (!folder_.empty()) fs::remove_all(folder_, ignored);
}

}  // namespace helmholtz
