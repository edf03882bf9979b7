#include "app/job/destinations.hpp"

#include <filesystem>
#include <map>
#include <set>

#include "formats/field_output.hpp"
#include "formats/input_error.hpp"
#include "formats/pending_file.hpp"
#include "formats/receiver_output.hpp"
#include "formats/trace_output.hpp"

namespace helmholtz {

namespace {

bool isTextTable(const std::string& path) {
  const std::string extension = extensionOf(path);
  return extension == ".csv" || extension == ".tsv" || extension == ".txt";
}

std::string withoutExtension(const std::string& path) {
  return path.substr(0, path.size() - extensionOf(path).size());
}

// Puts `value` for each `placeholder`. If there is none, `suffix` goes before the extension.
std::string filledIn(std::string path, const std::string& placeholder, const std::string& value,
                     const std::string& suffix) {
  if (path.find(placeholder) == std::string::npos) return path.insert(withoutExtension(path).size(), suffix);
  for (std::size_t at = 0; (at = path.find(placeholder, at)) != std::string::npos; at += value.size())
    path.replace(at, placeholder.size(), value);
  return path;
}

std::string fileNamePart(std::string text) {
  // Some systems forbid these, and shells act on the rest.
  constexpr std::string_view unsafe = "/\\:<>\"|?*`$;&";
  if (text == "..") return "__";
  for (char& letter : text)
    if (static_cast<unsigned char>(letter) <= ' ' || unsafe.find(letter) != std::string_view::npos)
      letter = '_';
  return text;
}

std::filesystem::path resolved(const std::string& path) {
  std::error_code ignored;
  return std::filesystem::weakly_canonical(std::filesystem::absolute(path), ignored);
}

std::set<std::filesystem::path> inputPaths(const Options& options, const Model& model) {
  std::set<std::filesystem::path> paths;
  for (const ModelFile& file : model.files) paths.insert(resolved(splitArrayName(file.name).path));
  for (const char* option : {"-wavelet", "-sources", "-receivers", "-materials", "-labels", "-source_field",
                             "-ct_mapping", "-source_plane", "-source_plane_phase"})
    if (const auto name = options.text(option)) paths.insert(resolved(splitArrayName(*name).path));
  for (const std::string& path : options.files()) paths.insert(resolved(path));
  return paths;
}

}  // namespace

std::optional<std::string> pictureOption(const Options& options, const std::string& name) {
  auto path = options.text(name);
  if (path && !isPicture(*path))
    refuse(name, " ", *path, " is no picture. End its name in .png, .pdf or .svg.");
  return path;
}

Destinations readDestinations(const Options& options, const Problem& problem) {
  const Survey& survey = problem.survey;
  Destinations to;
  to.recordings = options.list("-receiver_output");
  for (const std::string& path : options.list("-output"))
    (isTextTable(path) ? to.recordings : to.fields).push_back(path);
  to.contents.resize(to.fields.size(), FieldContent::pressure);
  for (const std::string& path : options.list("-phase_output")) {
    if (isPicture(path))
      refuse("-phase_output ", path, " is a picture. To see the waves, give -output and -picture real.");
    to.fields.push_back(path);
    to.contents.push_back(FieldContent::phase);
  }
  for (const auto& [option, content] : {std::pair("-intensity_output", FieldContent::intensity),
                                        std::pair("-heating_output", FieldContent::heating)})
    for (const std::string& path : options.list(option)) {
      if (problem.model.paper) refuse(option, " does not go with the paper's models, which have no units.");
      to.fields.push_back(path);
      to.contents.push_back(content);
    }
  to.setUpPicture = pictureOption(options, "-setup_picture");
  to.report = options.text("-report");
  to.convergencePicture = pictureOption(options, "-convergence_picture");
  to.amplitudeOnly = options.flag("-output_amplitude");
  if (survey.receivers.empty() && !to.recordings.empty())
    refuse(to.recordings[0],
           " is for what receivers record. Give -receivers, or write the field as .npy or .h5.");
  to.traces = options.list("-trace_output");
  if (survey.traces && !(to.fields.empty() && to.recordings.empty()))
    refuse(
        "-duration gives traces, and no field or recording of one frequency. Name its result with "
        "-trace_output.");
  const bool showsWaves = problem.model.grid().dimensions < 3 && survey.hasOnlyPoints();
  const auto shown = options.choice("-picture", {"amplitude", "log", "real", "overlay"});
  to.shown = shown ? static_cast<Shown>(*shown) : showsWaves ? Shown::realPart : Shown::amplitude;
  return to;
}

void nameRecordings(Destinations& to, const Survey& survey) {
  if (survey.traces && to.traces.empty()) to.traces = {"helmholtz_traces.npy"};
  if (survey.traces || survey.receivers.empty() || !to.recordings.empty()) return;
  std::string beside = to.fields.empty() ? to.report.value_or("") : to.fields[0];
  if (beside.empty() || isStream(beside)) beside = "helmholtz";
  const std::string name = withoutExtension(beside) + "_receivers.csv";
  to.recordings = {filledIn(filledIn(name, "{shot}", "", ""), "{frequency}", "", "")};
}

std::vector<std::string> Destinations::fieldsOf(const Survey& survey, const Task& task) const {
  const std::string frequency = rounded(survey.frequencies[task.frequency], 10);
  const std::string shot = fileNamePart(survey.shots[task.shot].name);
  std::vector<std::string> paths = fields;
  for (std::string& path : paths) {
    path = filledIn(path, "{frequency}", frequency,
                    survey.frequencies.size() > 1 ? joined("_", frequency, "Hz") : "");
    path = filledIn(path, "{shot}", shot, survey.shots.size() > 1 ? joined("_shot", shot) : "");
  }
  return paths;
}

std::vector<std::string> Destinations::wholeRunFiles() const {
  std::vector<std::string> paths = recordings;
  paths.insert(paths.end(), traces.begin(), traces.end());
  if (convergencePicture) paths.push_back(*convergencePicture);
  if (setUpPicture) paths.push_back(*setUpPicture);
  if (report) paths.push_back(*report);
  return paths;
}

void Destinations::warnOfPitfalls(const Problem& problem, const Warn& warn) const {
  std::map<std::string, std::string> byLowerCase;
  for (const Shot& shot : problem.survey.shots)
    if (const auto [first, isNew] = byLowerCase.emplace(lowerCase(shot.name), shot.name); !isNew) {
      warn(joined(
          "The shots ", first->second, " and ", shot.name, " differ only in letter case. They are solved ",
          "apart, but Windows, macOS and spreadsheets take their files and rows for one. Rename one."));
      break;
    }
  for (std::size_t i = 0; i < fields.size(); ++i) {
    const std::string &path = fields[i], extension = extensionOf(path);
    if (startsWith(extension, ".nii") && contents[i] == FieldContent::pressure && !amplitudeOnly)
      warn(joined(
          path, " will hold complex voxels, which ITK and the viewers built on it read as the product of ",
          "their two parts. For those, add -output_amplitude, and -phase_output FILE for the phase."));
    if (extension == ".vtk" && !problem.model.grid().frame.isIdentity())
      warn(path +
           " cannot say which way the array's axes run, and will show them as x, y and z. Write .vti.");
  }
}

void Destinations::check(const Options& options, const Problem& problem) const {
  const Survey& survey = problem.survey;
  std::vector<std::string> paths = wholeRunFiles();
  for (const std::string& path : recordings) checkRecordingsOutput(path);
  if (survey.traces)
    for (const std::string& path : traces)
      checkGatherOutput(path, survey.traces->step, survey.traces->samples);
  for (const std::string& path : paths) checkWritable(path);
  for (Index task = 0; task < survey.tasks(); ++task)
    for (const std::string& path : fieldsOf(survey, survey.task(task))) {
      checkFieldOutput(path, problem.model.samples().grid.shape(), amplitudeOnly);
      paths.push_back(path);
    }
  const std::set<std::filesystem::path> inputs = inputPaths(options, problem.model);
  std::set<std::filesystem::path> outputs;
  for (const std::string& path : paths) {
    if (inputs.count(resolved(path)) > 0)
      refuse(path, " is an input of this run. Give the result another name.");
    if (!outputs.insert(resolved(path)).second)
      refuse("Two results would go to ", path, ". Give each output, frequency and shot once.");
  }
}

}  // namespace helmholtz
