#include "formats/text/lines.hpp"

#include <algorithm>

#include "formats/input_error.hpp"
#include "formats/text/strings.hpp"

namespace helmholtz {
namespace {

constexpr size_t longestLine = 1 << 24;

bool isControl(char letter) {
  constexpr char dosEndOfFile = 0x1a;
  return static_cast<unsigned char>(letter) < ' ' && !isBlank(letter) && letter != dosEndOfFile;
}

}  // namespace

LineReader::LineReader(const std::string& path)
    : source_(openBytes(path)), encoding_(Encoding::of(source_->head(4))), decoder_(encoding_.name()) {
  const std::string head = source_->head(4);
  if (head == "PK\3\4" || head == "\xd0\xcf\x11\xe0")
    refuse(path, " is a workbook or an archive. Save it as CSV.");
}

std::string LineReader::where(Index number) const { return joined(source_->name(), ", line ", number); }

bool LineReader::hasText() {
  if (taken_ < window_.size()) return true;
  std::string bytes(1 << 12, '\0');
  bytes.resize(source_->readUpTo(offset_, sizeOf(bytes), bytes.data()));
  std::string_view rest = bytes;
  window_ = decoder_.decode(rest);
  taken_ = 0;
  if (window_.empty() && !rest.empty()) {
    if (encoding_.unitBytes > 1) refuseAsDamaged(source_->name(), "it ends within a letter");
    window_ = TextDecoder("ISO-8859-1").decode(rest);
  }
  offset_ += sizeOf(bytes) - sizeOf(rest);
  return !window_.empty();
}

bool LineReader::next(Line& line) {
  if (!hasText()) return false;
  line.number = ++lines_;
  line.text.clear();
  while (hasText()) {
    const char letter = window_[taken_++];
    if (letter == '\r' && hasText() && window_[taken_] == '\n') ++taken_;
    if (letter == '\r' || letter == '\n') break;
    if (isControl(letter))
      refuse(where(lines_), " has bytes that are not text. Check the file's format and extension.");
    if (line.text.size() >= longestLine)
      refuse(where(lines_), " is past the limit of 16 MiB for a line. Break it into rows.");
    line.text += letter;
  }
  line.text = plainText(std::move(line.text));
  return true;
}

std::vector<Line> firstLines(const std::string& path) {
  LineReader reader(path);
  std::vector<Line> lines;
  size_t bytes = 0;
  for (Line line; lines.size() < 500 && bytes < (1 << 20) && reader.next(line); bytes += line.text.size())
    if (!trimmed(line.text).empty()) lines.push_back(line);
  return lines;
}

bool looksLikeText(const std::string& head) {
  const Encoding encoding = Encoding::of(head);
  Index units = 0, plain = 0, digits = 0, breaks = 0;
  for (size_t at = 0; at + encoding.unitBytes <= head.size(); at += encoding.unitBytes, ++units) {
    const std::string_view unit = std::string_view(head).substr(at, encoding.unitBytes);
    const char letter = encoding.bigEndian ? unit.back() : unit.front();
    if (std::count(unit.begin(), unit.end(), '\0') < encoding.unitBytes - 1) continue;
    if (isControl(letter)) return false;
    plain += static_cast<unsigned char>(letter) < 0x80 ? 1 : 0;
    digits += isDigit(letter) ? 1 : 0;
    breaks += isBlank(letter) || letter == ',' || letter == ';' ? 1 : 0;
  }
  return digits > 0 && breaks > 0 && plain > 0.8 * units;
}

}  // namespace helmholtz
