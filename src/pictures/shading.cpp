#include "pictures/shading.hpp"

#include <algorithm>
#include <cmath>

#include "formats/input_error.hpp"

namespace helmholtz {
namespace {

constexpr double decibelRange = 60;

template <class Stops>
Colour blend(const Stops& stops, double share) {
  const double place = std::clamp(share, 0.0, 1.0) * (sizeOf(stops) - 1);
  const Index below = std::min(static_cast<Index>(place), sizeOf(stops) - 2);
  const Colour &a = stops[below], &b = stops[below + 1];
  const double t = place - below;
  return {a.red + t * (b.red - a.red), a.green + t * (b.green - a.green), a.blue + t * (b.blue - a.blue)};
}

// Halving the level doubles the area of a focus, but multiplies that around a point source by four or more.
double robustLargest(std::vector<double> sizes, double largest) {
  constexpr double outstandingShare = 0.005, singularGrowth = 3.5;
  const auto areaAbove = [&](double level) {
    return std::count_if(sizes.begin(), sizes.end(), [&](double size) { return size > level; });
  };
  if (areaAbove(largest / 4) < singularGrowth * areaAbove(largest / 2)) return largest;
  const auto cut = sizes.end() - 1 - static_cast<Index>(outstandingShare * sizes.size());
  std::nth_element(sizes.begin(), cut, sizes.end());
  return *cut > 0 && *cut < largest / 2 ? *cut : largest;
}

// Bone is light, as in a CT. The darkest grey is not black, which stands for no data.
Colour greyOf(double share) {
  return blend(std::array{Colour{0.16, 0.16, 0.16}, Colour{0.86, 0.86, 0.86}}, share);
}

// From the least to the largest finite value. Values that are all the same lie at its lower end.
template <class Value>
Scale spanOf(const std::vector<const Section*>& sections, std::vector<Value> Section::*values) {
  double least = HUGE_VAL, most = -HUGE_VAL;
  for (const Section* section : sections)
    for (const Value sample : section->*values)
      if (const double value = std::real(sample); std::isfinite(value))
        least = std::min(least, value), most = std::max(most, value);
  if (least > most) return {0, 1, ""};
  return {least, std::max(most, least + 0.01 * std::abs(least) + 1e-300), ""};
}

}  // namespace

Shading::Shading(const std::vector<const Section*>& sections, const PictureStyle& style, bool mayClip)
    : shown_(style.shown), mediumScale_(spanOf(sections, &Section::medium)) {
  if (shown_ == Shown::medium) {
    scale_ = spanOf(sections, &Section::field);
    scale_.label = joined(style.quantity, " (", style.unit, ")");
    return;
  }
  std::vector<double> sizes;
  for (const Section* section : sections)
    for (const Complex sample : section->field)
      if (std::isfinite(std::abs(sample))) sizes.push_back(std::abs(sample));
  const double peak = sizes.empty() ? 0 : *std::max_element(sizes.begin(), sizes.end());
  largest_ = peak > 1e-300 ? peak : 1;
  if (mayClip && peak == largest_ && shown_ != Shown::logAmplitude)
    largest_ = robustLargest(std::move(sizes), peak);
  clipped_ = largest_ < peak;

  const PrefixedUnit unit(style.unit, largest_);
  unitSize_ = unit.size;
  const double top = largest_ / unit.size;
  scale_ = {0, top, unit.label(style.quantity)};
  if (shown_ == Shown::realPart) scale_ = {-top, top, unit.label("Real part")};
  if (shown_ == Shown::logAmplitude)
    scale_ = {-decibelRange, 0,
              joined("dB re ", numberText(top, 4), unit.name.empty() ? "" : " ", unit.name)};
}

double Shading::valueOf(Complex sample) const {
  if (shown_ == Shown::realPart || shown_ == Shown::medium) return sample.real() / unitSize_;
  const double size = std::sqrt(std::norm(sample / largest_));
  return shown_ == Shown::logAmplitude ? std::max(20 * std::log10(size), -decibelRange) : size * scale_.to;
}

Colour Shading::colourOf(double value) const {
  // Lightness rises steadily in the first, and falls to both sides in the second, so both survive grey print.
  static const std::vector<Colour> glow = {{0.01, 0.01, 0.05}, {0.13, 0.06, 0.31}, {0.36, 0.08, 0.46},
                                           {0.58, 0.15, 0.43}, {0.79, 0.25, 0.31}, {0.94, 0.43, 0.14},
                                           {0.99, 0.68, 0.12}, {1.00, 0.98, 0.70}};
  static const std::vector<Colour> blueToRed = {{0.03, 0.19, 0.42}, {0.18, 0.47, 0.72}, {0.60, 0.77, 0.88},
                                                {0.98, 0.98, 0.97}, {0.95, 0.68, 0.55}, {0.78, 0.25, 0.22},
                                                {0.42, 0.02, 0.12}};
  if (std::isnan(value))
    return overlays() || shown_ == Shown::medium ? Colour{0, 0, 0} : Colour{0.5, 0.5, 0.5};
  if (shown_ == Shown::medium) return greyOf(scale_.shareOf(value));
  return blend(shown_ == Shown::realPart ? blueToRed : glow, scale_.shareOf(value));
}

Colour Shading::colourOver(double medium, double value) const {
  constexpr double clearBelow = 0.1, opaqueFrom = 0.4;
  if (std::isnan(medium) || std::isnan(value)) return colourOf(NAN);
  return blend(std::array{greyOf(mediumScale_.shareOf(medium)), colourOf(value)},
               (scale_.shareOf(value) - clearBelow) / (opaqueFrom - clearBelow));
}

Colour Shading::lineColour(double opacity) const {
  return shown_ == Shown::realPart ? Colour{0, 0, 0, opacity} : Colour{1, 1, 1, opacity};
}

void Shading::drawBar(Canvas& canvas, const Rectangle& area) const {
  constexpr int shades = 256;
  const Rectangle bar{area.right() + 18, area.top, 16, area.height};
  std::vector<Pixel> colours(shades);
  for (int i = 0; i < shades; ++i) {
    const double value = scale_.to + (scale_.from - scale_.to) * (i + 0.5) / shades;
    colours[i] = pixelOf(overlays() ? colourOver(mediumScale_.from, value) : colourOf(value));
  }
  canvas.paint(bar, 1, colours);
  canvas.outline(bar, {});
  double widest = 0;
  for (const Tick& tick : ticksOf(scale_, bar.height, 36)) {
    const double y = bar.bottom() - scale_.shareOf(tick.value) * bar.height;
    canvas.stroke({{{bar.right(), y}, {bar.right() + 4, y}}}, {});
    canvas.write(tick.text, {bar.right() + 8, y}, {14, 0});
    widest = std::max(widest, canvas.widthOf(tick.text, {14}));
  }
  canvas.write(scale_.label, {bar.right() + std::min(widest + 24, 68.0), bar.top + bar.height / 2},
               {16, 0.5, true});
  // An arrowhead says that the field goes beyond the scale.
  if (clipped_)
    canvas.stroke({{{bar.left, bar.top}, {bar.left + bar.width / 2, bar.top - 11}, {bar.right(), bar.top}}},
                  {});
}

}  // namespace helmholtz
