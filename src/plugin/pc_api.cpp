// The setters of pseudodiff/pc.h that tune the method.
#include <algorithm>
#include <cmath>

#include "plugin/pc.hpp"

namespace pseudodiff {

namespace {

template <class Change>
PetscErrorCode changeSettings(PC pc, const char* function, Change&& change) {
  return changePc(pc, function, [&](PcData& data) { change(data.settings); });
}

template <class Number>
std::optional<Number> unlessDecide(const Settings& settings, const char* option, double value, double least,
                                   double most) {
  if (value == PETSC_DECIDE) return std::nullopt;
  require(value >= least && value <= most, PETSC_ERR_ARG_OUTOFRANGE, settings.option(option), " is ", value,
          ". Use ", least, " to ", most, ", or leave it out.");
  return static_cast<Number>(value);
}

}  // namespace

}  // namespace pseudodiff

using namespace pseudodiff;

PetscErrorCode PCPseudodiffSetVariant(PC pc, PCPseudodiffVariant variant) {
  return changeSettings(pc, __func__, [&](Settings& settings) {
    requireEnum(variant, PC_PSEUDODIFF_PAPER, "variant");
    settings.variant = variant;
  });
}

PetscErrorCode PCPseudodiffSetMethod(PC pc, PCPseudodiffMethod method) {
  return changeSettings(pc, __func__, [&](Settings& settings) {
    requireEnum(method, PC_PSEUDODIFF_METHOD_DIRECT, "method");
    settings.method = method;
  });
}

PetscErrorCode PCPseudodiffSetPrecision(PC pc, PCPseudodiffPrecision precision) {
  return changeSettings(pc, __func__, [&](Settings& settings) {
    requireEnum(precision, PC_PSEUDODIFF_DOUBLE, "precision");
    settings.precision = precision;
  });
}

PetscErrorCode PCPseudodiffSetNodes(PC pc, PetscInt count) {
  return changeSettings(pc, __func__,
                        [&](Settings& s) { s.nodes = unlessDecide<int>(s, "nodes", count, 1, maxNodes); });
}

PetscErrorCode PCPseudodiffSetLayerNodes(PC pc, PetscInt count) {
  return changeSettings(pc, __func__, [&](Settings& s) {
    s.layerNodes = unlessDecide<int>(s, "layer_nodes", count, 0, maxNodes);
  });
}

PetscErrorCode PCPseudodiffSetShifts(PC pc, PetscInt count, const PetscReal shifts[]) {
  return changeSettings(pc, __func__, [&](Settings& settings) {
    require(count <= maxNodes, PETSC_ERR_ARG_OUTOFRANGE, settings.option("shift"),
            " lists too many shifts. Give at most ", maxNodes, ".");
    if (count > 0) requirePointer(shifts, "array of shifts");
    for (PetscInt i = 0; i < count; ++i)
      require(shifts[i] >= 0 && std::isfinite(shifts[i]), PETSC_ERR_ARG_OUTOFRANGE, settings.option("shift"),
              " holds ", shifts[i], ". Use 0 or more; the sign follows from the operator.");
    settings.shifts.assign(shifts, shifts + std::max<PetscInt>(count, 0));
  });
}

PetscErrorCode PCPseudodiffSetCoarsePPW(PC pc, PetscReal ppw) {
  return changeSettings(pc, __func__, [&](Settings& s) {
    s.coarsePpw = ppw == 0 ? 0 : unlessDecide<double>(s, "coarse_ppw", ppw, 2, 1000);
  });
}

PetscErrorCode PCPseudodiffSetCoarsePasses(PC pc, PetscInt count) {
  return changeSettings(pc, __func__, [&](Settings& s) {
    s.coarsePasses = unlessDecide<int>(s, "coarse_passes", count, 1, 16);
  });
}

PetscErrorCode PCPseudodiffSetSmoothing(PC pc, PetscReal wavelengths) {
  return changeSettings(pc, __func__, [&](Settings& s) {
    s.smoothing = unlessDecide<double>(s, "smoothing", wavelengths, 0, 10);
  });
}

PetscErrorCode PCPseudodiffSetTransforms(PC pc, PCPseudodiffTransforms transforms) {
  return changeSettings(pc, __func__, [&](Settings& settings) {
    requireEnum(transforms, PC_PSEUDODIFF_FFTW_MPI, "kind of transforms");
    settings.transforms = transforms;
  });
}

PetscErrorCode PCPseudodiffSetWisdomFolder(PC pc, const char folder[]) {
  return changeSettings(pc, __func__, [&](Settings& settings) {
    settings.wisdomFolder = folder == nullptr || std::string(folder) == "none" ? "" : folder;
  });
}

PetscErrorCode PCPseudodiffSetGrid(PC pc, PetscInt dimension, const PetscInt sizes[]) {
  return changePc(pc, __func__, [&](PcData& data) {
    if (dimension > 0) requirePointer(sizes, "array of sizes");
    const auto isPositive = [](PetscInt size) { return size > 0; };
    require(dimension >= 0 && dimension <= 3 && std::all_of(sizes, sizes + dimension, isPositive),
            PETSC_ERR_ARG_OUTOFRANGE, data.settings.option("grid"),
            " takes one to three positive sizes, such as 200,100.");
    data.gridSizes.assign(sizes, sizes + dimension);
  });
}

PetscErrorCode PCPseudodiffSetCoordinatesFile(PC pc, const char path[]) {
  return changePc(pc, __func__, [&](PcData& data) { data.coordinatesFile = path != nullptr ? path : ""; });
}

PetscErrorCode PCPseudodiffSetComplexPairs(PC pc, PCPseudodiffComplexPairs pairs) {
  return changePc(pc, __func__, [&](PcData& data) {
    requireEnum(pairs, PC_PSEUDODIFF_PAIRS_NONE, "order of pairs");
    data.complexPairs = pairs;
  });
}

PetscErrorCode PCPseudodiffGetMethod(PC pc, PCPseudodiffMethod* method) {
  return guarded(pc, __func__, [&] {
    requireHandle(pc, PC_CLASSID, "PC");
    requirePointer(method, "address for the method");
    const PcData& data = dataAfterSetUp(pc);
    *method = data.factors                   ? PC_PSEUDODIFF_METHOD_DIRECT
              : data.preconditioner.sweeps() ? PC_PSEUDODIFF_METHOD_SWEEPS
                                             : PC_PSEUDODIFF_METHOD_NODE_SUM;
  });
}

PetscErrorCode PCPseudodiffGetNodes(PC pc, PetscInt* count) {
  return guarded(pc, __func__, [&] {
    requireHandle(pc, PC_CLASSID, "PC");
    requirePointer(count, "address for the count");
    *count = static_cast<PetscInt>(dataAfterSetUp(pc).preconditioner.nodeCount());
  });
}
