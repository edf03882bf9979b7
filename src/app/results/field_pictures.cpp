#include "app/results/field_pictures.hpp"

#include "app/results/picture_planes.hpp"
#include "formats/input_error.hpp"
#include "simulation/measurements/illumination.hpp"
#include "simulation/sources/geometry.hpp"
#include "simulation/sources/sheet.hpp"

namespace helmholtz {

namespace {

void addSourceMarks(const Shot& shot, const ModelGrid& grid, Marks& marks) {
  for (const Source& source : shot.sources)
    for (std::vector<Position>& line : linesOf(source, grid.dimensions)) {
      for (Position& point : line) point = grid.frame.toUser(point);
      marks.sources.push_back(std::move(line));
    }
}

PictureStyle styleOfModel(const Job& job, const std::vector<Position>& receivers) {
  PictureStyle style{job.model.name};
  // Nobody scans a body of ten metres, so this is the Earth.
  style.depthDownwards = job.model.grid().extent(0) > 10;
  for (const Position& receiver : receivers)
    style.marks.receivers.push_back(job.model.grid().frame.toUser(receiver));
  return style;
}

// `point` is in the user's coordinates.
void drawThrough(const std::string& path, const ModelField& field, const Position& point,
                 const PictureStyle& style) {
  if (field.grid.dimensions < 3) {
    const Section section =
        sectionThrough(field, field.grid.dimensions == 1 ? std::vector{0} : std::vector{0, 1}, {});
    return onFirstRank(field.comm, [&] { drawSection(path, section, style); });
  }
  const Position cut = cutNear(field.grid, point);
  const std::array planes{sectionThrough(field, {0, 1}, cut), sectionThrough(field, {0, 2}, cut),
                          sectionThrough(field, {1, 2}, cut)};
  onFirstRank(field.comm, [&] { drawThreePlanes(path, planes, cut, style); });
}

// What the first shot is aimed at, or else its sources, or else the model's middle.
Position pointOfInterest(const Job& job) {
  const ModelGrid& grid = job.model.grid();
  const Illumination light = illuminationOf(job.survey, 0, grid);
  const bool atSources = job.survey.waves.empty() && !light.viewpoints.empty();
  Position point = light.aim.value_or(meanOf(light.viewpoints));
  for (int a = 0; a < 3; ++a)
    point[a] =
        grid.origin[a] + (light.aim || atSources ? std::clamp(point[a] - grid.origin[a], 0.0, grid.extent(a))
                                                 : grid.extent(a) / 2);
  return grid.frame.toUser(point);
}

}  // namespace

void drawField(const std::string& path, const Job& job, const Task& task, const ModelField& field,
               const Focus& focus, const std::optional<RealQuantity>& map) {
  const Shot& shot = job.survey.shots[task.shot];
  PictureStyle style = styleOfModel(job, job.survey.receiversOf(task.shot));
  addSourceMarks(shot, field.grid, style.marks);
  style.shown = job.destinations.shown;
  style.title += ", " + quantityText(job.survey.frequencies[task.frequency], "Hz");
  if (job.survey.shots.size() > 1) style.title += ", shot " + shot.name;
  if (job.model.paper) {
    style.title = job.model.name + ", ω = " + rounded(job.model.paper->omega / pseudodiff::pi) + "π";
    style.unit = "";
  }
  if (map) {
    style.quantity = map->name;
    style.quantity[0] = static_cast<char>(std::toupper(style.quantity[0]));
    style.unit = map->unit;
    if (style.shown != Shown::overlay) style.shown = Shown::amplitude;
  }
  Position peak{};
  std::copy(focus.position.begin(), focus.position.end(), peak.begin());
  drawThrough(path, field, peak, style);
}

void drawSetUp(const std::string& path, const Job& job) {
  MPI_Comm comm = job.resources.comm;
  const ModelGrid& grid = job.model.grid();
  ModelField speeds{comm, grid, shareOf(grid.size[0], comm), {}, {}};
  collectively(comm, [&] {
    speeds.pressure.reserve(speeds.planes.count() * grid.planeSize());
    speeds.impedance.assign(speeds.planes.count() * grid.planeSize(), 1);  // The greys need no outline.
    job.model.medium.forEachPlane(speeds.planes, [&](Index, const MaterialPlane& plane) {
      for (const Material& material : plane) speeds.pressure.emplace_back(material.speed);
    });
  });
  PictureStyle style = styleOfModel(job, job.survey.receivers);
  for (const Shot& shot : job.survey.shots) addSourceMarks(shot, grid, style.marks);
  style.shown = Shown::medium;
  style.quantity = "Speed";
  style.unit = job.model.paper ? "" : "m/s";
  drawThrough(path, speeds, pointOfInterest(job), style);
}

}  // namespace helmholtz
