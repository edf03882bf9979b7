#include "app/results/field_files.hpp"

#include "app/results/picture_axes.hpp"
#include "formats/field_output.hpp"
#include "formats/input_error.hpp"

namespace helmholtz {

namespace {

// More samples than this along an axis are finer than a picture's pixels.
constexpr Index mostSamplesShown = 2400;

// The line or plane along `coordinates` through the sample `through`, on the first rank.
Section sectionOf(const ModelField& field, const std::vector<int>& coordinates, const Indices& through) {
  const ModelGrid& grid = field.grid;
  const std::vector<int> axes = axesShowing(grid, coordinates);
  Selection selection{through};
  Section section;
  for (const int axis : axes) {
    const Index stride = axes.size() == 1 ? 1 : (grid.size[axis] - 1) / mostSamplesShown + 1;
    selection.first[axis] = 0;
    selection.stride[axis] = stride;
    selection.count[axis] = (grid.size[axis] - 1) / stride + 1;
    section.axes.push_back({std::string(1, "xyz"[axis]), selection.count[axis], grid.origin[axis],
                            grid.spacing[axis] * static_cast<double>(stride)});
  }
  section.field = gatherSelection(field, field.pressure, selection);
  const std::vector<float> impedance = gatherSelection(field, field.impedance, selection);
  section.medium.assign(impedance.begin(), impedance.end());
  return facingUser(std::move(section), grid, axes);
}

PictureStyle styleOf(const Job& job, const Task& task) {
  PictureStyle style;
  style.shown = job.destinations.shown;
  style.title = job.model.name + ", " + quantityText(job.survey.frequencies[task.frequency], "Hz");
  if (job.survey.shots.size() > 1) style.title += ", shot " + job.survey.shots[task.shot].name;
  // Nobody scans a body of ten metres, so this is the Earth.
  style.depthDownwards = job.model.grid().extent(0) > 10;
  if (job.model.paper) {
    style.title = job.model.name + ", ω = " + rounded(job.model.paper->omega / pseudodiff::pi) + "π";
    style.unit = "";
  }
  return style;
}

void drawField(const std::string& path, const ModelField& field, const Focus& focus,
               const PictureStyle& style) {
  if (field.grid.dimensions < 3) {
    const Section section =
        sectionOf(field, field.grid.dimensions == 1 ? std::vector{0} : std::vector{0, 1}, {});
    return onFirstRank(field.comm, [&] { drawSection(path, section, style); });
  }
  const Position peak = field.grid.frame.toModel({focus.position[0], focus.position[1], focus.position[2]});
  const Indices through = field.grid.indicesOf(field.grid.offsetNearest(peak));
  const std::array planes{sectionOf(field, {0, 1}, through), sectionOf(field, {0, 2}, through),
                          sectionOf(field, {1, 2}, through)};
  onFirstRank(field.comm, [&] { drawThreePlanes(path, planes, inPicture(field.grid, peak), style); });
}

FieldHeader headerOf(const Job& job, double frequency) {
  const ShearedGrid samples = job.model.samples();
  const ModelGrid& grid = samples.grid;
  FileFrame frame;
  frame.origin = grid.frame.toUser(grid.origin);
  FieldHeader header{
      grid.shape(), {}, {}, frequency, job.command, job.model.placement, job.destinations.amplitudeOnly};
  bool turned = false;
  for (int axis = 0; axis < grid.dimensions; ++axis) {
    frame.addAxis(grid.frame.toUser(samples.stepOf(axis)));
    turned = turned || frame.directions[axis][axis] < 1 - 1e-12;
    header.origin.push_back(frame.origin[grid.frame.coordinateOf(axis)]);
  }
  header.spacing = frame.steps;
  if (turned) header.frame = frame;
  return header;
}

}  // namespace

void writeFieldFile(const std::string& path, FieldContent content, const Job& job, const Task& task,
                    const Solution& solution) {
  const ModelField& field = solution.field;
  if (isPicture(path))
    return drawField(path, solution.whole ? *solution.whole : field, solution.focus, styleOf(job, task));
  FieldHeader header = headerOf(job, job.survey.frequencies[task.frequency]);
  std::vector<Complex> map;
  if (content == FieldContent::phase) {
    header.quantity = {"phase", "rad"};
    map.reserve(field.pressure.size());
    for (const Complex& pressure : field.pressure) map.emplace_back(std::arg(pressure));
  }
  writeField(field.comm, path, header,
             {field.planes.first, field.planes.count(), (header.quantity ? map : field.pressure).data()});
}

}  // namespace helmholtz
