// Text in any encoding as UTF-8, through iconv.
#pragma once

#include <memory>
#include <string>
#include <string_view>

namespace helmholtz {

struct Encoding {
  int unitBytes = 1;
  bool bigEndian = false;

  // By the byte-order mark, or else by the zero bytes that plain letters have in UTF-16.
  static Encoding of(std::string_view head);
  // As iconv calls it.
  std::string name() const;
};

class TextDecoder {
 public:
  // `encoding` is a name that iconv knows.
  explicit TextDecoder(const std::string& encoding);

  // Takes all from `bytes` but a last letter that is cut short. What is no letter of the encoding is read as
  // Windows-1252, since numbers are the same in all legacy code pages.
  std::string decode(std::string_view& bytes);

 private:
  using Converter = std::unique_ptr<void, int (*)(void*)>;
  static Converter converterFrom(const std::string& encoding);

  Converter own_, legacy_{nullptr, nullptr};
};

// With plain spaces, dashes and quotes for typographic ones, and without invisible marks.
std::string plainText(std::string text);

}  // namespace helmholtz
