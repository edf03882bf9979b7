// The lines of a text file as UTF-8, whatever its encoding and line ends.
#pragma once

#include "formats/readers/byte_source.hpp"

namespace helmholtz {

struct Line {
  Index number = 0;
  std::string text;  // with typographic spaces, dashes and quotes made plain
};

class LineReader {
 public:
  explicit LineReader(const std::string& path);

  bool next(Line& line);
  // As "grid.txt, line 7".
  std::string where(Index number) const;

 private:
  static constexpr char32_t endOfFile = 0xffffffff;
  char32_t unitAt(Index offset);
  char32_t nextLetter();
  char32_t utf8Letter(char32_t lead);

  std::unique_ptr<ByteSource> source_;
  int unitBytes_ = 1;
  bool bigEndian_ = false;
  std::string window_;
  Index windowStart_ = 0, offset_ = 0, lines_ = 0;
};

// Enough lines to tell how a file is laid out.
std::vector<Line> firstLines(const std::string& path);

// Whether the first bytes of a file are text that has digits in it.
bool looksLikeText(const std::string& head);

}  // namespace helmholtz
