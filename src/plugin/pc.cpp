// The PC type: its life cycle, options, setters and view.
#include "plugin/pc.hpp"

#include <petsc/private/pcimpl.h>

#include <cmath>

#include "preconditioner/operator_medium.hpp"
#include "preconditioner/preconditioner.hpp"

namespace pseudodiff {

PetscLogEvent readMediumEvent, planEvent, applyEvent;

namespace {

constexpr int maxNodes = 256;
const char* const variantNames[] = {"tuned", "paper", "PCPseudodiffVariant", "PC_PSEUDODIFF_", nullptr};
const char* const precisionNames[] = {"auto",           "single", "double", "PCPseudodiffPrecision",
                                      "PC_PSEUDODIFF_", nullptr};

struct PcData {
  Settings settings;
  std::unique_ptr<Preconditioner> preconditioner = std::make_unique<Preconditioner>();
};

PcData& dataOf(PC pc) {
  auto& data = *static_cast<PcData*>(pc->data);
  data.settings.prefix = asObject(pc)->prefix != nullptr ? asObject(pc)->prefix : "";
  return data;
}

class Logged {
 public:
  Logged(PetscLogEvent event, PC pc) : event_(event), pc_(pc) {
    check(PetscLogEventBegin(event, pc, 0, 0, 0));
  }
  ~Logged() { static_cast<void>(PetscLogEventEnd(event_, pc_, 0, 0, 0)); }

 private:
  PetscLogEvent event_;
  PC pc_;
};

Medium readMedium(PC pc) {
  const Logged logged(readMediumEvent, pc);
  HelmholtzShell* shell = HelmholtzShell::find(pc->pmat);
  if (shell == nullptr) shell = HelmholtzShell::find(pc->mat);
  require(shell != nullptr, PETSC_ERR_SUP, "pseudodiff needs a matrix from MatCreateHelmholtz.");
  return mediumOf(*shell);
}

PetscErrorCode pcSetUp(PC pc) {
  return guarded(pc, __func__, [&] {
    const Medium medium = readMedium(pc);
    const Logged logged(planEvent, pc);
    dataOf(pc).preconditioner->setUp(medium, dataOf(pc).settings);
  });
}

template <bool transposed>
PetscErrorCode pcApply(PC pc, Vec in, Vec out) {
  return guarded(pc, __func__, [&] {
    const Logged logged(applyEvent, pc);
    static_cast<PcData*>(pc->data)->preconditioner->apply(in, out, transposed);
  });
}

PetscErrorCode pcReset(PC pc) {
  return guarded(pc, __func__, [&] { dataOf(pc).preconditioner = std::make_unique<Preconditioner>(); });
}

PetscErrorCode pcDestroy(PC pc) {
  return guarded(pc, __func__, [&] { delete static_cast<PcData*>(std::exchange(pc->data, nullptr)); });
}

PetscErrorCode pcView(PC pc, PetscViewer viewer) {
  return guarded(pc, __func__, [&] {
    PetscBool ascii = PETSC_FALSE;
    check(PetscObjectTypeCompare(asObject(viewer), PETSCVIEWERASCII, &ascii));
    if (!ascii) return;
    for (const std::string& line : dataOf(pc).preconditioner->description())
      check(PetscViewerASCIIPrintf(viewer, "  %s\n", line.c_str()));
  });
}

PetscErrorCode pcSetFromOptions(PC pc, PetscOptionItems* PetscOptionsObject) {
  const Settings& settings = dataOf(pc).settings;
  PetscBool given = PETSC_FALSE;
  PetscEnum choice{};
  PetscInt count = 0;
  PetscReal value = 0, shifts[maxNodes] = {};

  PetscFunctionBegin;
  PetscOptionsHeadBegin(PetscOptionsObject, "pseudodiff options");
  PetscCall(PetscOptionsEnum("-pc_pseudodiff_variant", "The tuned method, or the one published",
                             "PCPseudodiffSetVariant", variantNames, static_cast<PetscEnum>(settings.variant),
                             &choice, &given));
  if (given) PetscCall(PCPseudodiffSetVariant(pc, static_cast<PCPseudodiffVariant>(choice)));
  PetscCall(PetscOptionsEnum("-pc_pseudodiff_precision", "Precision of the transforms",
                             "PCPseudodiffSetPrecision", precisionNames,
                             static_cast<PetscEnum>(settings.precision), &choice, &given));
  if (given) PetscCall(PCPseudodiffSetPrecision(pc, static_cast<PCPseudodiffPrecision>(choice)));
  PetscCall(PetscOptionsInt("-pc_pseudodiff_nodes", "Interpolation nodes", "PCPseudodiffSetNodes",
                            settings.nodes.value_or(PETSC_DECIDE), &count, &given));
  if (given) PetscCall(PCPseudodiffSetNodes(pc, count));
  PetscCall(PetscOptionsInt("-pc_pseudodiff_layer_nodes", "The paper's extra nodes for its absorbing layer",
                            "PCPseudodiffSetLayerNodes", settings.layerNodes.value_or(PETSC_DECIDE), &count,
                            &given));
  if (given) PetscCall(PCPseudodiffSetLayerNodes(pc, count));
  count = PetscOptionsObject->count == 1 && PetscOptionsObject->printhelp ? 1 : maxNodes;
  PetscCall(PetscOptionsRealArray("-pc_pseudodiff_shift", "Complex shift, one for all nodes or one each",
                                  "PCPseudodiffSetShifts", shifts, &count, &given));
  if (given) PetscCall(PCPseudodiffSetShifts(pc, count, shifts));
  PetscCall(PetscOptionsReal(
      "-pc_pseudodiff_coarse_ppw", "Points per wavelength of the node sum's grid; 0 for none",
      "PCPseudodiffSetCoarsePPW", settings.coarsePpw.value_or(PETSC_DECIDE), &value, &given));
  if (given) PetscCall(PCPseudodiffSetCoarsePPW(pc, value));
  PetscCall(PetscOptionsReal("-pc_pseudodiff_smoothing", "Blur of the weights, in wavelengths",
                             "PCPseudodiffSetSmoothing", settings.smoothing.value_or(PETSC_DECIDE), &value,
                             &given));
  if (given) PetscCall(PCPseudodiffSetSmoothing(pc, value));
  PetscOptionsHeadEnd();
  PetscFunctionReturn(PetscErrorCode{});
}

bool isOurs(PC pc) { return pc != nullptr && pc->ops->setup == pcSetUp; }

// Changes the settings, and has the next solve set the PC up again.
template <class Change>
PetscErrorCode changeSettings(PC pc, const char* function, Change&& change) {
  return guarded(pc, function, [&] {
    if (!isOurs(pc)) return;
    change(dataOf(pc).settings);
    pc->matstate = -1;
  });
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

PetscErrorCode createPc(PC pc) {
  return guarded(pc, __func__, [&] {
    pc->data = new PcData;
    pc->ops->setup = pcSetUp;
    pc->ops->apply = pcApply<false>;
    pc->ops->applytranspose = pcApply<true>;
    pc->ops->setfromoptions = pcSetFromOptions;
    pc->ops->view = pcView;
    pc->ops->reset = pcReset;
    pc->ops->destroy = pcDestroy;
  });
}

}  // namespace pseudodiff

using namespace pseudodiff;

PetscErrorCode PCPseudodiffSetVariant(PC pc, PCPseudodiffVariant variant) {
  return changeSettings(pc, __func__, [&](Settings& settings) { settings.variant = variant; });
}

PetscErrorCode PCPseudodiffSetPrecision(PC pc, PCPseudodiffPrecision precision) {
  return changeSettings(pc, __func__, [&](Settings& settings) { settings.precision = precision; });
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

PetscErrorCode PCPseudodiffSetSmoothing(PC pc, PetscReal wavelengths) {
  return changeSettings(pc, __func__, [&](Settings& s) {
    s.smoothing = unlessDecide<double>(s, "smoothing", wavelengths, 0, 10);
  });
}

PetscErrorCode PCPseudodiffGetNodes(PC pc, PetscInt* count) {
  return guarded(pc, __func__, [&] {
    require(isOurs(pc) && dataOf(pc).preconditioner->isSetUp(), PETSC_ERR_ARG_WRONGSTATE,
            "The nodes are chosen in PCSetUp of a PC of type pseudodiff. Call that first.");
    *count = static_cast<PetscInt>(dataOf(pc).preconditioner->nodeCount());
  });
}
