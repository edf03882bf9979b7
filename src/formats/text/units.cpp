#include "formats/text/units.hpp"

#include <map>

#include "formats/text/strings.hpp"
#include "support/numbers.hpp"

namespace helmholtz {
namespace {

std::string unitSpelling(const std::string& unit) {
  static const std::vector<std::pair<std::string, std::string>> rewrites = {
      {"\u00b5", "u"},   {"\u03bc", "u"},    {"\u00b3", "3"},    {"\u00b2", "2"},    {"**", ""},
      {"\u00b0", "deg"}, {"^", ""},          {" s-1", "/s"},     {" m-3", "/m3"},    {" ", ""},
      {"_per_", "/"},    {"_", "/"},         {"meter", "metre"}, {"metres", "m"},    {"metre", "m"},
      {"milli", "m"},    {"centi", "c"},     {"kilo", "k"},      {"microns", "um"},  {"micron", "um"},
      {"micro", "u"},    {"degrees", "deg"}, {"degree", "deg"},  {"radians", "rad"}, {"second", "s"},
      {"sec", "s"},      {"feet", "ft"},     {"foot", "ft"},     {"/cc", "/cm3"}};
  // Only here does letter case matter: mpa and mhz, in any other spelling, are mega.
  if (trimmed(unit) == "mPa" || trimmed(unit) == "mHz") return std::string(trimmed(unit));
  std::string text = lowerCase(unit);
  for (const auto& [from, to] : rewrites)
    for (size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size())
      text.replace(at, from.size(), to);
  return text;
}

struct UnitSize {
  std::string_view base;
  double factor;
};

}  // namespace

std::optional<double> unitFactor(const std::string& from, const std::string& to) {
  constexpr double decibelsPerNeper = 8.685889638065037;
  static const std::map<std::string, UnitSize> units = {{"m", {"m", 1}},
                                                        {"km", {"m", 1e3}},
                                                        {"cm", {"m", 1e-2}},
                                                        {"mm", {"m", 1e-3}},
                                                        {"um", {"m", 1e-6}},
                                                        {"ft", {"m", 0.3048}},
                                                        {"s", {"s", 1}},
                                                        {"ms", {"s", 1e-3}},
                                                        {"us", {"s", 1e-6}},
                                                        {"ns", {"s", 1e-9}},
                                                        {"m/s", {"m/s", 1}},
                                                        {"km/s", {"m/s", 1e3}},
                                                        {"cm/s", {"m/s", 1e-2}},
                                                        {"mm/s", {"m/s", 1e-3}},
                                                        {"mm/us", {"m/s", 1e3}},
                                                        {"ft/s", {"m/s", 0.3048}},
                                                        {"s/m", {"s/m", 1}},
                                                        {"s/km", {"s/m", 1e-3}},
                                                        {"us/ft", {"s/m", 1e-6 / 0.3048}},
                                                        {"us/m", {"s/m", 1e-6}},
                                                        {"s2/m2", {"s2/m2", 1}},
                                                        {"s2/km2", {"s2/m2", 1e-6}},
                                                        {"kg/m3", {"kg/m3", 1}},
                                                        {"g/cm3", {"kg/m3", 1e3}},
                                                        {"db/cm", {"db/cm", 1}},
                                                        {"db/m", {"db/cm", 1e-2}},
                                                        {"db/mm", {"db/cm", 10}},
                                                        {"np/m", {"db/cm", decibelsPerNeper / 100}},
                                                        {"np/cm", {"db/cm", decibelsPerNeper}},
                                                        {"pa", {"pa", 1}},
                                                        {"mPa", {"pa", 1e-3}},
                                                        {"kpa", {"pa", 1e3}},
                                                        {"mpa", {"pa", 1e6}},
                                                        {"hz", {"hz", 1}},
                                                        {"mHz", {"hz", 1e-3}},
                                                        {"khz", {"hz", 1e3}},
                                                        {"mhz", {"hz", 1e6}},
                                                        {"rad/s", {"rad/s", 1}},
                                                        {"pi", {"rad/s", pseudodiff::pi}},
                                                        {"bytes", {"bytes", 1}},
                                                        {"mb", {"bytes", 1e6}},
                                                        {"gb", {"bytes", 1e9}},
                                                        {"mib", {"bytes", 1 << 20}},
                                                        {"gib", {"bytes", 1 << 30}},
                                                        {"rad", {"rad", 1}},
                                                        {"deg", {"rad", pseudodiff::pi / 180}}};
  const std::string given = unitSpelling(from), wanted = unitSpelling(to);
  if (given == wanted) return 1;
  const auto source = units.find(given), target = units.find(wanted);
  if (source == units.end() || target == units.end() || source->second.base != target->second.base) return {};
  return source->second.factor / target->second.factor;
}

}  // namespace helmholtz
