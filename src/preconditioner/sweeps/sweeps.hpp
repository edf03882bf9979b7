// Sweeps along each axis in turn, each on the residual that the others have left.
#pragma once

#include <memory>

#include "preconditioner/method.hpp"
#include "tuning/plan.hpp"

namespace pseudodiff {

// Collective. Replaces `method`, and keeps its FFTW plans if it has the same ones. `product` is the operator;
// if it is empty, the medium's own model of it serves. Returns whether the sweeps are stable.
bool setUpSweeps(std::unique_ptr<Method>& method, const Medium& medium, const Plan& plan,
                 const TrueOperator& product);

}  // namespace pseudodiff
