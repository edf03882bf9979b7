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
  std::string wisdomFolder = defaultWisdomFolder();  // empty for no cache
  std::string prefix;                                // of the options, for messages

  std::string option(const char* name) const { return "-" + prefix + "pc_pseudodiff_" + name; }
  // The reason for a choice that the user made.
  std::string given(const char* name) const { return option(name) + " says so"; }
};

}  // namespace pseudodiff
