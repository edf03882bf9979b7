// The state of a PC of type pseudodiff, shared by its operations, options and setters.
#pragma once

#include <petsc/private/pcimpl.h>

#include "medium/given_medium.hpp"
#include "medium/host_map.hpp"
#include "medium/mesh/positions.hpp"
#include "plugin/arguments.hpp"
#include "plugin/direct_rungs.hpp"
#include "preconditioner/preconditioner.hpp"
#include "support/petsc_versions.hpp"

namespace pseudodiff {

inline constexpr int maxNodes = 256;

struct PcData {
  Settings settings;
  std::vector<Index> gridSizes;  // empty unless the user gave them
  GivenMedium given;
  std::optional<Positions> coordinates;
  std::string coordinatesFile;  // empty for none
  PCPseudodiffComplexPairs complexPairs = PC_PSEUDODIFF_PAIRS_AUTO;
  bool needsSymmetry = true;  // until the Krylov method is known not to
  bool dependsOnSymmetry = false;
  std::vector<std::string> mediumDescription, ladderDescription;
  Ladder ladder;
  DirectRungs directRungs;
  std::optional<Index> nextRung;  // that the last judgement of a solve named
  // The plan in force is the factors, or else the preconditioner behind the map.
  std::unique_ptr<Factors> factors;
  std::unique_ptr<HostMap> map;
  HelmholtzShell* shell = nullptr;  // if the medium is that of our operator, which the map keeps alive
  Preconditioner preconditioner;

  bool isSetUp() const { return map != nullptr || factors != nullptr; }
  const std::string& planName() const { return ladder.rungs()[ladder.current()].name; }
  void dropPlan() {
    preconditioner = {};
    shell = nullptr;
    map.reset();
    factors.reset();
  }
};

PetscErrorCode createPc(PC pc);
PetscErrorCode setPcCoordinates(PC pc, PetscInt dimension, PetscInt count, PetscReal* coordinates);
PetscErrorCode setPcFromOptions(PC pc, OptionItems PetscOptionsObject);

bool isOurs(PC pc);
PcData& dataOf(PC pc);
// For a function of the API. Throws unless the PC is ours, and set up.
PcData& dataAfterSetUp(PC pc);

// The body of a setter. The next solve sets the PC up again.
template <class Change>
PetscErrorCode changePc(PC pc, const char* function, Change&& change) {
  return guarded(pc, function, [&] {
    requireHandle(pc, PC_CLASSID, "PC");
    if (!isOurs(pc)) return;
    change(dataOf(pc));
    pc->matstate = -1;
  });
}

}  // namespace pseudodiff
