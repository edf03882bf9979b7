// Stacks DICOM slices into series. The axes are column, row and slice, as in ITK.
#include <cmath>
#include <filesystem>
#include <map>

#include "formats/input_error.hpp"
#include "formats/pending_file.hpp"
#include "formats/readers/dicom_file.hpp"
#include "formats/readers/readers.hpp"

namespace helmholtz {
namespace {

using Series = std::vector<DicomSlice>;

constexpr Index mostFilesInFolder = 50000;
// Of a step. Positions are stored as decimals, and some scanners round them coarsely.
constexpr double slicePositionSlack = 0.1;

std::vector<std::string> dicomFilesIn(const std::string& folder) {
  namespace fs = std::filesystem;
  std::vector<std::string> paths;
  std::error_code failure;
  Index seen = 0;
  for (fs::recursive_directory_iterator entry(folder, failure), end; !failure && entry != end;
       entry.increment(failure)) {
    if (++seen > mostFilesInFolder)
      refuse(folder, " is past the limit of ", mostFilesInFolder, " files. Name the folder of one series.");
    std::error_code ignored;
    if (startsWith(entry->path().filename().string(), "."))
      entry.disable_recursion_pending();
    else if (entry->is_regular_file(ignored) && isDicomFile(entry->path()))
      paths.push_back(entry->path());
  }
  if (failure) refuse("Cannot open ", folder, ": ", failure.message(), ". Check its permissions.");
  std::sort(paths.begin(), paths.end());
  return paths;
}

Triple shiftBetween(const Triple& from, const Triple& to) {
  return {to[0] - from[0], to[1] - from[1], to[2] - from[2]};
}

double distanceBetween(const Triple& a, const Triple& b) {
  return std::hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
}

// Along the normal of its plane.
std::optional<double> heightOf(const DicomSlice& slice) {
  if (!slice.position || !slice.directions) return {};
  const auto& [u, v] = *slice.directions;
  double height = 0;
  for (int i = 0; i < 3; ++i)
    height += (*slice.position)[i] * (u[(i + 1) % 3] * v[(i + 2) % 3] - u[(i + 2) % 3] * v[(i + 1) % 3]);
  return height;
}

void checkAlike(const DicomSlice& first, const DicomSlice& slice) {
  if (!slice.fault.empty()) refuse(slice.path, slice.fault);
  if (!std::isfinite(slice.slope + slice.intercept + slice.instance + heightOf(slice).value_or(0)))
    refuseAsDamaged(slice.path, "its position or its rescaling is no number");
  bool alike = slice.columns == first.columns && slice.rows == first.rows &&
               heightOf(slice).has_value() == heightOf(first).has_value();
  for (int axis = 0; axis < 2; ++axis) {
    alike = alike && !(std::abs(slice.pixel[axis] - first.pixel[axis]) > 1e-3 * first.pixel[axis]);
    if (slice.directions && first.directions)
      alike = alike && !(distanceBetween((*slice.directions)[axis], (*first.directions)[axis]) > 1e-3);
  }
  if (!alike)
    refuse(slice.path, " and ", first.path, " are of one series, but differ in size or orientation. Remove ",
           "the localizer or the odd slices, or convert the series with dcm2niix.");
}

// From one slice to the next. Refuses slices that are not evenly spaced.
Triple sliceStep(const Series& series) {
  const auto at = [&](Index slice) { return series[slice].position.value_or(Triple{}); };
  const Index gaps = sizeOf(series) - 1;
  Triple step = shiftBetween(at(0), at(gaps));
  for (double& length : step) length /= gaps;
  const double mean = distanceBetween(step, {});
  Index widest = 1, narrowest = 1;
  const auto gap = [&](Index slice) { return distanceBetween(at(slice), at(slice - 1)); };
  bool even = true;
  for (Index slice = 1; slice <= gaps; ++slice) {
    const Triple expected{slice * step[0], slice * step[1], slice * step[2]};
    even = even && distanceBetween(shiftBetween(at(0), at(slice)), expected) < slicePositionSlack * mean;
    if (gap(slice) > gap(widest)) widest = slice;
    if (gap(slice) < gap(narrowest)) narrowest = slice;
  }
  if (gap(narrowest) <= slicePositionSlack * mean)
    refuse(series[narrowest - 1].path, " and ", series[narrowest].path, " lie in the same place. Keep one ",
           "copy, phase or echo of each slice, or split the series with dcm2niix.");
  if (!even)
    refuse("The slices are not evenly spaced: ", series[widest - 1].path, " and ", series[widest].path,
           " are ", 1e3 * gap(widest), " mm apart, and others ", 1e3 * gap(narrowest),
           " mm. Add the missing slices, or ", "resample the series with dcm2niix or 3D Slicer.");
  return step;
}

void takeSeriesAxes(const Series& series, ArrayInfo& info) {
  const DicomSlice& first = series[0];
  FileFrame frame{FileFrame::Space::lps, first.position.value_or(Triple{}), {}, {}};
  for (int axis = 0; axis < 2; ++axis) {
    frame.addAxis(first.directions ? (*first.directions)[axis] : Triple{});
    frame.steps.back() = first.pixel[axis];
  }
  const bool placed = heightOf(first).has_value();
  frame.addAxis(placed && series.size() > 1 ? sliceStep(series) : Triple{0, 0, first.distance});
  if (!placed && series.size() > 1)
    info.warnings.push_back(
        joined("The slices of ", first.path, " have no positions. They are stacked by their ",
               "numbers, at the distance or thickness that they state. Check the spacing."));
  if (placed) info.frame = frame;
  if (first.pixel[0] != 0) info.spacing = frame.steps;
}

// The axes are slice, row and column.
class DicomArray : public StoredArray {
 public:
  explicit DicomArray(Series series) : series_(std::move(series)) {
    info.shape = {sizeOf(series_), series_[0].rows, series_[0].columns};
  }

  std::vector<double> read(const Box& box, SamplePart) override {
    const Box pixels{{box.first[1], box.first[2]}, {box.count[1], box.count[2]}};
    std::vector<double> values(box.size());
    for (Index slice = 0; slice < box.count[0]; ++slice)
      decoder_.decode(series_[box.first[0] + slice], pixels, &values[slice * pixels.size()]);
    return values;
  }

 private:
  Series series_;
  DicomDecoder decoder_;
};

class DicomFiles : public Container {
 public:
  explicit DicomFiles(const std::vector<std::string>& paths) {
    std::map<std::string, Series> byIdentifier;
    for (const std::string& path : paths)
      for (const DicomSlice& slice : dicomSlices(path)) byIdentifier[slice.series].push_back(slice);
    for (auto& entry : byIdentifier) {
      const DicomSlice& first = entry.second[0];
      const std::string number = first.seriesNumber.empty() ? "1" : first.seriesNumber;
      std::string name = number;
      for (int copy = 2; series_.count(name) > 0; ++copy) name = joined(number, '_', copy);
      entries.push_back(
          {name,
           {first.columns, first.rows, sizeOf(entry.second)},
           first.modality + (first.seriesTitle.empty() ? "" : " " + excerpt(first.seriesTitle))});
      series_[name] = std::move(entry.second);
    }
  }

  std::unique_ptr<StoredArray> open(const std::string& name) override {
    Series series = series_.at(name);
    for (const DicomSlice& slice : series) checkAlike(series[0], slice);
    std::stable_sort(series.begin(), series.end(), [](const DicomSlice& a, const DicomSlice& b) {
      return heightOf(a).value_or(a.instance) < heightOf(b).value_or(b.instance);
    });
    auto array = withAxesReversed(std::make_unique<DicomArray>(series));
    const std::string& modality = series[0].modality;
    array->info.description = "DICOM " + modality;
    if (!modality.empty() && modality != "OT")
      array->info.unit = modality == "CT" ? "HU" : modality + " signal";
    takeSeriesAxes(series, array->info);
    return array;
  }

 private:
  std::map<std::string, Series> series_;
};

}  // namespace

bool isDicomFile(const std::string& path) {
  constexpr size_t preamble = 128;
  const std::string extension = extensionOf(path);
  if (extension == ".dcm" || extension == ".dicom" || extension == ".ima") return true;
  const std::string head = openBytes(path)->head(preamble + 4);
  return head.size() > preamble && head.substr(preamble) == "DICM";
}

std::unique_ptr<Container> openDicom(const std::string& path) {
  const bool isFolder = std::filesystem::is_directory(path);
  auto files = std::make_unique<DicomFiles>(isFolder ? dicomFilesIn(path) : std::vector{path});
  if (files->entries.empty())
    refuse(path, isFolder
                     ? " is a folder without DICOM images. Give the name of a file, or of a series' folder."
                     : " is DICOM, but no image. Name the folder that holds the scan's slices.");
  return files;
}

}  // namespace helmholtz
