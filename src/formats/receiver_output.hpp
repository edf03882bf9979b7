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
  std::vector<Complex> pressure;                 // by frequency, shot, and receiver of that shot
  std::vector<std::string> names = {};           // of the receivers; may be empty
  std::vector<std::vector<Index>> byShot = {};   // those that record each shot; empty if all record all
  bool secondAxisIsZ = false;
};

// .csv, .tsv and .txt get one row per value. .npy gets `pressure`, always with three axes, and NaN after the
// receivers of a shot that has fewer than others.
void writeRecordings(const std::string& path, const Recordings& recordings);

// Refuses, before the solve, a path that writeRecordings could not write.
void checkRecordingsOutput(const std::string& path);

}  // namespace helmholtz
