// The PC type's life cycle and view.
#include "plugin/pc.hpp"

#include "plugin/find_medium.hpp"
#include "pseudodiff/idr.h"

namespace pseudodiff {

PetscLogEvent readMediumEvent, planEvent, applyEvent;

namespace {

const char citation[] =
    "@misc{acosta_pseudodifferential_preconditioner,\n"
    "  title  = {A new interpolated pseudodifferential preconditioner for the {H}elmholtz equation\n"
    "            in heterogeneous media},\n"
    "  author = {Sebastian Acosta and Tahsin Khajah and Benjamin Palacios}\n"
    "}\n";
PetscBool cited = PETSC_FALSE;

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

Reading loggedMedium(PC pc) {
  const Logged logged(readMediumEvent, pc);
  return findMedium(pc);
}

void setUpMethod(PC pc, const Medium& medium, const FieldOperator& product) {
  const Logged logged(planEvent, pc);
  PcData& data = dataOf(pc);
  bool stable = false;
  for (int failures = 0; !stable; ++failures) {
    const Plan plan = choosePlan(medium, data.settings, failures);
    for (const std::string& reason : plan.reasons) check(PetscInfo(pc, "%s\n", reason.c_str()));
    stable = data.preconditioner.setUp(medium, plan, product);
  }
}

PetscErrorCode pcSetUp(PC pc) {
  return guarded(pc, __func__, [&] {
    check(PetscCitationsRegister(citation, &cited));
    PcData& data = dataOf(pc);
    data.map.reset();
    Reading found = loggedMedium(pc);
    data.mediumDescription = std::move(found.description);
    data.dependsOnSymmetry = found.dependsOnSymmetry;
    if (found.medium)
      setUpMethod(pc, *found.medium, found.map->product());
    else
      data.preconditioner = {};
    data.map = std::move(found.map);
  });
}

// Only now do we learn the Krylov method.
PetscErrorCode pcPreSolve(PC pc, KSP ksp, Vec, Vec) {
  return guarded(pc, __func__, [&] {
    PetscBool takesAny = PETSC_FALSE;
    check(PetscObjectTypeCompareAny(asObject(ksp), &takesAny, KSPGMRES, KSPFGMRES, KSPLGMRES, KSPDGMRES,
                                    KSPPGMRES, KSPPIPEFGMRES, KSPGCR, KSPBCGS, KSPFBCGS, KSPBCGSL, KSPCGS,
                                    KSPTFQMR, KSPRICHARDSON, KSPIDR, ""));
    PcData& data = dataOf(pc);
    const bool needsSymmetry = takesAny == PETSC_FALSE;
    if (std::exchange(data.needsSymmetry, needsSymmetry) != needsSymmetry && data.dependsOnSymmetry)
      check(pcSetUp(pc));
  });
}

template <bool transposed>
PetscErrorCode pcApply(PC pc, Vec in, Vec out) {
  return guarded(pc, __func__, [&] {
    const Logged logged(applyEvent, pc);
    PcData& data = *static_cast<PcData*>(pc->data);
    require(data.isSetUp(), PETSC_ERR_ARG_WRONGSTATE,
            "The last PCSetUp failed. Mend its cause and set up again.");
    const FieldOperator inverse = [&data](const Complex* from, Complex* to, bool transpose) {
      data.preconditioner.apply(from, to, transpose);
    };
    data.map->apply(inverse, in, out, transposed);
  });
}

PetscErrorCode pcReset(PC pc) {
  return guarded(pc, __func__, [&] {
    dataOf(pc).preconditioner = {};
    dataOf(pc).map.reset();
    dataOf(pc).mediumDescription.clear();
  });
}

PetscErrorCode pcDestroy(PC pc) {
  return guarded(pc, __func__, [&] {
    delete static_cast<PcData*>(std::exchange(pc->data, nullptr));
    check(PetscObjectComposeFunction(asObject(pc), "PCSetCoordinates_C", nullptr));
  });
}

PetscErrorCode pcView(PC pc, PetscViewer viewer) {
  return guarded(pc, __func__, [&] {
    PetscBool ascii = PETSC_FALSE;
    check(PetscObjectTypeCompare(asObject(viewer), PETSCVIEWERASCII, &ascii));
    if (!ascii) return;
    for (const auto& lines : {dataOf(pc).mediumDescription, dataOf(pc).preconditioner.description()})
      for (const std::string& line : lines) check(PetscViewerASCIIPrintf(viewer, "  %s\n", line.c_str()));
  });
}

}  // namespace

bool isOurs(PC pc) { return pc->ops->setup == pcSetUp; }

PcData& dataOf(PC pc) {
  auto& data = *static_cast<PcData*>(pc->data);
  data.settings.prefix = asObject(pc)->prefix != nullptr ? asObject(pc)->prefix : "";
  return data;
}

PetscErrorCode createPc(PC pc) {
  return guarded(pc, __func__, [&] {
    pc->data = new PcData;
    pc->ops->setup = pcSetUp;
    pc->ops->presolve = pcPreSolve;
    pc->ops->apply = pcApply<false>;
    pc->ops->applytranspose = pcApply<true>;
    pc->ops->setfromoptions = setPcFromOptions;
    pc->ops->view = pcView;
    pc->ops->reset = pcReset;
    pc->ops->destroy = pcDestroy;
    check(PetscObjectComposeFunction(asObject(pc), "PCSetCoordinates_C", setPcCoordinates));
  });
}

}  // namespace pseudodiff
