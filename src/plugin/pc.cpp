// The PC type's life cycle and view.
#include "plugin/pc.hpp"

#include "operator/dense_columns.hpp"
#include "operator/shell.hpp"
#include "operator/vector_storage.hpp"
#include "plugin/find_medium.hpp"
#include "pseudodiff/idr.h"
#include "pseudodiff/lockstep.h"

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

HelmholtzShell* ownOperatorOf(PC pc) {
  HelmholtzShell* shell = HelmholtzShell::find(pc->pmat);
  return shell != nullptr ? shell : HelmholtzShell::find(pc->mat);
}

void setUpMethod(PC pc, const Medium& medium, const TrueOperator& product) {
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
    data.shell = found.medium && found.medium->isOwnOperator ? ownOperatorOf(pc) : nullptr;
    if (found.medium)
      setUpMethod(pc, *found.medium, {found.map->product(), data.shell});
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
                                    KSPTFQMR, KSPRICHARDSON, KSPIDR, KSPLOCKSTEP, ""));
    PcData& data = dataOf(pc);
    const bool needsSymmetry = takesAny == PETSC_FALSE;
    if (std::exchange(data.needsSymmetry, needsSymmetry) != needsSymmetry && data.dependsOnSymmetry)
      check(pcSetUp(pc));
  });
}

// The method, if it can work on the vectors' entries as they are.
Method* directMethod(const PcData& data) {
  const bool direct =
      complexPetsc && data.isSetUp() && data.shell != nullptr && !data.shell->map()->redistributes();
  return direct ? data.preconditioner.method() : nullptr;
}

template <bool transposed>
PetscErrorCode pcApply(PC pc, Vec in, Vec out) {
  return guarded(pc, __func__, [&] {
    const Logged logged(applyEvent, pc);
    PcData& data = *static_cast<PcData*>(pc->data);
    require(data.isSetUp(), PETSC_ERR_ARG_WRONGSTATE,
            "The last PCSetUp failed. Mend its cause and set up again.");
    Method* method = directMethod(data);
    if (!transposed && method != nullptr && method->takesSingle() && isSingle(in) && isSingle(out))
      return method->applySingle(reinterpret_cast<const SingleComplex*>(singleEntries(in)),
                                 reinterpret_cast<SingleComplex*>(singleEntries(out)));
    const FieldOperator inverse = [&data](const Complex* from, Complex* to, bool transpose) {
      data.preconditioner.apply(from, to, transpose);
    };
    data.map->apply(inverse, in, out, transposed);
  });
}

PetscErrorCode pcMatApply(PC pc, Mat in, Mat out) {
  return guarded(pc, __func__, [&] {
    PcData& data = dataOf(pc);
    if (Method* method = directMethod(data)) {
      const Logged logged(applyEvent, pc);
      data.shell->product<double>();  // made now, so that the threads find it
      return forEachColumn(in, out, method->isReentrant(), [&](const PetscScalar* from, PetscScalar* to) {
        method->apply(reinterpret_cast<const Complex*>(from), reinterpret_cast<Complex*>(to), false);
      });
    }
    PetscInt columns = 0;
    check(MatGetSize(in, nullptr, &columns));
    for (PetscInt column = 0; column < columns; ++column) {
      Vec from = nullptr, to = nullptr;
      check(MatDenseGetColumnVecRead(in, column, &from));
      check(MatDenseGetColumnVecWrite(out, column, &to));
      const PetscErrorCode code = pcApply<false>(pc, from, to);
      check(MatDenseRestoreColumnVecWrite(out, column, &to));
      check(MatDenseRestoreColumnVecRead(in, column, &from));
      check(code);
    }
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
    pc->ops->matapply = pcMatApply;
    pc->ops->applytranspose = pcApply<true>;
    pc->ops->setfromoptions = setPcFromOptions;
    pc->ops->view = pcView;
    pc->ops->reset = pcReset;
    pc->ops->destroy = pcDestroy;
    check(PetscObjectComposeFunction(asObject(pc), "PCSetCoordinates_C", setPcCoordinates));
  });
}

}  // namespace pseudodiff
