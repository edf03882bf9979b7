#include "formats/readers/sample_type.hpp"

#include <segyio/segy.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstring>

namespace helmholtz {
namespace {

struct HalfFloat {
  std::uint16_t bits;
  explicit operator double() const {
    const int exponent = (bits >> 10) & 31, fraction = bits & 1023;
    double size = exponent == 0 ? std::ldexp(fraction, -24) : std::ldexp(fraction + 1024, exponent - 25);
    if (exponent == 31) size = fraction == 0 ? INFINITY : NAN;
    return (bits >> 15) != 0 ? -size : size;
  }
};

struct IbmFloat {
  std::uint32_t bits;
  explicit operator double() const {
    float value = 0;
    const std::uint32_t bigEndian = __builtin_bswap32(bits);
    std::memcpy(&value, &bigEndian, sizeof value);
    segy_to_native(SEGY_IBM_FLOAT_4_BYTE, 1, &value);
    return value;
  }
};

template <bool isSigned>
struct ThreeBytes {
  std::array<std::uint8_t, 3> bytes;
  explicit operator double() const {
    const int value = bytes[0] | bytes[1] << 8 | bytes[2] << 16;
    return isSigned && value >= 1 << 23 ? value - (1 << 24) : value;
  }
};

using Decoder = void (*)(const char* stored, Index count, int stride, bool swap, double* values);

template <class Number>
void decodeAs(const char* stored, Index count, int stride, bool swap, double* values) {
  for (Index i = 0; i < count; ++i, stored += stride) {
    Number number;
    if (swap)
      std::reverse_copy(stored, stored + sizeof number, reinterpret_cast<char*>(&number));
    else
      std::memcpy(&number, stored, sizeof number);
    values[i] = static_cast<double>(number);
  }
}

template <class... Numbers>
Decoder decoderOfSize(int bytes) {
  Decoder found = nullptr;
  ((found = bytes == sizeof(Numbers) ? decodeAs<Numbers> : found), ...);
  return found;
}

Decoder decoderOf(const SampleType& type) {
  switch (type.kind) {
    case SampleType::integer:
      return decoderOfSize<std::int8_t, std::int16_t, ThreeBytes<true>, std::int32_t, std::int64_t>(
          type.bytes);
    case SampleType::natural:
      return decoderOfSize<std::uint8_t, std::uint16_t, ThreeBytes<false>, std::uint32_t, std::uint64_t>(
          type.bytes);
    case SampleType::real:
      return decoderOfSize<HalfFloat, float, double, long double>(type.bytes);
    case SampleType::complex:
      return type.bytes % 2 == 0 ? decoderOfSize<float, double, long double>(type.bytes / 2) : nullptr;
    case SampleType::ibm:
      return decoderOfSize<IbmFloat>(type.bytes);
  }
  return nullptr;
}

}  // namespace

bool SampleType::supported() const { return decoderOf(*this) != nullptr; }

std::string SampleType::name() const {
  const std::string family = kind == integer   ? "int"
                             : kind == natural ? "uint"
                             : kind == real    ? "float"
                             : kind == complex ? "complex"
                                               : "IBM float";
  return (bigEndian && bytes > 1 ? "big-endian " : "") + family + std::to_string(8 * bytes);
}

void SampleType::decode(const char* stored, Index count, SamplePart part, double* values) const {
  decoderOf (*this)(stored + (part == SamplePart::imaginary ? bytes / 2 : 0), count, bytes, bigEndian,
                    values);
}

double SampleType::decodeOne(const char* stored) const {
  double value = 0;
  decode(stored, 1, SamplePart::real, &value);
  return value;
}

double plausibleShare(const std::vector<double>& values) {
  const auto plausible = [](double value) {
    return value == 0 || std::isnan(value) || (std::abs(value) > 1e-9 && std::abs(value) < 1e9);
  };
  return static_cast<double>(std::count_if(values.begin(), values.end(), plausible)) / values.size();
}

double intendedValue(float value) {
  std::array<char, 32> digits{};
  double intended = value;
  std::from_chars(digits.begin(), std::to_chars(digits.begin(), digits.end(), value).ptr, intended);
  return intended;
}

}  // namespace helmholtz
