// The PC type's life cycle and view.
#include "plugin/pc.hpp"

#include "operator/dense_columns.hpp"
#include "operator/shell.hpp"
#include "operator/vector_storage.hpp"
#include "plugin/logged.hpp"
#include "plugin/set_up.hpp"
#include "pseudodiff/idr.h"
#include "pseudodiff/lockstep.h"

namespace pseudodiff {

namespace {

const char citation[] =
    "@misc{acosta_pseudodifferential_preconditioner,\n"
    "  title  = {A new interpolated pseudodifferential preconditioner for the {H}elmholtz equation\n"
    "            in heterogeneous media},\n"
    "  author = {Sebastian Acosta and Tahsin Khajah and Benjamin Palacios}\n"
    "}\n";
PetscBool cited = PETSC_FALSE;

PetscErrorCode pcSetUp(PC pc) {
  return guarded(pc, __func__, [&] {
    check(PetscCitationsRegister(citation, &cited));
    setUpPlan(pc);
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
Method* methodOnEntries(const PcData& data) {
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
    Method* method = methodOnEntries(data);
    if (transposed || method == nullptr || !method->takesSingle() || !isSingle(in) || !isSingle(out))
      return applyPlan(data, in, out, transposed);
    method->applySingle(reinterpret_cast<const SingleComplex*>(singleEntries(in)),
                        reinterpret_cast<SingleComplex*>(singleEntries(out)));
    check(PetscObjectStateIncrease(asObject(out)));
  });
}

PetscErrorCode pcMatApply(PC pc, Mat in, Mat out) {
  return guarded(pc, __func__, [&] {
    PcData& data = dataOf(pc);
    if (Method* method = methodOnEntries(data)) {
      const Logged logged(applyEvent, pc);
      for (const bool withDensity : {true, false})
        data.shell->product<double>(withDensity);  // made now, so that the threads find it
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
    PcData& data = dataOf(pc);
    data.dropPlan();
    data.directRungs = {};
    data.mediumDescription.clear();
    data.ladderDescription.clear();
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
    const PcData& data = dataOf(pc);
    std::vector<std::string> method = data.preconditioner.description();
    if (data.factors) method = {joined("method: ", data.planName(), ", ", data.factors->description())};
    for (const auto& lines : {data.mediumDescription, data.ladderDescription, method})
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

PcData& dataAfterSetUp(PC pc) {
  requireHandle(pc, PC_CLASSID, "PC");
  require(isOurs(pc) && dataOf(pc).isSetUp(), PETSC_ERR_ARG_WRONGSTATE,
          "The method and the nodes are chosen in PCSetUp of a PC of type pseudodiff. Call that first.");
  return dataOf(pc);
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
