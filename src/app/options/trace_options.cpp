#include "app/options/readers.hpp"
#include "formats/input_error.hpp"

namespace helmholtz {

namespace {

std::vector<double> waveletSamples(const std::string& name) {
  const auto file = openArray(name);
  const ArrayShape& shape = file->info().shape;
  if (shape.size() != 1)
    refuse(name, " is ", shapeText(shape),
           ". -wavelet takes one row or column of samples, without their times.");
  return file->read(Box::whole(shape));
}

}  // namespace

std::optional<TracePlan> readTracePlan(const Options& options, const Model& model) {
  const auto duration = options.positive("-duration", "s");
  if (!duration) {
    options.refuseAnyOf({"-ricker", "-wavelet", "-time_step", "-band", "-trace_output"},
                        "goes with -duration.");
    return {};
  }
  if (model.paper) refuse("-duration does not go with the paper's models, which have one frequency.");
  options.refuseAnyOf({"-frequency"},
                      "does not go with -duration, which chooses the frequencies. Give -ricker or -band.");
  options.refuseAnyOf(
      {"-plane_wave", "-beam_focus", "-source_plane"},
      "has no start in time, and does not go with -duration. Use points, transducers or -source_field.");
  if (!options.has("-receivers")) refuse("-duration needs -receivers, whose traces it gives.");
  if (options.has("-ricker") == options.has("-wavelet"))
    refuse(
        "-duration needs one wavelet. Give -ricker with its peak frequency, or -wavelet with its samples.");
  TraceInputs inputs{
      *duration, options.positive("-time_step", "s"), options.positive("-ricker", "Hz"), {}, {}};
  if (const auto name = options.text("-wavelet")) inputs.wavelet = waveletSamples(*name);
  if (const std::vector<double> band = options.numbers("-band", "Hz"); !band.empty())
    inputs.band = {band[0], band.size() == 2 ? band[1] : 0};
  return planTraces(inputs);
}

}  // namespace helmholtz
