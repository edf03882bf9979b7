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

Index receiverCount(const Recordings& recordings, Index shot) {
  return recordings.byShot.empty() ? sizeOf(recordings.receivers) : sizeOf(recordings.byShot[shot]);
}

std::string recordingsTable(const Recordings& recordings, char separator) {
  std::string text;
  const auto add = [&](const std::string& cell) { (text += cell) += separator; };
  for (const char* title : {"frequency", "shot", "receiver"}) add(title);
  for (int axis = 0; axis < recordings.dimensions; ++axis)
    add(fieldAxisNames[axis == 1 && recordings.secondAxisIsZ ? 2 : axis]);
  for (const char* title : {"real", "imaginary", "amplitude", "phase"}) add(title);
  if (!recordings.names.empty()) add("name");
  text.back() = '\n';
  auto pressure = recordings.pressure.begin();
  for (const double frequency : recordings.frequencies)
    for (Index shot = 0; shot < sizeOf(recordings.shots); ++shot)
      for (Index i = 0; i < receiverCount(recordings, shot); ++i, ++pressure) {
        const Index receiver = recordings.byShot.empty() ? i : recordings.byShot[shot][i];
        add(exactText(frequency));
        add(nameCell(recordings.shots[shot], shot));
        add(std::to_string(receiver));
        for (int axis = 0; axis < recordings.dimensions; ++axis)
          add(exactText(recordings.receivers[receiver][axis]));
        for (const auto part : {realPartOf, imaginaryPartOf, amplitudeOf, phaseOf})
          add(exactText(part(*pressure)));
        if (!recordings.names.empty()) add(nameCell(recordings.names[receiver], receiver));
        text.back() = '\n';
      }
  return text;
}

std::string recordingsArray(const Recordings& recordings) {
  ArrayShape shape{sizeOf(recordings.frequencies), sizeOf(recordings.shots), 0};
  for (Index shot = 0; shot < shape[1]; ++shot)
    shape[2] = std::max(shape[2], receiverCount(recordings, shot));
  std::vector<Complex> values(samplesIn(shape), {NAN, NAN});
  auto next = recordings.pressure.begin();
  for (Index solve = 0; solve < shape[0] * shape[1]; ++solve) {
    const Index count = receiverCount(recordings, solve % shape[1]);
    std::copy_n(next, count, values.begin() + solve * shape[2]);
    next += count;
  }
  return npyHeader(shape, true).append(bytesOf(values.data(), sizeOf(values)));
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
  Index values = 0;
  for (Index shot = 0; shot < sizeOf(recordings.shots); ++shot) values += receiverCount(recordings, shot);
  if (values * sizeOf(recordings.frequencies) != sizeOf(recordings.pressure))
    throw std::logic_error("The recordings are incomplete");
  const std::string extension = extensionOf(path);
  if (extension == ".npy")
    writeWholeFile(path, recordingsArray(recordings));
  else
    writeWholeFile(path, recordingsTable(recordings, extension == ".csv" ? ',' : '\t'));
}

}  // namespace helmholtz
