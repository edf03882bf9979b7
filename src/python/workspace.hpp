// Keeps the set-up of each frequency from one job to the next. All is collective.
#pragma once

#include <map>

#include "app/results/outcome.hpp"
#include "simulation/derivatives/linearisation.hpp"
#include "simulation/simulation.hpp"

namespace helmholtz {

// A command line, and the arrays and tables that it names in place of files.
struct Arguments {
  std::vector<std::string> words;
  std::map<std::string, std::shared_ptr<const std::string>> files;
};

using SharedJob = std::shared_ptr<const Job>;

struct Solved {
  Index task = 0;
  Solution solution;
};
using SharedSolves = std::vector<std::shared_ptr<Solved>>;

// Its jobs differ at most in their medium, their frequencies, their sources and their receivers.
class Workspace {
 public:
  explicit Workspace(MPI_Comm comm) : comm_(comm, 0) {}

  MPI_Comm comm() const { return comm_; }

  // Refuses faulty options, of which the frequency and the sources may still be missing.
  Model inspect(const Arguments& arguments, const Warn& warn);
  // All models on the grid of the first share the solver's grid too, so that fields vary smoothly with them.
  SharedJob read(const Arguments& arguments, const Warn& warn);

  // Throws NotConverged. The request's shot is that of `task`.
  Solved solve(const SharedJob& job, Index task, SolveRequest request);

  // `solves` are those of all tasks, with their fields on the solver's grid. So are the results and
  // `weights`.
  std::vector<Observed> changeBy(const SharedJob& job, const SharedSolves& solves, const Parameters& change,
                                 bool withField, const Observer& observer);
  void addGradient(const SharedJob& job, const SharedSolves& solves, const std::vector<Observed>& weights,
                   Parameters& gradient, const Observer& observer);

 private:
  void examine(Job& job, const Warn& warn);
  void adopt(const SharedJob& job);
  Simulation& simulationAt(double frequency);
  Linearisation linearisationAt(Index frequency, const SharedSolves& solves, const Observer& observer);

  SplitComm comm_;
  // Of the first medium on the present samples.
  ModelGrid samples_;
  GridSettings settings_;
  std::shared_ptr<const GridBasis> basis_;
  SharedJob adopted_;
  Problem problem_;  // a copy of that, which the simulations refer to
  std::map<double, Simulation> simulations_;
};

}  // namespace helmholtz
