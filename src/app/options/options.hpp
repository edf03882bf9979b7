// A list of options in one of PETSc's databases. Each reader refuses a value that it cannot read.
#pragma once

#include <vector>

#include "formats/text/strings.hpp"
#include "simulation/problem/solver_settings.hpp"

namespace helmholtz {

// Copies share the database, and with it the record of which options have been read.
class Options {
 public:
  // PETSc's global database, which has taken in the command line's `words`.
  static Options global(std::vector<std::string> words);
  // Collective. A private database that holds `words`, such as {"-speed", "1500"}, and nothing else.
  Options(MPI_Comm comm, std::vector<std::string> words);

  MPI_Comm comm() const { return comm_; }
  const OptionsDatabase& database() const { return database_; }
  const std::vector<std::string>& words() const { return words_; }

  // Empty text for an option without a value.
  std::optional<std::string> raw(const std::string& option) const;
  bool has(const std::string& option) const { return raw(option).has_value(); }
  bool hasAnyOf(const std::vector<std::string>& options) const;
  bool flag(const std::string& option) const;
  std::optional<std::string> text(const std::string& option) const;
  // Split at commas. Empty if the option is absent.
  std::vector<std::string> list(const std::string& option) const;
  // The index of the value among `choices`.
  std::optional<int> choice(const std::string& option, const std::vector<std::string>& choices) const;

  std::vector<double> numbers(const std::string& option, const std::string& unit = "") const;
  std::optional<double> number(const std::string& option, const std::string& unit = "") const;
  std::optional<double> positive(const std::string& option, const std::string& unit = "") const;
  std::optional<int> count(const std::string& option) const;

  // Refuses the first of `options` that is given, with "<option> <reason>".
  void refuseAnyOf(const std::vector<std::string>& options, const std::string& reason) const;

  void set(const std::string& option, const std::string& value) const;
  // Those that the words name with -options_file.
  std::vector<std::string> files() const;
  // Of all that are given, in lower case.
  std::vector<std::string> names() const;
  // The names that nothing has read yet, in lower case.
  std::vector<std::string> unread() const;
  std::string allText() const;

 private:
  Options() = default;

  MPI_Comm comm_ = PETSC_COMM_WORLD;
  OptionsDatabase database_;
  std::vector<std::string> words_;
};

// As opposed to a value, which may be a negative number.
bool isOptionName(const std::string& word);

// A finite number in `unit`, from text such as "0.5mm". Nothing if the text is no such number.
std::optional<double> quantityOf(const std::string& text, const std::string& unit);

}  // namespace helmholtz
