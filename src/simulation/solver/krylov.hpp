// Which Krylov method and preconditioner a solve gets, and how they are set up.
#pragma once

#include <pseudodiff/pc.h>

#include "simulation/model/model.hpp"
#include "simulation/problem/solver_settings.hpp"
#include "support/handles.hpp"

namespace helmholtz {

struct KrylovChoice {
  std::string type;
  int size = 0;         // the restart, or IDR's s
  bool single = false;  // its own vectors; the solution and the right-hand side are in double precision

  // As "gmres(5)".
  std::string text() const;
};

// For a grid of this many points.
KrylovChoice firstKrylov(const SolverSettings& settings, double points, bool sweeps);
// The same for a preconditioner that is set up, or a leaner one.
KrylovChoice firstKrylovThatFits(const SolverSettings& settings, double points, PC pc);

// The method that takes over once the first has stalled. Nothing if the user chose the method.
std::optional<KrylovChoice> krylovAfterStall(const SolverSettings& settings, double points);
// Since iteration `start`.
bool hasStalled(const std::vector<double>& history, Index start, bool sweeps);

// How many vectors of double precision a solve holds, the solution and the right-hand side included.
double krylovVectors(const SolverSettings& settings, double points);

// While it lives, every object of PETSc reads the settings' database. Nested solvers would not inherit it.
class SolverOptionsInForce {
 public:
  explicit SolverOptionsInForce(const SolverSettings& settings);
  SolverOptionsInForce(const SolverOptionsInForce&) = delete;
  SolverOptionsInForce& operator=(const SolverOptionsInForce&) = delete;
  ~SolverOptionsInForce();

 private:
  bool pushed_;
};

// These are collective, and read the options in force.
pseudodiff::OwnedPC preconditionerFor(MPI_Comm comm, const SolverSettings& settings,
                                      const std::optional<PaperModel>& paper);
void setUpPreconditioner(PC pc, const SolverSettings& settings, Mat matrix);
pseudodiff::OwnedKSP krylovMethodFor(PC pc, const SolverSettings& settings, const KrylovChoice& choice);

// Collective. Has PETSc read the solver's options, so that faults in them show before any work.
void tryOutSolver(MPI_Comm comm, const SolverSettings& settings);

// Of a preconditioner that is set up. Nothing if it is not ours.
std::optional<PCPseudodiffMethod> methodOf(PC pc);
inline bool isSweeping(PC pc) { return methodOf(pc) == PC_PSEUDODIFF_METHOD_SWEEPS; }

}  // namespace helmholtz
