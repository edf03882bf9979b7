// The PC's options, each of which goes through its setter.
#include "plugin/pc.hpp"
#include "pseudodiff/ladder.h"

namespace pseudodiff {

namespace {

const char* const variantNames[] = {"tuned", "paper"};
const char* const methodNames[] = {"auto", "sweeps", "node_sum", "direct"};
const char* const precisionNames[] = {"auto", "single", "double"};
const char* const pairsNames[] = {"auto", "interleaved", "blocks", "none"};
const char* const transformNames[] = {"fused", "fftw_mpi"};

// PETSc's help would print a list's whole capacity, so lists are announced as text and then read.
PetscErrorCode readLists(PC pc, OptionItems PetscOptionsObject) {
  const char* prefix = asObject(pc)->prefix;
  char text[8] = {};
  PetscBool given = PETSC_FALSE;
  // One more than is allowed, so that too long a list is refused and not cut short.
  PetscInt count = maxNodes + 1, sizes[4] = {};
  PetscReal shifts[maxNodes + 1] = {};

  PetscFunctionBegin;
  PetscCall(PetscOptionsString("-pc_pseudodiff_shift", "Complex shift, one for all nodes or one each",
                               "PCPseudodiffSetShifts", "auto", text, sizeof text, nullptr));
  PetscCall(PetscOptionsGetRealArray(asObject(pc)->options, prefix, "-pc_pseudodiff_shift", shifts, &count,
                                     &given));
  if (given) PetscCall(PCPseudodiffSetShifts(pc, count, shifts));
  PetscCall(PetscOptionsString("-pc_pseudodiff_grid",
                               "nx,ny[,nz] of a matrix that has no DM, fastest axis first",
                               "PCPseudodiffSetGrid", "auto", text, sizeof text, nullptr));
  count = 4;
  PetscCall(
      PetscOptionsGetIntArray(asObject(pc)->options, prefix, "-pc_pseudodiff_grid", sizes, &count, &given));
  if (given) PetscCall(PCPseudodiffSetGrid(pc, count, sizes));
  PetscFunctionReturn(PetscErrorCode{});
}

}  // namespace

PetscErrorCode setPcFromOptions(PC pc, OptionItems PetscOptionsObject) {
  const Settings& settings = dataOf(pc).settings;
  PetscBool given = PETSC_FALSE, flag = PETSC_FALSE;
  PetscInt choice = 0;  // C++ lets a PetscEnum hold only 0 and 1
  PetscInt count = 0;
  PetscReal value = 0;
  char path[PETSC_MAX_PATH_LEN] = {};

  PetscFunctionBegin;
  PetscOptionsHeadBegin(PetscOptionsObject, "pseudodiff options");
  PetscCall(PetscOptionsEList("-pc_pseudodiff_variant", "The tuned method, or the one published",
                              "PCPseudodiffSetVariant", variantNames, std::size(variantNames),
                              variantNames[settings.variant], &choice, &given));
  if (given) PetscCall(PCPseudodiffSetVariant(pc, static_cast<PCPseudodiffVariant>(choice)));
  PetscCall(PetscOptionsEList("-pc_pseudodiff_method",
                              "Sweeps along each axis, one sum over the nodes, or factors",
                              "PCPseudodiffSetMethod", methodNames, std::size(methodNames),
                              methodNames[settings.method], &choice, &given));
  if (given) PetscCall(PCPseudodiffSetMethod(pc, static_cast<PCPseudodiffMethod>(choice)));
  PetscCall(PetscOptionsBool("-pc_pseudodiff_trial", "Try each plan on noise before trusting it",
                             "PCPseudodiffSetTrial", settings.trial ? PETSC_TRUE : PETSC_FALSE, &flag,
                             &given));
  if (given) PetscCall(PCPseudodiffSetTrial(pc, flag));
  PetscCall(PetscOptionsReal("-pc_pseudodiff_factor_memory", "Bytes that a direct solve may take; 0 for none",
                             "PCPseudodiffSetFactorMemory", settings.factorBytes.value_or(PETSC_DECIDE),
                             &value, &given));
  if (given) PetscCall(PCPseudodiffSetFactorMemory(pc, value));
  PetscCall(PetscOptionsEList("-pc_pseudodiff_precision", "Precision of the transforms",
                              "PCPseudodiffSetPrecision", precisionNames, std::size(precisionNames),
                              precisionNames[settings.precision], &choice, &given));
  if (given) PetscCall(PCPseudodiffSetPrecision(pc, static_cast<PCPseudodiffPrecision>(choice)));
  PetscCall(PetscOptionsInt("-pc_pseudodiff_nodes", "Interpolation nodes", "PCPseudodiffSetNodes",
                            settings.nodes.value_or(PETSC_DECIDE), &count, &given));
  if (given) PetscCall(PCPseudodiffSetNodes(pc, count));
  PetscCall(PetscOptionsInt("-pc_pseudodiff_layer_nodes", "Nodes for an absorbing layer",
                            "PCPseudodiffSetLayerNodes", settings.layerNodes.value_or(PETSC_DECIDE), &count,
                            &given));
  if (given) PetscCall(PCPseudodiffSetLayerNodes(pc, count));
  PetscCall(readLists(pc, PetscOptionsObject));
  PetscCall(PetscOptionsEList("-pc_pseudodiff_complex_pairs", "How a real matrix holds a complex equation",
                              "PCPseudodiffSetComplexPairs", pairsNames, std::size(pairsNames),
                              pairsNames[dataOf(pc).complexPairs], &choice, &given));
  if (given) PetscCall(PCPseudodiffSetComplexPairs(pc, static_cast<PCPseudodiffComplexPairs>(choice)));
  PetscCall(PetscOptionsReal(
      "-pc_pseudodiff_coarse_ppw", "Points per wavelength of the node sum's grid; 0 for none",
      "PCPseudodiffSetCoarsePPW", settings.coarsePpw.value_or(PETSC_DECIDE), &value, &given));
  if (given) PetscCall(PCPseudodiffSetCoarsePPW(pc, value));
  PetscCall(PetscOptionsInt("-pc_pseudodiff_coarse_passes", "Passes of the node sum on its grid, per apply",
                            "PCPseudodiffSetCoarsePasses", settings.coarsePasses.value_or(PETSC_DECIDE),
                            &count, &given));
  if (given) PetscCall(PCPseudodiffSetCoarsePasses(pc, count));
  PetscCall(PetscOptionsReal("-pc_pseudodiff_smoothing", "Blur of the weights, in wavelengths",
                             "PCPseudodiffSetSmoothing", settings.smoothing.value_or(PETSC_DECIDE), &value,
                             &given));
  if (given) PetscCall(PCPseudodiffSetSmoothing(pc, value));
  PetscCall(PetscOptionsEList("-pc_pseudodiff_transforms",
                              "Planes and columns, or FFTW-MPI's whole transforms",
                              "PCPseudodiffSetTransforms", transformNames, std::size(transformNames),
                              transformNames[settings.transforms], &choice, &given));
  if (given) PetscCall(PCPseudodiffSetTransforms(pc, static_cast<PCPseudodiffTransforms>(choice)));
  PetscCall(PetscOptionsString("-pc_pseudodiff_wisdom", "Folder that keeps FFTW's measured plans, or none",
                               "PCPseudodiffSetWisdomFolder", settings.wisdomFolder.c_str(), path,
                               sizeof path, &given));
  if (given) PetscCall(PCPseudodiffSetWisdomFolder(pc, path));
  PetscCall(PetscOptionsString("-pc_pseudodiff_coordinates", "File of the unknowns' positions, by row",
                               "PCPseudodiffSetCoordinatesFile", dataOf(pc).coordinatesFile.c_str(), path,
                               sizeof path, &given));
  if (given) PetscCall(PCPseudodiffSetCoordinatesFile(pc, path));
  PetscOptionsHeadEnd();
  PetscFunctionReturn(PetscErrorCode{});
}

}  // namespace pseudodiff
