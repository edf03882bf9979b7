#include "app/commands.hpp"
#include "app/console/console.hpp"
#include "app/options/readers.hpp"
#include "app/results/field_pictures.hpp"
#include "app/results/summary.hpp"
#include "formats/input_error.hpp"
#include "simulation/model/file_values.hpp"
#include "simulation/model/frame_choice.hpp"
#include "simulation/solver/memory.hpp"
#include "support/handles.hpp"

namespace helmholtz {

namespace {

std::string valuesText(ArrayFile& file) {
  const ArrayInfo& info = file.info();
  const Range own = shareOf(info.shape[0], PETSC_COMM_WORLD);
  Span span;
  std::vector<double> counts(2);
  const auto add = [&](double value) {
    std::isfinite(value) ? span.add(value) : static_cast<void>(++counts[0]);
    counts[1] += value == 0 ? 1 : 0;
  };
  collectively(PETSC_COMM_WORLD, [&] {
    forEachSlab(info.shape, own, [&](const Box& box) {
      if (info.complex)
        for (const Complex& value : file.readComplex(box)) add(std::abs(value));
      else
        for (const double value : file.read(box)) add(value);
      return true;
    });
  });
  pseudodiff::reduceInPlace(PETSC_COMM_WORLD, MPI_SUM, counts);
  std::string text = joined(info.complex ? "amplitudes from " : "",
                            rounded(pseudodiff::reduced(PETSC_COMM_WORLD, MPI_MIN, span.least), 6), " to ",
                            rounded(pseudodiff::reduced(PETSC_COMM_WORLD, MPI_MAX, span.most), 6));
  if (!info.unit.empty()) text += " " + info.unit;
  if (counts[0] > 0) text += joined(", ", std::llround(counts[0]), " NaN or infinite");
  if (counts[1] > 0) text += joined(", ", std::llround(counts[1]), " zero");
  return text;
}

void describeFile(const ModelFile& file) {
  const ArrayInfo& info = file.array->info();
  const int axes = static_cast<int>(info.shape.size());
  const std::string values = valuesText(*file.array);
  say(headed("File", file.name + ": " + info.description));
  say(headed("  shape", shapeText(info.shape)));
  say(headed("  spacing", info.spacing.empty() ? "not stated" : lengthsText(info.spacing.data(), axes)));
  if (!info.origin.empty()) say(headed("  origin", lengthsText(info.origin.data(), axes)));
  const auto isNamed = [](const std::string& name) { return !name.empty(); };
  if (std::any_of(info.axisNames.begin(), info.axisNames.end(), isNamed))
    say(headed("  axes", listText(info.axisNames)));
  if (info.frame) say(headed("  frame", frameText(*info.frame)));
  say(headed("  values", values));
  for (const std::string& note : info.notes) say(headed("  note", note));
}

// True if the file holds several arrays and `name` picks none.
bool listsArrays(const std::string& name) {
  std::vector<DatasetEntry> arrays;
  collectively(PETSC_COMM_WORLD, [&] {
    if (splitArrayName(name).dataset.empty()) arrays = listDatasets(name);
  });
  if (arrays.size() < 2) return false;
  say(headed("File", joined(name, " holds ", arrays.size(), " arrays. Name one as ", name, ":NAME")));
  for (const DatasetEntry& array : arrays)
    say(joined("  ", array.name, ": ", array.shape.empty() ? "1" : shapeText(array.shape), ", ", array.type));
  return true;
}

// As does a NetCDF file, whose other arrays are coordinates.
bool opensWithoutName(const std::string& name) {
  try {
    return openArray(name) != nullptr;
  } catch (const InputError&) {
    return false;
  }
}

}  // namespace

void describeJob(const Options& options, const std::string& file) {
  if (!file.empty() && options.hasAnyOf({"-speed", "-masks", "-labels", "-ct", "-model"}))
    refuse("-info ", file, " names a file, and so does the medium. Give -info alone.");
  if (!file.empty()) options.set("-speed", file);
  const auto speed = options.text("-speed");
  if (speed && !quantityOf(*speed, "m/s") && listsArrays(*speed) && !opensWithoutName(*speed)) return;

  Model model = readModel(options, warn);
  for (const ModelFile& input : model.files) describeFile(input);
  if (!model.hasSpacing || !(model.frequency || options.hasAnyOf({"-frequency", "-duration"})))
    return say(joined("Add ", model.hasSpacing ? "" : "-spacing and ",
                      "-frequency to see the grid and the memory of a run."));
  for (const ModelFile& input : model.files)
    for (const std::string& shown : input.array->info().notes)
      model.notes.erase(std::remove(model.notes.begin(), model.notes.end(), shown), model.notes.end());
  Job job = jobOf(options, std::move(model), warn);
  examineMedium(options.comm(), job, warn);
  sayModel(job);
  sayGrids(job);
  const auto [needed, available] = memoryBudget(job, job.resources);
  say(headed("Memory", joined("about ", bytesText(needed), ", of ", bytesText(available), " available")));
  if (const auto picture = pictureOption(options, "-setup_picture")) {
    drawSetUp(*picture, job);
    say(headed("Wrote", *picture));
  }
}

}  // namespace helmholtz
