// Reads a plane of pressure from arrays, or from the table of a hydrophone's scan.
#include <algorithm>
#include <cmath>

#include "formats/array_file.hpp"
#include "formats/input_error.hpp"
#include "formats/pending_file.hpp"
#include "formats/table.hpp"
#include "formats/text/units.hpp"
#include "simulation/sources/array_placement.hpp"
#include "simulation/sources/geometry.hpp"
#include "simulation/sources/pressure_plane.hpp"

namespace helmholtz {

namespace {

std::vector<Column> scanColumns(double metresPerUnit) {
  return {{{"x"}, "m", metresPerUnit},
          {{"y"}, "m", metresPerUnit},
          {{"z"}, "m", metresPerUnit},
          {{"amplitude", "pressure", "magnitude"}, "Pa"},
          {{"phase"}, "rad"},
          {{"real", "re"}, "Pa"},
          {{"imaginary", "imag", "im"}, "Pa"}};
}

// A grid of bare numbers is an array.
bool isScanTable(const std::string& path) {
  const std::string extension = extensionOf(path);
  return (extension == ".csv" || extension == ".tsv" || extension == ".txt") &&
         findTitles(firstLines(path), scanColumns(1));
}

struct ScanAxis {
  double spacing = 0;
  Index count = 1;
  std::vector<Index> places;  // by row
};

ScanAxis scanAxisOf(const Table& table, const std::string& column) {
  // A stage reports its position this closely, as a share of its step.
  constexpr double jitter = 0.1;
  std::vector<double> values(table.rows());
  for (Index row = 0; row < table.rows(); ++row) values[row] = table.number(row, column);
  std::vector<double> sorted = values;
  std::sort(sorted.begin(), sorted.end());
  double widestGap = 0;
  for (Index i = 1; i < sizeOf(sorted); ++i) widestGap = std::max(widestGap, sorted[i] - sorted[i - 1]);
  ScanAxis axis;
  for (Index i = 1; i < sizeOf(sorted); ++i)
    axis.count += sorted[i] - sorted[i - 1] > jitter * widestGap ? 1 : 0;
  if (axis.count == 1) return axis;
  axis.spacing = (sorted.back() - sorted.front()) / static_cast<double>(axis.count - 1);
  for (Index row = 0; row < table.rows(); ++row) {
    const double place = (values[row] - sorted.front()) / axis.spacing;
    if (std::abs(place - std::round(place)) > jitter)
      refuse(table.where(row), ": ", column, " is off the even grid of the other rows. Resample the scan.");
    axis.places.push_back(std::llround(place));
  }
  return axis;
}

void checkPlaneAxes(const std::string& name, Index axes, int dimensions) {
  if (axes != dimensions - 1)
    refuse(name, " has samples along ", axes, axes == 1 ? " axis" : " axes", ". In a model of ", dimensions,
           " dimensions, -source_plane needs ", dimensions - 1, ".");
}

PressurePlane planeOfTable(const PressurePlaneInputs& inputs, int dimensions) {
  if (inputs.phaseFile || !inputs.spacing.empty())
    refuse(inputs.file,
           " has its own positions and phases. Leave out -source_plane_phase and -source_plane_spacing.");
  const Table table(inputs.file, scanColumns(inputs.metresPerUnit));
  std::vector<ScanAxis> axes;
  for (const char* column : {"x", "y", "z"})
    if (ScanAxis axis = table.has(column) ? scanAxisOf(table, column) : ScanAxis(); axis.count > 1)
      axes.push_back(std::move(axis));
  checkPlaneAxes(inputs.file, sizeOf(axes), dimensions);
  PressurePlane plane;
  for (Index a = 0; a < sizeOf(axes); ++a) plane.count[a] = axes[a].count, plane.spacing[a] = axes[a].spacing;
  if (plane.count[0] * plane.count[1] != table.rows())
    refuse(inputs.file, " has ", table.rows(), " rows, but its positions span a grid of ", plane.count[0],
           " x ", plane.count[1], ". Give each point of the grid once.");
  plane.pressure.assign(table.rows(), NAN);
  for (Index row = 0; row < table.rows(); ++row) {
    Complex& value =
        plane.pressure[axes[0].places[row] * plane.count[1] + (axes.size() > 1 ? axes[1].places[row] : 0)];
    if (!std::isnan(value.real()))
      refuse(table.where(row), " repeats a position. Give each point of the grid once.");
    value = table.has("real") ? Complex(table.number(row, "real"), table.number(row, "imaginary"))
                              : table.number(row, "amplitude") * std::polar(1.0, table.number(row, "phase"));
  }
  return plane;
}

PressurePlane planeOfArrays(const PressurePlaneInputs& inputs, int dimensions) {
  const std::unique_ptr<ArrayFile> file = openArray(inputs.file);
  const ArrayInfo& info = file->info();
  checkPlaneAxes(inputs.file, sizeOf(info.shape), dimensions);
  const std::vector<double>& spacing = inputs.spacing.empty() ? info.spacing : inputs.spacing;
  if (spacing.empty() || spacing.size() > info.shape.size() ||
      !(*std::min_element(spacing.begin(), spacing.end()) > 0))
    refuse(inputs.file,
           " needs a positive spacing, or one for each axis. Give -source_plane_spacing, as in 0.5mm.");
  PressurePlane plane{{1, 1}, {spacing.front(), spacing.back()}, file->readComplex(Box::whole(info.shape))};
  std::copy(info.shape.begin(), info.shape.end(), plane.count.begin());
  const double pascals = unitFactor(info.unit, "Pa").value_or(1);
  for (Complex& value : plane.pressure) value *= pascals;
  if (info.complex == inputs.phaseFile.has_value())
    refuse(
        inputs.file,
        info.complex
            ? " is complex, and so has its phase. Leave out -source_plane_phase."
            : " is real, and a beam needs its phase too. Store complex values, or give -source_plane_phase.");
  if (!inputs.phaseFile) return plane;
  const std::unique_ptr<ArrayFile> phaseFile = openArray(*inputs.phaseFile);
  if (phaseFile->info().shape != info.shape)
    refuse("The arrays differ in shape: ", inputs.file, " is ", shapeText(info.shape), " and ",
           *inputs.phaseFile, " is ", shapeText(phaseFile->info().shape), ". Put them on one grid.");
  const std::vector<double> phases = phaseFile->read(Box::whole(info.shape));
  const double radians = unitFactor(phaseFile->info().unit, "rad").value_or(1);
  for (Index i = 0; i < sizeOf(phases); ++i) {
    // Degrees would pass for radians otherwise.
    if (std::abs(radians * phases[i]) > 2.01 * pseudodiff::pi)
      refuse(*inputs.phaseFile, " holds a phase of ", phases[i], ". Give radians, within one turn of zero.");
    plane.pressure[i] *= std::exp(Complex(0, radians * phases[i]));
  }
  return plane;
}

}  // namespace

Source readPressurePlane(const PressurePlaneInputs& inputs, int dimensions) {
  if (dimensions == 1) refuse("-source_plane needs a model of two or three dimensions. Use a piston.");
  if (!(lengthOf(inputs.normal) > 0))
    refuse("-source_plane_normal is zero. Give the way that the wave travels.");
  PressurePlane plane =
      isScanTable(inputs.file) ? planeOfTable(inputs, dimensions) : planeOfArrays(inputs, dimensions);
  for (Complex& value : plane.pressure) {
    if (!std::isfinite(std::norm(value)))
      refuse("The plane in ", inputs.file, " holds NaN or infinity. Set those to 0.");
    if (inputs.conjugate) value = std::conj(value);
  }
  Source source{SourceKind::plane, inputs.centre, unitVector(inputs.normal)};
  source.width = static_cast<double>(plane.count[0] - 1) * plane.spacing[0];
  source.height = static_cast<double>(plane.count[1] - 1) * plane.spacing[1];
  source.measured = std::make_shared<const PressurePlane>(std::move(plane));
  if (!orient(source, inputs.side.value_or(sideOfArray(source.normal))))
    refuse("-source_plane_side is zero or lies along the normal. Give a direction within the plane.");
  // Unless the user turns it, an array's axes run as the model's do.
  if (!inputs.side && source.heightAxis[nearestAxis(source.heightAxis)] < 0)
    source.heightAxis = moved({}, -1, source.heightAxis);
  return source;
}

}  // namespace helmholtz
