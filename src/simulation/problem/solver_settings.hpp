// What the user chose of the Krylov method and its preconditioner, and what the problem and the memory allow.
#pragma once

#include <petscsys.h>

#include <memory>
#include <optional>
#include <string>

namespace helmholtz {

// Null stands for PETSc's global one.
using OptionsDatabase = std::shared_ptr<std::remove_pointer_t<PetscOptions>>;

struct SolverSettings {
  std::optional<std::string> method;  // a KSPType
  std::optional<int> restart;
  std::optional<int> shadowVectors;           // IDR's s
  int spareVectors = 100;                     // that the memory holds beyond the first method's
  std::optional<double> spareBytes;           // the same, at the highest frequency
  bool sideIsChosen = false, onLeft = false;  // where the preconditioner stands
  std::string preconditioner = "pseudodiff";  // a PCType
  bool paperVariant = false;
  bool expectsSweeps = true;          // for the estimate of memory; false if options rule them out
  bool doublePreconditioner = false;  // the user's choice, which the Krylov vectors and the medium follow
  double tolerance = 1e-5;            // relative; PETSc's own, unless the user gave one
  bool needsGmres = false;            // an option works only with it
  bool watchesKsp = false;            // an option shows or steers each solve
  bool namesPreconditioner = false;   // by -pc_type or an option of ours
  bool isVolume = false;
  bool lean = false;  // the usual settings do not fit the memory
  // Where PETSc's own objects find their options, such as -ksp_rtol.
  OptionsDatabase database;

  bool leavesMethodToUs() const {
    return preconditioner == "pseudodiff" && !method && !restart && !sideIsChosen;
  }
};

}  // namespace helmholtz
