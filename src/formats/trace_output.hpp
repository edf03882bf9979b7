// Writes time traces. Nothing here communicates.
#pragma once

#include <array>

#include "formats/box.hpp"

namespace helmholtz {

struct Trace {
  Index shot = 0;
  std::array<double, 3> source{}, receiver{};  // metres; the last of the model's axes is the depth
  std::vector<double> pressure;
};

struct Gather {
  int dimensions = 0;
  double step = 0;            // seconds
  std::vector<Trace> traces;  // by shot, then by receiver

  // Shots, receivers and samples; or traces and samples, where the shots differ in their number of receivers.
  ArrayShape shape() const;
};

// Takes .npy, .sgy and .segy.
void writeGather(const std::string& path, const Gather& gather);

// Refuses, before the solves, what writeGather could not write.
void checkGatherOutput(const std::string& path, double step, Index samples);

}  // namespace helmholtz
