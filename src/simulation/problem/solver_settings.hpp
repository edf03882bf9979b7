// What the user chose of the Krylov method and its preconditioner.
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
  int spareVectors = 0;                       // that the memory holds beyond the first method's
  bool sideIsChosen = false, onLeft = false;  // where the preconditioner stands
  std::string preconditioner = "pseudodiff";  // a PCType
  bool paperVariant = false;
  // Where PETSc's own objects find their options, such as -ksp_rtol.
  OptionsDatabase database;
};

}  // namespace helmholtz
