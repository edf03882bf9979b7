// The user's choices. What is unset is chosen from the medium.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "pseudodiff/pc.h"
#include "spectral/planning.hpp"

namespace pseudodiff {

struct Settings {
  PCPseudodiffVariant variant = PC_PSEUDODIFF_TUNED;
  PCPseudodiffMethod method = PC_PSEUDODIFF_METHOD_AUTO;
  PCPseudodiffPrecision precision = PC_PSEUDODIFF_AUTO;
  PCPseudodiffTransforms transforms = PC_PSEUDODIFF_FUSED;
  std::optional<int> nodes;
  std::optional<int> layerNodes;
  std::vector<double> shifts;  // none, one, or one per node from the fastest medium to the slowest
  std::optional<double> coarsePpw;
  std::optional<int> coarsePasses;
  std::optional<double> smoothing;
  bool trial = true;
  std::optional<double> factorBytes;
  std::string wisdomFolder = defaultWisdomFolder();  // empty for no cache
  std::string prefix;                                // of the options, for messages

  std::string option(const char* name) const { return "-" + prefix + "pc_pseudodiff_" + name; }
  // The reason for a choice that the user made.
  std::string given(const char* name) const { return option(name) + " says so"; }
  // The option, if any, that only the node sum has.
  const char* nodeSumOption() const {
    return !shifts.empty()                        ? "shift"
           : coarsePpw                            ? "coarse_ppw"
           : coarsePasses                         ? "coarse_passes"
           : smoothing                            ? "smoothing"
           : transforms == PC_PSEUDODIFF_FFTW_MPI ? "transforms"
                                                  : nullptr;
  }
  // Whether another method may take over from one that fails.
  bool leavesMethodOpen() const {
    return variant == PC_PSEUDODIFF_TUNED && method == PC_PSEUDODIFF_METHOD_AUTO && !nodes &&
           nodeSumOption() == nullptr;
  }
};

}  // namespace pseudodiff
