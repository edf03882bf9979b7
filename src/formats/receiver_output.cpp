#include "formats/receiver_output.hpp"

#include <charconv>

#include "formats/pending_file.hpp"
#include "formats/text/numbers.hpp"
#include "formats/writers/writers.hpp"

namespace helmholtz {
namespace {

// The shortest text that reads back as the same number.
std::string exactText(double value) {
  std::array<char, 32> digits{};
  const auto style =
      std::abs(value) >= 1 && std::abs(value) < 1e15 ? std::chars_format::fixed : std::chars_format::general;
  return {digits.data(), std::to_chars(digits.begin(), digits.end(), value, style).ptr};
}

// A spreadsheet would run a name such as =1+1 as a formula. An apostrophe before it makes it text.
std::string nameCell(std::string name, Index number) {
  if (name.empty()) return std::to_string(number);
  if (name.find_first_of("=+-@") == 0 && !isNumber(name)) name.insert(0, "'");
  if (name.find_first_of(",; \t\"#") == std::string::npos) return name;
  std::string cell = "\"";
  for (const char letter : name) cell.append(letter == '"' ? 2 : 1, letter);
  return cell + '"';
}

std::string recordingsTable(const Recordings& recordings, char separator) {
  std::string text;
  const auto add = [&](const std::string& cell) { (text += cell) += separator; };
  for (const char* title : {"frequency", "shot", "receiver"}) add(title);
  for (int axis = 0; axis < recordings.dimensions; ++axis) add(fieldAxisNames[axis]);
  for (const char* title : {"real", "imaginary", "amplitude", "phase"}) add(title);
  text.back() = '\n';
  const Index receivers = sizeOf(recordings.receivers), shots = sizeOf(recordings.shots);
  for (Index i = 0; i < sizeOf(recordings.pressure); ++i) {
    const Index receiver = i % receivers, shot = i / receivers % shots;
    const Complex pressure = recordings.pressure[i];
    add(exactText(recordings.frequencies[i / receivers / shots]));
    add(nameCell(recordings.shots[shot], shot));
    add(std::to_string(receiver));
    for (int axis = 0; axis < recordings.dimensions; ++axis)
      add(exactText(recordings.receivers[receiver][axis]));
    for (const auto part : {realPartOf, imaginaryPartOf, amplitudeOf, phaseOf})
      add(exactText(part(pressure)));
    text.back() = '\n';
  }
  return text;
}

}  // namespace

void checkRecordingsOutput(const std::string& path) {
  const std::string extension = extensionOf(path);
  if (extension != ".csv" && extension != ".tsv" && extension != ".txt" && extension != ".npy")
    refuse("Cannot write ", path,
           ": its extension names no format for receivers. Use .csv, .tsv, .txt or .npy.");
  checkWritable(path);
}

void writeRecordings(const std::string& path, const Recordings& recordings) {
  checkRecordingsOutput(path);
  const Shape shape{sizeOf(recordings.frequencies), sizeOf(recordings.shots), sizeOf(recordings.receivers)};
  if (samplesIn(shape) != sizeOf(recordings.pressure))
    throw std::logic_error("The recordings are incomplete");
  const std::string extension = extensionOf(path);
  if (extension == ".npy")
    writeWholeFile(path,
                   npyHeader(shape, true).append(bytesOf(recordings.pressure.data(), samplesIn(shape))));
  else
    writeWholeFile(path, recordingsTable(recordings, extension == ".csv" ? ',' : '\t'));
}

}  // namespace helmholtz
