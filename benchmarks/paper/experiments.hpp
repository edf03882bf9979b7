// The paper's experiments. Each prints lines of a name and a number, which reproduce.py collects.
#pragma once

#include <string>

#include "simulation/paper/examples.hpp"
#include "support/handles.hpp"

namespace helmholtz {

// One of the examples with its preconditioner as published, both from the options.
struct PaperProblem {
  PaperProblem();

  PaperGrid grid;
  PaperDisc disc;
  pseudodiff::OwnedDM da;
  pseudodiff::OwnedMat matrix;
  pseudodiff::OwnedVec rightHandSide;
  pseudodiff::OwnedPC preconditioner;  // the identity for -nodes 0
  bool preconditioned = true;
};

// Empty if it is not given.
std::string textOption(const char* name);
void printResult(const char* name, double value);

void largestEigenvalue(const PaperProblem& problem);
void smallestEigenvalue(const PaperProblem& problem);
void residualHistory(const PaperProblem& problem);
void evaluationTime(const PaperProblem& problem);
void interpolationError(const PaperProblem& problem);

}  // namespace helmholtz
