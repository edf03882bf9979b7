#include "simulation/model/speed_units.hpp"

#include <map>

#include "formats/text/units.hpp"
#include "simulation/common/wording.hpp"

namespace helmholtz {

std::optional<SpeedUnit> SpeedUnit::named(const std::string& unit) {
  constexpr std::array bases{"m/s", "s/m", "s2/m2"};
  for (int power = 0; power < 3; ++power)
    if (const auto factor = unitFactor(unit, bases[power])) return SpeedUnit{*factor, power};
  return {};
}

std::string fittingSpeedUnits(const Span& numbers) {
  // In m/s, from loose soil to the lower mantle. Most models begin near the speed of water.
  constexpr double slowest = 200, fastest = 14000, usualLeast = 1500;
  constexpr std::array kinds{"", ", as a slowness", ", as a squared slowness"};
  std::multimap<double, std::string> fitting;
  for (const char* name : {"km/s", "ft/s", "cm/s", "mm/s", "s/m", "s/km", "us/ft", "s2/km2", "s2/m2"}) {
    const SpeedUnit unit = SpeedUnit::named(name).value_or(SpeedUnit());
    Span speeds;
    speeds.add(unit(numbers.least)), speeds.add(unit(numbers.most));
    if (speeds.least < slowest || speeds.most > fastest) continue;
    const std::string least = rounded(speeds.least), most = rounded(speeds.most, speeds.most < 1e4 ? 4 : 5);
    fitting.emplace(std::abs(std::log(speeds.least / usualLeast)),
                    pseudodiff::joined("-speed_unit ", name, " gives ", least == most ? "" : least + " to ",
                                       most, " m/s", kinds[unit.slownessPower]));
  }
  std::vector<std::string> items;
  for (const auto& entry : fitting) items.push_back(entry.second);
  return listText(items, "; ");
}

}  // namespace helmholtz
