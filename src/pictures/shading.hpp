// How a complex value becomes a number on a scale, and that number a colour.
#pragma once

#include "pictures/frame.hpp"
#include "pictures/pictures.hpp"

namespace helmholtz {

class Shading {
 public:
  // With `mayClip`, a few outstanding samples, as at a point source, do not set the scale.
  Shading(const std::vector<const Section*>& sections, const PictureStyle& style, bool mayClip);

  const Scale& scale() const { return scale_; }
  double valueOf(Complex sample) const;
  Colour colourOf(double value) const;
  bool overlays() const { return shown_ == Shown::overlay; }
  Colour colourOver(double medium, double value) const;
  // A colour that shows against the field.
  Colour lineColour(double opacity) const;
  // To the right of `area`.
  void drawBar(Canvas& canvas, const Rectangle& area) const;

  static constexpr double barMargin = 112;

 private:
  Shown shown_;
  double largest_ = 0, unitSize_ = 1;
  bool clipped_ = false;
  Scale scale_{}, mediumScale_{};
};

}  // namespace helmholtz
