#include "simulation/sources/pressure_plane.hpp"

#include <algorithm>

#include "simulation/sources/geometry.hpp"
#include "simulation/sources/point_stencil.hpp"

namespace helmholtz {

namespace {

// Waves across the plane that are shorter than the medium's die out at once. They fade from the source up to
// this multiple of its wavenumber, since a sharp cut would ring past the plane's edge.
constexpr double highestPlaneWavenumber = 2;

// One axis of the plane: its samples, the waves that they hold, and the monopoles that emit those.
struct PlaneAxis {
  std::vector<double> samples{0}, wavenumbers{0}, monopoles{0};
  double weight = 1;  // from the sum over samples to one monopole's strength

  PlaneAxis(Index count, double spacing, double wavenumber, double step) {
    if (count == 1) return;
    // Twice the plane's length, so that the transform's images stay clear of it.
    const double length = static_cast<double>(count) * spacing, resolution = pseudodiff::pi / length;
    const auto waves =
        static_cast<Index>(std::min(highestPlaneWavenumber * wavenumber / resolution, count - 1.0));
    const auto sheet = static_cast<Index>(std::ceil(length / step));
    samples = centred(count, spacing);
    wavenumbers = centred(2 * waves + 1, resolution);
    monopoles = centred(sheet, length / static_cast<double>(sheet));
    weight = spacing / (2 * static_cast<double>(sheet));
  }

  static std::vector<double> centred(Index count, double step) {
    std::vector<double> places(count);
    for (Index i = 0; i < count; ++i)
      places[i] = (static_cast<double>(i) - static_cast<double>(count - 1) / 2) * step;
    return places;
  }
};

// Sums values[from][other] with exp(sign i from to) into result[other][to]. Two such sums transform a plane.
std::vector<Complex> fourierSum(const std::vector<Complex>& values, const std::vector<double>& from,
                                const std::vector<double>& to, double sign) {
  const Index others = sizeOf(values) / sizeOf(from), count = sizeOf(to);
  std::vector<Complex> result(others * count), wave(count);
  for (Index i = 0; i < sizeOf(from); ++i) {
    for (Index k = 0; k < count; ++k) wave[k] = std::polar(1.0, sign * from[i] * to[k]);
    for (Index j = 0; j < others; ++j)
      for (Index k = 0; k < count; ++k) result[j * count + k] += values[i * others + j] * wave[k];
  }
  return result;
}

}  // namespace

// A sheet with the spectrum S sends out (i / 2 kz) S exp(i kz |z|). So sheets at z = 0 and z = -d need
// kz P / sin(kz d) times exp(-i kz d) and -1, which is finite for grazing waves too.
void addPressurePlane(const SourceGrid& grid, const Source& plane, Complex factor, Complex* s) {
  const Complex k = plane.wavenumber;
  const double wavelength = 2 * pseudodiff::pi / k.real();
  const double step = std::min(grid.finestSpacing(), wavelength / 5), depth = std::min(step, wavelength / 8);
  const PressurePlane& measured = *plane.measured;
  const PlaneAxis u(measured.count[0], measured.spacing[0], k.real(), step),
      v(measured.count[1], measured.spacing[1], k.real(), step);
  const std::vector<Complex> spectrum =
      fourierSum(fourierSum(measured.pressure, u.samples, u.wavenumbers, -1), v.samples, v.wavenumbers, -1);
  for (const bool behind : {false, true}) {
    std::vector<Complex> sheet = spectrum;
    auto value = sheet.begin();
    for (const double ku : u.wavenumbers)
      for (const double kv : v.wavenumbers) {
        const Complex kz = std::sqrt(k * k - ku * ku - kv * kv + Complex(0, 1e-12) * std::norm(k));
        const double excess =
            std::clamp((std::hypot(ku, kv) / k.real() - 1) / (highestPlaneWavenumber - 1), 0.0, 1.0);
        *value++ *= std::pow(std::cos(excess * pseudodiff::pi / 2), 2) * kz / std::sin(kz * depth) *
                    (behind ? -1.0 : std::exp(Complex(0, -depth) * kz));
      }
    sheet = fourierSum(fourierSum(sheet, u.wavenumbers, u.monopoles, 1), v.wavenumbers, v.monopoles, 1);
    const Position centre = moved(plane.position, behind ? -depth : 0, unitVector(plane.normal));
    value = sheet.begin();
    for (const double a : u.monopoles)
      for (const double b : v.monopoles)
        PointStencil(grid, moved(moved(centre, a, plane.widthAxis), b, plane.heightAxis))
            .spread(factor * u.weight * v.weight * *value++, s);
  }
}

}  // namespace helmholtz
