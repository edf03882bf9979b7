#include "medium/mesh/positions_file.hpp"

#include <algorithm>
#include <cerrno>
#include <charconv>
#include <cmath>
#include <cstdio>
#include <cstring>
#include <memory>
#include <numeric>
#include <string_view>

#include "grid/fetch.hpp"
#include "support/broadcast.hpp"

namespace pseudodiff {

namespace {

// On the first rank alone. Its text follows the file's name.
struct BadPositions : std::runtime_error {
  template <class... Parts>
  explicit BadPositions(const Parts&... parts) : runtime_error(joined(parts...)) {}
};

std::string contentsOf(const std::string& path) {
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.c_str(), "rb"), std::fclose);
  std::string contents;
  std::array<char, BUFSIZ> piece{};
  while (file != nullptr && std::feof(file.get()) == 0 && std::ferror(file.get()) == 0)
    contents.append(piece.data(), std::fread(piece.data(), 1, piece.size(), file.get()));
  if (file == nullptr || std::ferror(file.get()) != 0)
    throw BadPositions("cannot be read: ", std::strerror(errno),
                       ". Check its path, as the first rank sees it.");
  return contents;
}

std::uint64_t bigEndianOf(std::string_view bytes) {
  std::uint64_t number = 0;
  for (const char byte : bytes) number = number << 8U | static_cast<unsigned char>(byte);
  return number;
}

// The real parts of a binary Vec, which a PETSc with other indices or scalars may have written.
std::optional<std::vector<double>> entriesOfVec(std::string_view bytes) {
  for (const size_t indexSize : {4, 8}) {
    if (bytes.size() < 2 * indexSize || bigEndianOf(bytes.substr(0, indexSize)) != VEC_FILE_CLASSID) continue;
    const std::uint64_t count = bigEndianOf(bytes.substr(indexSize, indexSize));
    bytes.remove_prefix(2 * indexSize);
    const size_t entrySize = count > 0 && bytes.size() % count == 0 ? bytes.size() / count : 0;
    if (entrySize != sizeof(double) && entrySize != sizeof(Complex))
      throw BadPositions("starts a Vec of ", count, " entries, but ", bytes.size(),
                         " bytes follow. Write one whole Vec in double precision.");
    std::vector<double> entries(count);
    for (size_t i = 0; i < count; ++i) {
      const std::uint64_t bits = bigEndianOf(bytes.substr(i * entrySize, sizeof bits));
      std::memcpy(&entries[i], &bits, sizeof bits);
    }
    return entries;
  }
  return std::nullopt;
}

std::vector<Position> positionsOfVec(const std::vector<double>& entries, Index rows, bool hasPairs) {
  for (const Index dimension : {3, 2, 1}) {
    const Index count = sizeOf(entries) / dimension;
    if (sizeOf(entries) % dimension != 0 || (count != rows && !(hasPairs && 2 * count == rows))) continue;
    std::vector<Position> points(count);
    for (Index i = 0; i < sizeOf(entries); ++i) points[i / dimension][i % dimension] = entries[i];
    return points;
  }
  throw BadPositions("holds a Vec of ", entries.size(), " entries for ", rows,
                     " rows. Give x, y[, z] of the first row, then those of the second, and so on.");
}

// Also with a plus sign, or with Fortran's D before the exponent.
std::optional<double> numberOfWord(std::string_view word) {
  std::string text(word.substr(word.front() == '+' ? 1 : 0));
  std::replace_if(
      text.begin(), text.end(), [](char letter) { return letter == 'D' || letter == 'd'; }, 'e');
  double number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return number;
}

std::vector<std::string_view> wordsOfLine(std::string_view line) {
  constexpr std::string_view separators = " \t,;\"";
  line = line.substr(0, line.find_first_of("#%"));
  std::vector<std::string_view> words;
  for (size_t start = 0; (start = line.find_first_not_of(separators, start)) != std::string_view::npos;)
    start += words.emplace_back(line.substr(start, line.find_first_of(separators, start) - start)).size();
  return words;
}

std::string_view takeLine(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find_first_of("\r\n"));
  text.remove_prefix(line.size());
  text.remove_prefix(text.substr(0, 2) == "\r\n" ? 2 : std::min<size_t>(text.size(), 1));
  return line;
}

std::vector<Position> positionsOfText(std::string_view text) {
  constexpr std::string_view byteOrderMark = "\xEF\xBB\xBF";
  constexpr size_t mostLettersQuoted = 30;
  if (text.find('\0') != std::string_view::npos)
    throw BadPositions(
        "is neither plain text nor a Vec in PETSc's binary format. Save it as ASCII or UTF-8, "
        "with a position on each line.");
  if (text.substr(0, byteOrderMark.size()) == byteOrderMark) text.remove_prefix(byteOrderMark.size());
  std::vector<Position> points;
  size_t dimension = 0;
  for (Index line = 1; !text.empty(); ++line) {
    const std::vector<std::string_view> words = wordsOfLine(takeLine(text));
    if (words.empty() || (points.empty() && !numberOfWord(words[0]))) continue;  // a header
    if (points.empty()) dimension = words.size();
    if (words.size() > 3)
      throw BadPositions("has ", words.size(), " columns on line ", line,
                         ". Give only x, y[, z], with decimal points, and no number of a node.");
    if (words.size() != dimension)
      throw BadPositions("changes from ", dimension, " to ", words.size(), " columns on line ", line,
                         ". Give x, y[, z] on every line, and start any other with #.");
    Position& point = points.emplace_back();
    for (size_t axis = 0; axis < dimension; ++axis) {
      point[axis] = numberOfWord(words[axis]).value_or(NAN);
      if (!std::isfinite(point[axis]))
        throw BadPositions("has \"", words[axis].substr(0, mostLettersQuoted), "\" on line ", line,
                           ". Put a finite number there.");
    }
  }
  return points;
}

std::vector<Position> allPositionsIn(const std::string& path, Index rows, bool hasPairs) {
  const std::string contents = contentsOf(path);
  if (const auto entries = entriesOfVec(contents)) return positionsOfVec(*entries, rows, hasPairs);
  std::vector<Position> points = positionsOfText(contents);
  // Two or three rows for each are pairs, or are refused as a field's components.
  const Index count = sizeOf(points);
  if (count != rows && 2 * count != rows && 3 * count != rows)
    throw BadPositions("holds ", count, " positions for ", rows,
                       " rows. Give a line of x, y[, z] for each row", hasPairs ? " or each pair" : "",
                       ", in their order, and none for a node that has no row.");
  return points;
}

}  // namespace

Positions positionsInFile(const std::string& path, const std::string& option, const AssembledMatrix& host,
                          bool hasPairs) {
  MPI_Comm comm = host.comm();
  int rank = 0;
  checkMpi(MPI_Comm_rank(comm, &rank));
  Positions positions{{}, path.c_str()};
  std::string fault;
  try {
    if (rank == 0) positions.points = allPositionsIn(path, host.size(), hasPairs);
  } catch (const BadPositions& bad) {
    fault = bad.what();
  } catch (const std::bad_alloc&) {
    fault = "does not fit in the memory. Check that it is the file of positions.";
  }
  broadcast(comm, fault);
  require(fault.empty(), PETSC_ERR_FILE_UNEXPECTED, "The file ", path, " of ", option, " ", fault);
  if (onAnyRank(comm, sizeOf(positions.points) == host.size())) {
    std::vector<PetscInt> own(host.localSize());
    std::iota(own.begin(), own.end(), host.firstRow());
    positions.points = fetchEntries(comm, positions.points, own);
  }
  return positions;
}

}  // namespace pseudodiff
