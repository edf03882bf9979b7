#include "simulation/model/file_values.hpp"

#include "formats/input_error.hpp"
#include "formats/text/strings.hpp"

namespace helmholtz {

namespace {

// What a CT's samples may be, by their value.
enum CtBand { airBand, waterBand, shiftedWaterBand, shiftedBoneBand, otherBand, ctBands };

CtBand bandOf(double value) {
  if (value < -200) return value > -1100 ? airBand : otherBand;  // Lower values are padding.
  if (value < 300) return waterBand;
  if (value > 900 && value < 1200) return shiftedWaterBand;
  return value > 1400 ? shiftedBoneBand : otherBand;
}

// With water at 1024 nothing is air, and soft tissue outnumbers the bone.
void checkCtOffset(MPI_Comm comm, const ModelFile& file, const Warn& warn) {
  ArrayFile& scan = *file.array;
  std::vector<double> counts(ctBands);
  collectively(comm, [&] {
    forEachSlab(scan.info().shape, shareOf(scan.info().shape[0], comm), [&](const Box& box) {
      for (const double value : scan.read(box)) ++counts[bandOf(value)];
      return true;
    });
  });
  pseudodiff::reduceInPlace(comm, MPI_SUM, counts);
  const double shifted = counts[shiftedWaterBand];
  if (counts[airBand] > shifted / 100 || shifted <= counts[shiftedBoneBand] / 2) return;
  const std::string finding = joined(
      file.name,
      " seems to have water at 1024, not at 0: ", rounded(100 * shifted / samplesIn(scan.info().shape), 2),
      "% of its samples lie from 900 to 1200, ",
      "and none near -1000. Soft tissue would be taken for bone. Add -ct_offset 1024 (or 1000, on some ",
      "scanners), or -ct_offset 0 if it is in Hounsfield units.");
  // What is left may be a phantom of thin bone in water.
  if (counts[waterBand] < shifted / 100 && counts[shiftedBoneBand] > 0) refuse(finding);
  warn(finding);
}

void warnIfMaskIsEmpty(MPI_Comm comm, const ModelFile& file, const Warn& warn) {
  const ArrayShape& shape = file.array->info().shape;
  bool holdsAny = false;
  collectively(comm, [&] {
    forEachSlab(shape, shareOf(shape[0], comm), [&](const Box& box) {
      const std::vector<double> values = file.array->read(box);
      holdsAny = std::any_of(values.begin(), values.end(), [](double value) { return value >= 0.5; });
      return !holdsAny;
    });
  });
  if (!pseudodiff::onAnyRank(comm, holdsAny))
    warn(joined("The mask ", file.name,
                " is empty, so the model lacks its material. A mask holds that where ",
                "it is at least 0.5."));
}

}  // namespace

void forEachSlab(const ArrayShape& shape, Range planes, const std::function<bool(const Box&)>& visit) {
  const Index thickness = planesPerRead(samplesIn(shape) / shape[0], planes.count());
  for (Index first = planes.first; first < planes.end; first += thickness)
    if (!visit(Box::slab(shape, first, std::min(thickness, planes.end - first)))) return;
}

void checkFileValues(MPI_Comm comm, const Model& model, const Warn& warn) {
  for (const ModelFile& file : model.files) {
    if (file.option == "-masks" && model.files.size() > 1) warnIfMaskIsEmpty(comm, file, warn);
    if (file.option != "-ct" || model.ctOffsetIsMeant) continue;
    const std::string unit = lowerCase(file.array->info().unit);
    if (!unit.empty() && unit != "hu" && !startsWith(unit, "hounsfield"))
      warn(joined(file.name, " holds ", file.array->info().unit, ", but -ct needs Hounsfield units."));
    checkCtOffset(comm, file, warn);
  }
}

}  // namespace helmholtz
