// Numbers as people write them: with a decimal point or comma, and perhaps with marks between thousands.
#pragma once

#include <functional>
#include <string>
#include <string_view>

namespace helmholtz {

bool isNumber(std::string_view cell);

// `where` begins the message.
[[noreturn]] void refuseAsNoNumber(const std::string& where, std::string_view cell);

// 1,500 and 1.500 mean nothing by themselves, so a file's other numbers decide.
class NumberReader {
 public:
  explicit NumberReader(char separator) : separator_(separator) {}

  // Call this for all cells before the first value(). Returns whether the cell is a number.
  bool observe(std::string_view cell);
  // Refuses a cell that is no number or stays ambiguous.
  double value(std::string_view cell, const std::function<std::string()>& where) const;

 private:
  char separator_;
  bool seenPoint_ = false, seenComma_ = false;
};

}  // namespace helmholtz
