// The lines of a text file as UTF-8, whatever its encoding and line ends.
#pragma once

#include "formats/readers/byte_source.hpp"
#include "formats/text/encoding.hpp"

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
  // False at the end of the file.
  bool hasText();

  std::unique_ptr<ByteSource> source_;
  Encoding encoding_;
  TextDecoder decoder_;
  std::string window_;  // decoded text, of which `taken_` bytes are used
  size_t taken_ = 0;
  Index offset_ = 0, lines_ = 0;
};

// Enough lines to tell how a file is laid out.
std::vector<Line> firstLines(const std::string& path);

// Whether the first bytes of a file are text that has digits in it.
bool looksLikeText(const std::string& head);

}  // namespace helmholtz
