// Writes what the receivers recorded. Nothing here communicates.
#pragma once

#include <array>

#include "formats/box.hpp"

namespace helmholtz {

struct Recordings {
  int dimensions = 0;
  std::vector<double> frequencies;               // Hz
  std::vector<std::string> shots;                // their names
  std::vector<std::array<double, 3>> receivers;  // metres
  std::vector<Complex> pressure;                 // [frequency][shot][receiver]
};

// .csv, .tsv and .txt get one row per value. .npy gets `pressure`, always with three axes.
void writeRecordings(const std::string& path, const Recordings& recordings);

// Refuses, before the solve, a path that writeRecordings could not write.
void checkRecordingsOutput(const std::string& path);

}  // namespace helmholtz
