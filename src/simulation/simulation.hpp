// A problem at one frequency: set up once, and solved for any of its shots. All is collective.
#pragma once

#include <map>

#include "simulation/common/stages.hpp"
#include "simulation/measurements/focus.hpp"
#include "simulation/solver/equation.hpp"
#include "simulation/solver/solver.hpp"

namespace helmholtz {

struct SolveRequest {
  Index shot = 0;
  bool withImpedance = false;  // for the outlines in a picture
  // Frees the set-up as soon as it can, which leaves its memory to the field.
  bool isLast = false;
  Observer afterIteration;
  bool recordsOnly = false;     // spares the field and its focus
  bool keepsGridField = false;  // for derivatives
  // The shots that will be asked for next, in order. Some may be solved together with this one.
  std::vector<Index> laterShots = {};
};

struct Solution {
  Convergence convergence;
  Seconds seconds;
  // The rest only if it converged.
  ModelField field;  // at the model's own samples, on the simulation's `comm()`
  // For pictures: the field on the model's grid, if that was set upright or extended.
  std::optional<ModelField> whole;
  std::vector<Complex> recorded;  // by receiver of the shot
  Focus focus;
  pseudodiff::OwnedVec onGrid;  // the pressure on the solver's grid, if asked for
};

class Simulation {
 public:
  // `problem` has had its medium examined, and outlives the simulation.
  Simulation(MPI_Comm comm, const Problem& problem, double frequency);

  // The operator and the transforms work on whole planes. Ranks beyond their number stay idle, and get an
  // empty solution.
  bool isIdle() const { return idle_; }
  // The ranks that work, the first among them.
  MPI_Comm comm() const { return comm_; }

  // Sets up first, if that is due.
  Solution solve(const SolveRequest& request);

  // The problem now holds another medium, and has kept its grid.
  void noteNewMedium() { mediumIsNew_ = true; }
  // It holds other sources, or other settings.
  void noteNewSurvey() { solvedAhead_.clear(); }

  // For derivatives, on ranks that are not idle. `radiate` turns a forcing s / rho into its pressure.
  const Equation& equation();
  Convergence radiate(Vec forcing, const Observer& afterIteration);

 private:
  struct SolvedShot {
    pseudodiff::OwnedVec solution;
    Convergence convergence;
  };

  void setUp();
  void factorIfThatWins(Index shots);
  std::vector<Index> shotsToSolveWith(const SolveRequest& request) const;
  pseudodiff::OwnedVec solveOnGrid(const SolveRequest& request, Solution& solution);
  // Null if the solve for the direct field fails.
  pseudodiff::OwnedVec scatteredRightHandSide(const SolveRequest& request, Solution& solution);
  void measure(pseudodiff::OwnedVec field, const SolveRequest& request, Solution& solution);

  const Problem& problem_;
  double frequency_;
  bool idle_, mediumIsNew_ = false;
  SplitComm comm_;
  std::unique_ptr<Equation> equation_;
  std::unique_ptr<Solver> solver_;
  std::map<Index, SolvedShot> solvedAhead_;
  Index lastIterations_ = 0;  // with this medium
};

}  // namespace helmholtz
