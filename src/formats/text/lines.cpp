#include "formats/text/lines.hpp"

#include <algorithm>

#include "formats/input_error.hpp"
#include "formats/text/strings.hpp"

namespace helmholtz {
namespace {

constexpr size_t longestLine = 1 << 24;

struct Encoding {
  int unitBytes;
  bool bigEndian;
};

// By the byte-order mark, or else by the zero bytes that plain letters have in UTF-16.
Encoding encodingOf(const std::string& head) {
  using namespace std::string_view_literals;
  if (startsWith(head, "\xff\xfe\0\0"sv)) return {4, false};
  if (startsWith(head, "\0\0\xfe\xff"sv)) return {4, true};
  if (startsWith(head, "\xff\xfe")) return {2, false};
  if (startsWith(head, "\xfe\xff")) return {2, true};
  if (head.size() >= 4 && (head[0] == 0) != (head[1] == 0) && (head[0] == 0) == (head[2] == 0))
    return {2, head[0] == 0};
  return {1, false};
}

bool isControl(char32_t letter) {
  constexpr char32_t dosEndOfFile = 0x1a;
  return letter < ' ' && !isBlank(static_cast<char>(letter)) && letter != dosEndOfFile;
}

// What word processors and spreadsheets put in place of plain letters. Null for any other letter.
const char* plainSpelling(char32_t letter) {
  if (letter == 0xfeff || letter == 0x1a || (letter >= 0x200b && letter <= 0x200f)) return "";
  if (letter == 0xa0 || letter == 0x202f || letter == 0x3000 || (letter >= 0x2000 && letter <= 0x200a))
    return " ";
  if (letter == 0x2212 || (letter >= 0x2010 && letter <= 0x2013)) return "-";
  if (letter == 0x201c || letter == 0x201d) return "\"";
  return letter == 0x2018 || letter == 0x2019 ? "'" : nullptr;
}

void appendLetter(std::string& text, char32_t letter) {
  if (const char* plain = plainSpelling(letter)) {
    text += plain;
  } else if (letter < 0x80) {
    text += static_cast<char>(letter);
  } else {
    const int following = letter < 0x800 ? 1 : letter < 0x10000 ? 2 : 3;
    text += static_cast<char>((0xff80 >> following) | (letter >> 6 * following));
    for (int i = following - 1; i >= 0; --i) text += static_cast<char>(0x80 | ((letter >> 6 * i) & 0x3f));
  }
}

// Windows-1252 differs from Latin-1 in its quotes and dashes.
char32_t legacyLetter(char32_t byte) {
  constexpr std::u32string_view from0x91 = U"\u2018\u2019\u201c\u201d\u2022\u2013\u2014";
  return byte >= 0x91 && byte < 0x91 + from0x91.size() ? from0x91[byte - 0x91] : byte;
}

}  // namespace

LineReader::LineReader(const std::string& path) : source_(openBytes(path)) {
  const std::string head = source_->head(4);
  if (head == "PK\3\4" || head == "\xd0\xcf\x11\xe0")
    refuse(path, " is a workbook or an archive. Save it as CSV.");
  const Encoding encoding = encodingOf(head);
  unitBytes_ = encoding.unitBytes;
  bigEndian_ = encoding.bigEndian;
}

std::string LineReader::where(Index number) const { return joined(source_->name(), ", line ", number); }

char32_t LineReader::unitAt(Index offset) {
  if (offset < windowStart_ || offset + unitBytes_ > windowStart_ + sizeOf(window_)) {
    window_.resize(1 << 12);
    window_.resize(source_->readUpTo(offset, sizeOf(window_), window_.data()));
    windowStart_ = offset;
    if (window_.empty()) return endOfFile;
    if (sizeOf(window_) < unitBytes_) refuseAsDamaged(source_->name(), "it ends within a letter");
  }
  char32_t unit = 0;
  for (int i = 0; i < unitBytes_; ++i)
    unit = unit << 8 |
           static_cast<unsigned char>(window_[offset - windowStart_ + (bigEndian_ ? i : unitBytes_ - 1 - i)]);
  return unit;
}

// A byte that begins no UTF-8 letter is from a legacy code page. Numbers read the same in all of them.
char32_t LineReader::utf8Letter(char32_t lead) {
  if (lead < 0xc2 || lead > 0xf4) return legacyLetter(lead);
  const int following = lead < 0xe0 ? 1 : lead < 0xf0 ? 2 : 3;
  char32_t letter = lead & (0x3f >> following);
  for (int i = 0; i < following; ++i) {
    const char32_t byte = unitAt(offset_ + i);
    if ((byte & 0xc0) != 0x80) return lead;
    letter = letter << 6 | (byte & 0x3f);
  }
  offset_ += following;
  return letter;
}

char32_t LineReader::nextLetter() {
  const char32_t unit = unitAt(offset_);
  if (unit == endOfFile) return unit;
  offset_ += unitBytes_;
  if (unitBytes_ == 1) return unit < 0x80 ? unit : utf8Letter(unit);
  if (unit >> 10 != 0xd800 >> 10) return unit;
  const char32_t low = unitAt(offset_);
  offset_ += unitBytes_;
  return 0x10000 + ((unit & 0x3ff) << 10 | (low & 0x3ff));
}

bool LineReader::next(Line& line) {
  if (unitAt(offset_) == endOfFile) return false;
  line.number = ++lines_;
  line.text.clear();
  for (char32_t letter = nextLetter(); letter != '\n' && letter != endOfFile; letter = nextLetter()) {
    if (letter == '\r') {
      if (unitAt(offset_) == '\n') offset_ += unitBytes_;
      break;
    }
    if (isControl(letter))
      refuse(where(lines_), " has bytes that are not text. Check the file's format and extension.");
    if (line.text.size() >= longestLine)
      refuse(where(lines_), " is past the limit of 16 MiB for a line. Break it into rows.");
    appendLetter(line.text, letter);
  }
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
  const Encoding encoding = encodingOf(head);
  Index units = 0, plain = 0, digits = 0, breaks = 0;
  for (size_t at = 0; at + encoding.unitBytes <= head.size(); at += encoding.unitBytes, ++units) {
    const std::string_view unit = std::string_view(head).substr(at, encoding.unitBytes);
    const char letter = encoding.bigEndian ? unit.back() : unit.front();
    if (std::count(unit.begin(), unit.end(), '\0') < encoding.unitBytes - 1) continue;
    if (isControl(static_cast<unsigned char>(letter))) return false;
    plain += static_cast<unsigned char>(letter) < 0x80 ? 1 : 0;
    digits += isDigit(letter) ? 1 : 0;
    breaks += isBlank(letter) || letter == ',' || letter == ';' ? 1 : 0;
  }
  return digits > 0 && breaks > 0 && plain > 0.8 * units;
}

}  // namespace helmholtz
