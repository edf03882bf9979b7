#include "simulation/common/wording.hpp"

#include <algorithm>
#include <cmath>
#include <cstdio>

namespace helmholtz {

std::string rounded(double value, int digits) {
  char text[32];
  std::snprintf(text, sizeof text, "%.*g", digits, value);
  return text;
}

std::string quantityText(double value, const std::string& unit) {
  constexpr const char* prefixes[] = {"n", "u", "m", "", "k", "M", "G"};
  if (value == 0 || !std::isfinite(value)) return rounded(value) + " " + unit;
  // Ultrasound is measured in mm, and the Earth in m. A map's coordinates differ only in their last digits.
  if (const double size = std::abs(value); unit == "m" && size >= 1e-5 && size < 1e8)
    return size < 1 ? rounded(value * 1e3, 5) + " mm" : rounded(value, size < 1e5 ? 6 : 9) + " m";
  const double thousands = std::clamp(std::floor(std::log10(std::abs(value) * 1.00001) / 3), -3.0, 3.0);
  return rounded(value / std::pow(1000, thousands)) + " " + prefixes[static_cast<int>(thousands) + 3] + unit;
}

std::string bytesText(double bytes) {
  constexpr const char* units[] = {"MiB", "GiB", "TiB", "PiB"};
  int unit = 0;
  for (bytes /= 1 << 20; bytes >= 999.5 && unit < 3; bytes /= 1024) ++unit;
  return rounded(bytes, 3) + " " + units[unit];
}

std::string durationText(double seconds) {
  if (seconds < 99.5) return rounded(seconds, 2) + " s";
  return seconds < 5970 ? rounded(seconds / 60, 2) + " min" : rounded(seconds / 3600, 3) + " h";
}

std::string lengthsText(const double* lengths, int count, const std::string& separator) {
  std::vector<std::string> items(count);
  // Rounding leaves coordinates such as 1e-18 where the user expects 0.
  for (int i = 0; i < count; ++i) items[i] = quantityText(std::abs(lengths[i]) < 1e-12 ? 0 : lengths[i], "m");
  return listText(items, separator);
}

std::string listText(const std::vector<std::string>& items, const std::string& separator) {
  std::string text;
  for (std::size_t i = 0; i < items.size(); ++i) text += (i == 0 ? "" : separator) + items[i];
  return text;
}

}  // namespace helmholtz
