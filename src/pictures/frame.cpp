#include "pictures/frame.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <iomanip>

#include "formats/input_error.hpp"

namespace helmholtz {
namespace {

constexpr double acrossPitch = 70, upPitch = 40, tickLength = 5;

// The least of 1, 2 and 5 times a power of ten that is not below `least`.
double roundStep(double least) {
  const double power = std::pow(10, std::floor(std::log10(least)));
  for (const double multiple : {1, 2, 5})
    if (multiple * power >= least) return multiple * power;
  return 10 * power;
}

std::string powerOfTenText(long exponent) {
  static constexpr std::array<const char*, 10> raised = {"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
  if (exponent == 0) return "1";
  std::string text = "10";
  for (const char digit : std::to_string(exponent)) text += digit == '-' ? "⁻" : raised[digit - '0'];
  return text;
}

}  // namespace

std::string numberText(double value, int digits) {
  return joined(value < 0 ? "−" : "", std::setprecision(digits), std::abs(value));
}

std::vector<Tick> ticksOf(const Scale& scale, double length, double pitch) {
  const auto [low, high] = std::minmax(scale.from, scale.to);
  double step = roundStep((high - low) / std::max(length / pitch, 2.0));
  // Fewer than three ticks give no scale.
  if (std::floor(high / step) - std::ceil(low / step) < 2) step = roundStep(0.39 * step);
  if (scale.ticks != Scale::decimal) step = std::max(step, 1.0);
  std::vector<Tick> ticks;
  const double first = std::ceil(low / step - 1e-9), count = std::floor(high / step + 1e-9) - first + 1;
  for (int i = 0; i < count; ++i) {
    const double value = (first + i) * step;
    ticks.push_back({value, scale.ticks == Scale::powersOfTen ? powerOfTenText(std::lround(value))
                                                              : numberText(value, 9)});
  }
  return ticks;
}

PrefixedUnit::PrefixedUnit(const std::string& unit, double largest) : name(unit) {
  static constexpr std::array<const char*, 8> prefixes = {"p", "n", "µ", "m", "", "k", "M", "G"};
  constexpr int plain = 4;
  if (!(largest > 0)) return;
  // 1200 kPa reads better than 1.2 MPa, and has finer ticks in as many digits.
  const int thousands = static_cast<int>(std::floor(std::log10(largest / 2) / 3));
  if (!unit.empty() && thousands >= -plain && thousands + plain < static_cast<int>(prefixes.size())) {
    name = prefixes[thousands + plain] + unit;
  } else if (thousands != 0 && thousands != -1) {
    name = powerOfTenText(3L * thousands) + (unit.empty() ? "" : " " + unit);
  } else {
    return;
  }
  size = std::pow(1e3, thousands);
}

std::string PrefixedUnit::label(const std::string& quantity) const {
  return name.empty() ? quantity : quantity + " (" + name + ")";
}

void PlotFrame::drawAxes(Canvas& canvas) const {
  canvas.outline(area, {});
  for (const Tick& tick : ticksOf(across, area.width, acrossPitch)) {
    const double x = spotOf(tick.value, 0).x;
    canvas.stroke({{{x, area.bottom()}, {x, area.bottom() + tickLength}}}, {});
    canvas.write(tick.text, {x, area.bottom() + 17}, {14});
  }
  double widest = 0;
  for (const Tick& tick : ticksOf(up, area.height, upPitch)) {
    const double y = spotOf(0, tick.value).y;
    canvas.stroke({{{area.left - tickLength, y}, {area.left, y}}}, {});
    canvas.write(tick.text, {area.left - 9, y}, {14, 1});
    widest = std::max(widest, canvas.widthOf(tick.text, {14}));
  }
  canvas.write(across.label, {area.left + area.width / 2, area.bottom() + 41}, {16});
  canvas.write(up.label, {area.left - std::min(widest + 26, leftMargin - 11), area.top + area.height / 2},
               {16, 0.5, true});
}

void PlotFrame::drawGrid(Canvas& canvas) const {
  std::vector<Polyline> lines;
  for (const Tick& tick : ticksOf(across, area.width, acrossPitch))
    lines.push_back({spotOf(tick.value, up.from), spotOf(tick.value, up.to)});
  for (const Tick& tick : ticksOf(up, area.height, upPitch))
    lines.push_back({spotOf(across.from, tick.value), spotOf(across.to, tick.value)});
  canvas.stroke(lines, {{0, 0, 0, 0.1}});
}

void drawTitle(Canvas& canvas, const std::string& title, const Rectangle& area) {
  Lettering lettering{20};
  const double centre = area.left + area.width / 2;
  const double room = 2 * std::min(centre, canvas.width() - centre) - 20;
  lettering.size *= std::min(1.0, room / std::max(canvas.widthOf(title, lettering), 1.0));
  canvas.write(title, {centre, titleMargin / 2}, lettering);
}

}  // namespace helmholtz
