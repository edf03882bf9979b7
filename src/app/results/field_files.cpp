#include "app/results/field_files.hpp"

#include "app/results/field_pictures.hpp"
#include "formats/field_output.hpp"
#include "simulation/measurements/maps.hpp"

namespace helmholtz {

namespace {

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

void writeFieldFile(const std::string& path, FieldContent content, const Job& job, const Task& task,
                    const Solution& solution) {
  const double frequency = job.survey.frequencies[task.frequency];
  const bool draws = isPicture(path);
  const ModelField& pressure = solution.whole && draws ? *solution.whole : solution.field;
  FieldHeader header = headerOf(job, frequency);
  ModelField map;
  if (content == FieldContent::phase) {
    header.quantity = {"phase", "rad"};
    map = pressure;
    for (Complex& value : map.pressure) value = std::arg(value);
  } else if (content != FieldContent::pressure) {
    const bool heats = content == FieldContent::heating;
    header.quantity = heats ? RealQuantity{"heating", "W/m3"} : RealQuantity{"intensity", "W/m2"};
    map = mapOf(heats ? MapKind::heating : MapKind::intensity, pressure,
                job.model.own && !draws ? job.model.own->medium : job.model.medium, frequency);
  }
  const ModelField& field = header.quantity ? map : pressure;
  if (draws) return drawField(path, job, task, field, solution.focus, header.quantity);
  writeField(field.comm, path, header, {field.planes.first, field.planes.count(), field.pressure.data()});
}

}  // namespace

void writeFieldFiles(const Job& job, const Task& task, const Solution& solution) {
  const std::vector<std::string> paths = job.destinations.fieldsOf(job.survey, task);
  for (std::size_t i = 0; i < paths.size(); ++i)
    writeFieldFile(paths[i], job.destinations.contents[i], job, task, solution);
}

}  // namespace helmholtz
