#include "app/options/options_file.hpp"

#include <filesystem>
#include <fstream>

#include "formats/input_error.hpp"
#include "formats/pending_file.hpp"
#include "formats/text/cells.hpp"
#include "formats/text/strings.hpp"

namespace helmholtz {

namespace {

constexpr Index largestOptionsFile = 1 << 20;

bool isFileOfLines(const std::string& path) {
  std::error_code ignored;
  const std::string extension = extensionOf(path);
  return std::filesystem::is_regular_file(path, ignored) && extension != ".yaml" && extension != ".yml";
}

// Whether PETSc finds the same lines in it as we do, and the same comments.
bool isPlainForPetsc(const std::string& path) {
  if (fileSize(path) > largestOptionsFile)
    refuse(path, " is past the limit of 1 MiB for -options_file. Check that it is the right file.");
  std::ifstream file(path);
  LineReader lines(path);
  std::string raw;
  for (Line line; lines.next(line);) {
    std::getline(file, raw);
    if (raw != line.text || (isComment(raw) && trimmed(raw)[0] != '#')) return false;
  }
  return true;
}

}  // namespace

std::vector<std::string> wordsInOptionsFile(const std::string& path) {
  std::vector<std::string> words;
  if (!isFileOfLines(path)) return words;
  LineReader lines(path);
  for (Line line; lines.next(line);) {
    if (isComment(line.text)) continue;
    const std::vector<std::string> cells = splitCells(line.text, ' ');
    if (cells.empty() || cells[0] == "alias") continue;
    if (!startsWith(cells[0], "-") || cells.size() > 2)
      refuse(lines.where(line.number), " has ", excerpt(trimmed(line.text)),
             ". Give one option and its value ",
             "on each line, with no spaces in a list or before a unit, and put # before a remark.");
    words.insert(words.end(), cells.begin(), cells.end());
  }
  return words;
}

std::vector<std::string> withOddFilesSpeltOut(MPI_Comm comm, const std::vector<std::string>& words) {
  std::string list;
  onFirstRank(comm, [&] {
    for (std::size_t i = 0; i < words.size(); ++i) {
      const bool odd = lowerCase(words[i]) == "-options_file" && i + 1 < words.size() &&
                       isFileOfLines(words[i + 1]) && !isPlainForPetsc(words[i + 1]);
      for (const std::string& word : odd ? wordsInOptionsFile(words[++i]) : std::vector{words[i]})
        list += word + '\0';
    }
  });
  broadcast(comm, list);
  std::vector<std::string> spelt;
  for (std::size_t at = 0; at < list.size(); at += spelt.back().size() + 1) spelt.emplace_back(&list[at]);
  return spelt;
}

}  // namespace helmholtz
