// The files that a run writes. Nothing here communicates.
#pragma once

#include "app/options/options.hpp"
#include "pictures/pictures.hpp"
#include "simulation/problem/problem.hpp"

namespace helmholtz {

enum class FieldContent { pressure, phase, intensity, heating };

struct Destinations {
  std::vector<std::string> fields;     // as the user wrote them, pictures included
  std::vector<FieldContent> contents;  // of each
  std::vector<std::string> recordings, traces;
  std::optional<std::string> report, convergencePicture, setUpPicture;
  bool amplitudeOnly = false;
  Shown shown = Shown::amplitude;

  // Refuses a file that cannot be written, is named twice, or is one of the inputs.
  void check(const Options& options, const Problem& problem) const;
  // Of files that other programs or systems would take wrongly.
  void warnOfPitfalls(const Problem& problem, const Warn& warn) const;

  // In a survey each name gets the frequency and the shot, where {frequency} and {shot} stand or at its end.
  std::vector<std::string> fieldsOf(const Survey& survey, const Task& task) const;

  // Those that hold all tasks.
  std::vector<std::string> wholeRunFiles() const;
};

// Refuses a name that is no picture's.
std::optional<std::string> pictureOption(const Options& options, const std::string& name);
Destinations readDestinations(const Options& options, const Problem& problem);
// Names a file for what the receivers record, if the user has not.
void nameRecordings(Destinations& to, const Survey& survey);

}  // namespace helmholtz
