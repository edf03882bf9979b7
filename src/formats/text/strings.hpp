// Small helpers for text, which no locale affects.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace helmholtz {

inline bool isBlank(char letter) { return letter == ' ' || (letter >= '\t' && letter <= '\r'); }
inline bool isDigit(char letter) { return letter >= '0' && letter <= '9'; }

inline bool startsWith(std::string_view text, std::string_view start) {
  return text.substr(0, start.size()) == start;
}

inline std::string_view trimmed(std::string_view text) {
  while (!text.empty() && isBlank(text.front())) text.remove_prefix(1);
  while (!text.empty() && isBlank(text.back())) text.remove_suffix(1);
  return text;
}

inline std::string lowerCase(std::string text) {
  for (char& letter : text)
    if (letter >= 'A' && letter <= 'Z') letter += 'a' - 'A';
  return text;
}

inline std::string commaList(const std::vector<std::string>& items) {
  std::string list;
  for (const std::string& item : items) list += (list.empty() ? "" : ", ") + item;
  return list;
}

// A piece of a file that is fit to quote in a message.
inline std::string excerpt(std::string_view text) {
  size_t length = std::min<size_t>(text.size(), 40);
  while (length > 0 && length < text.size() && (text[length] & 0xc0) == 0x80)
    --length;  // whole letters of UTF-8
  std::string shown(text.substr(0, length));
  for (char& letter : shown)
    if (static_cast<unsigned char>(letter) < ' ') letter = ' ';
  return '"' + shown + (length < text.size() ? "...\"" : "\"");
}

}  // namespace helmholtz
