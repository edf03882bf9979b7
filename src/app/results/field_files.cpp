#include "app/results/field_files.hpp"

#include "formats/field_output.hpp"
#include "formats/input_error.hpp"

namespace helmholtz {

namespace {

// More samples than this along an axis are finer than a picture's pixels.
constexpr Index mostSamplesShown = 2400;

// The line or plane along `axes` through the sample `through`, on the first rank.
Section sectionOf(const ModelField& field, const std::vector<int>& axes, const Indices& through) {
  const ModelGrid& grid = field.grid;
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
  return section;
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
  const Position peak{focus.position[0], focus.position[1], focus.position[2]};
  const Indices through = field.grid.indicesOf(field.grid.offsetNearest(peak));
  const std::array planes{sectionOf(field, {0, 1}, through), sectionOf(field, {0, 2}, through),
                          sectionOf(field, {1, 2}, through)};
  onFirstRank(field.comm, [&] { drawThreePlanes(path, planes, peak, style); });
}

FieldHeader headerOf(const Job& job, double frequency) {
  const ModelGrid& grid = job.model.grid();
  return {grid.shape(),
          {grid.spacing.begin(), grid.spacing.begin() + grid.dimensions},
          {grid.origin.begin(), grid.origin.begin() + grid.dimensions},
          frequency,
          job.command,
          job.model.placement,
          job.destinations.amplitudeOnly};
}

}  // namespace

void writeFieldFile(const std::string& path, const Job& job, const Task& task, const ModelField& field,
                    const Focus& focus) {
  if (isPicture(path)) return drawField(path, field, focus, styleOf(job, task));
  writeField(field.comm, path, headerOf(job, job.survey.frequencies[task.frequency]),
             {field.planes.first, field.planes.count(), field.pressure.data()});
}

}  // namespace helmholtz
