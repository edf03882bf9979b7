// The functions of pseudodiff/ladder.h.
#include "plugin/set_up.hpp"
#include "pseudodiff/ladder.h"

using namespace pseudodiff;

PetscErrorCode PCPseudodiffSetTrial(PC pc, PetscBool trial) {
  return changePc(pc, __func__, [&](PcData& data) { data.settings.trial = trial == PETSC_TRUE; });
}

PetscErrorCode PCPseudodiffSetFactorMemory(PC pc, PetscReal bytes) {
  return changePc(pc, __func__, [&](PcData& data) {
    require(bytes >= 0 || bytes == PETSC_DECIDE, PETSC_ERR_ARG_OUTOFRANGE,
            data.settings.option("factor_memory"), " is ", bytes,
            ". Give a number of bytes such as 8e9, or 0 for no direct solve.");
    data.settings.factorBytes = bytes >= 0 ? std::optional(bytes) : std::nullopt;
  });
}

PetscErrorCode PCPseudodiffGetPlan(PC pc, const char** name) {
  return guarded(pc, __func__, [&] {
    const PcData& data = dataAfterSetUp(pc);
    requirePointer(name, "address for the name");
    *name = data.planName().c_str();
  });
}

PetscErrorCode PCPseudodiffGetRefusedMemory(PC pc, PetscReal* bytes) {
  return guarded(pc, __func__, [&] {
    const PcData& data = dataAfterSetUp(pc);
    requirePointer(bytes, "address for the bytes");
    *bytes = data.directRungs.bytesRefused();
  });
}

PetscErrorCode PCPseudodiffJudgePlan(PC pc, PetscInt count, const PetscReal residuals[], PetscReal goal,
                                     PetscBool last, const char** next) {
  return guarded(pc, __func__, [&] {
    PcData& data = dataAfterSetUp(pc);
    requirePointer(residuals, "array of residuals");
    requirePointer(next, "address for the name");
    require(count > 0 && goal > 0, PETSC_ERR_ARG_OUTOFRANGE,
            "A plan is judged by at least one residual, and a goal above 0.");
    data.nextRung = judgeRung(pc, Trend({residuals, residuals + count}, goal, false), last == PETSC_TRUE);
    *next = data.nextRung ? data.ladder.rungs()[*data.nextRung].name.c_str() : nullptr;
  });
}

PetscErrorCode PCPseudodiffNextPlan(PC pc) {
  return guarded(pc, __func__, [&] {
    PcData& data = dataAfterSetUp(pc);
    check(PCSetUp(pc));  // a changed matrix or setting voids the judgement
    require(data.nextRung.has_value(), PETSC_ERR_ARG_WRONGSTATE,
            "No plan waits to take over. Call this only after PCPseudodiffJudgePlan has named one.");
    data.ladderDescription.push_back(data.planName() + " stalled in a solve");
    moveToRung(pc, *std::exchange(data.nextRung, {}));
  });
}
