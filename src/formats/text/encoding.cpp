#include "formats/text/encoding.hpp"

#include <iconv.h>

#include <algorithm>
#include <cerrno>
#include <vector>

#include "formats/input_error.hpp"
#include "formats/text/strings.hpp"

namespace helmholtz {
namespace {

// Appends as much as is valid, and takes that from `bytes`. False at a sequence that is no letter.
bool convertInto(std::string& text, void* converter, std::string_view& bytes) {
  constexpr size_t mostGrowth = 3;
  char* from = const_cast<char*>(bytes.data());
  size_t left = bytes.size(), room = mostGrowth * left;
  text.resize(text.size() + room);
  char* to = text.data() + text.size() - room;
  const bool valid = iconv(converter, &from, &left, &to, &room) != static_cast<size_t>(-1) || errno != EILSEQ;
  text.resize(text.size() - room);
  bytes.remove_prefix(bytes.size() - left);
  return valid;
}

}  // namespace

Encoding Encoding::of(std::string_view head) {
  using namespace std::string_view_literals;
  if (startsWith(head, "\xff\xfe\0\0"sv)) return {4, false};
  if (startsWith(head, "\0\0\xfe\xff"sv)) return {4, true};
  if (startsWith(head, "\xff\xfe")) return {2, false};
  if (startsWith(head, "\xfe\xff")) return {2, true};
  if (head.size() >= 4 && (head[0] == 0) != (head[1] == 0) && (head[0] == 0) == (head[2] == 0))
    return {2, head[0] == 0};
  return {};
}

std::string Encoding::name() const {
  return unitBytes == 1 ? "UTF-8" : joined("UTF-", 8 * unitBytes, bigEndian ? "BE" : "LE");
}

TextDecoder::Converter TextDecoder::converterFrom(const std::string& encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding.c_str());
  if (converter == reinterpret_cast<iconv_t>(-1))
    refuse("This system's iconv cannot read ", encoding, ". Install its modules, or save the file as UTF-8.");
  return {converter, iconv_close};
}

TextDecoder::TextDecoder(const std::string& encoding) : own_(converterFrom(encoding)) {}

std::string TextDecoder::decode(std::string_view& bytes) {
  std::string text;
  while (!convertInto(text, own_.get(), bytes)) {
    if (!legacy_) legacy_ = converterFrom("CP1252");
    std::string_view stray = bytes.substr(0, 1);
    if (!convertInto(text, legacy_.get(), stray)) text += '?';
    bytes.remove_prefix(1);
  }
  return text;
}

std::string plainText(std::string text) {
  static const std::vector<std::pair<std::string_view, std::vector<std::string_view>>> spellings = {
      {"", {"\ufeff", "\x1a", "\u200b", "\u200c", "\u200d", "\u200e", "\u200f"}},
      {" ",
       {"\u00a0", "\u202f", "\u3000", "\u2000", "\u2001", "\u2002", "\u2003", "\u2004", "\u2005", "\u2006",
        "\u2007", "\u2008", "\u2009", "\u200a"}},
      {"-", {"\u2212", "\u2010", "\u2011", "\u2012", "\u2013"}},
      {"\"", {"\u201c", "\u201d"}},
      {"'", {"\u2018", "\u2019"}}};
  const auto isPlain = [](char letter) { return (letter & 0x80) == 0 && letter != '\x1a'; };
  if (std::all_of(text.begin(), text.end(), isPlain)) return text;
  for (const auto& [plain, others] : spellings)
    for (const std::string_view other : others) {
      std::string respelt;
      size_t from = 0;
      for (size_t at = 0; (at = text.find(other, from)) != std::string::npos; from = at + other.size())
        respelt.append(text, from, at - from).append(plain);
      if (from > 0) text = respelt.append(text, from);
    }
  return text;
}

}  // namespace helmholtz
