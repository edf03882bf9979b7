// The preconditioner inside a PCSHELL, whose context is a PC of our type.
#include "plugin/pc.hpp"

namespace pseudodiff {

namespace {

template <class Body>
PetscErrorCode withInnerPc(PC shell, const char* function, Body&& body) {
  return guarded(shell, function, [&] {
    PC inner = nullptr;
    check(PCShellGetContext(shell, &inner));
    check(body(inner));
  });
}

PetscErrorCode setUpShell(PC shell) {
  return withInnerPc(shell, __func__, [&](PC inner) {
    check(PCSetOperators(inner, shell->mat, shell->pmat));
    check(PCSetDM(inner, shell->dm));
    return PCSetUp(inner);
  });
}

PetscErrorCode applyShell(PC shell, Vec in, Vec out) {
  return withInnerPc(shell, __func__, [&](PC inner) { return PCApply(inner, in, out); });
}

PetscErrorCode applyShellTransposed(PC shell, Vec in, Vec out) {
  return withInnerPc(shell, __func__, [&](PC inner) { return PCApplyTranspose(inner, in, out); });
}

PetscErrorCode viewShell(PC shell, PetscViewer viewer) {
  return withInnerPc(shell, __func__, [&](PC inner) { return PCView(inner, viewer); });
}

// PCSetFromOptions would hand -pc_type shell to the inner PC too.
PetscErrorCode readOwnOptions(PC inner) {
  PetscFunctionBegin;
  PetscObjectOptionsBegin(asObject(inner));
  PetscCall(setPcFromOptions(inner, PetscOptionsObject));
  PetscOptionsEnd();
  PetscFunctionReturn(PetscErrorCode{});
}

}  // namespace

}  // namespace pseudodiff

using namespace pseudodiff;

PetscErrorCode PCPseudodiffAttachToShell(PC shell, PC* inner) {
  return guarded(shell, __func__, [&] {
    check(PseudodiffInitializePackage());
    requireHandle(shell, PC_CLASSID, "PC");
    OwnedPC ours;
    check(PCCreate(PetscObjectComm(asObject(shell)), ours.out()));
    check(PCSetOptionsPrefix(ours, asObject(shell)->prefix));
    check(PCSetType(ours, PCPSEUDODIFF));
    check(readOwnOptions(ours));
    check(PCSetType(shell, PCSHELL));
    check(PetscObjectCompose(asObject(shell), "pseudodiff inner PC", asObject(ours)));
    check(PCShellSetContext(shell, static_cast<PC>(ours)));
    check(PCShellSetName(shell, PCPSEUDODIFF));
    check(PCShellSetSetUp(shell, setUpShell));
    check(PCShellSetApply(shell, applyShell));
    check(PCShellSetApplyTranspose(shell, applyShellTransposed));
    check(PCShellSetView(shell, viewShell));
    shell->matstate = -1;
    if (inner != nullptr) *inner = ours;
  });
}
