// How a number is stored in a file.
#pragma once

#include <optional>
#include <string>

#include "formats/box.hpp"

namespace helmholtz {

static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "The file formats assume a little-endian machine");

enum class SamplePart { real, imaginary };

struct SampleType {
  // NumPy's letters, and one for IBM's floats.
  enum Kind : char { integer = 'i', natural = 'u', real = 'f', complex = 'c', ibm = 'm' };

  Kind kind = real;
  int bytes = 4;
  bool bigEndian = false;

  bool supported() const;
  // Such as "float32" or "big-endian int16".
  std::string name() const;
  void decode(const char* stored, Index count, SamplePart part, double* values) const;
  double decodeOne(const char* stored) const;
};

// The share of samples that are zero or of a size that a medium's property can have. It tells a right guess
// at a type or byte order from a wrong one.
double plausibleShare(const std::vector<double>& values);

// The shortest decimal that rounds to `value`, so that a stored 0.3f is taken as 0.3.
double intendedValue(float value);

}  // namespace helmholtz
