// The files that a run writes. Nothing here communicates.
#pragma once

#include "pictures/pictures.hpp"
#include "app/survey/survey.hpp"

namespace helmholtz {

struct Destinations {
  std::vector<std::string> fields;  // as the user wrote them, pictures included
  std::vector<std::string> recordings;
  std::optional<std::string> report, convergencePicture;
  bool amplitudeOnly = false;
  Shown shown = Shown::amplitude;

  static Destinations fromOptions(const Model& model, const Survey& survey);

  // Refuses a file that cannot be written, is named twice, or is one of the inputs.
  void check(const Model& model, const Survey& survey) const;

  // In a survey each name gets the frequency and the shot, where {frequency} and {shot} stand or at its end.
  std::vector<std::string> fieldsOf(const Survey& survey, const Task& task) const;

  // Those that hold all tasks.
  std::vector<std::string> wholeRunFiles() const;
};

}  // namespace helmholtz
