// The incident waves themselves.
#include "simulation/sources/incident.hpp"

#include <algorithm>

#include "formats/input_error.hpp"
#include "simulation/sources/geometry.hpp"

namespace helmholtz {

using pseudodiff::pi;

namespace {

// J0(z) exp(-scale), which stays finite where J0 does not.
Complex scaledBesselJ0(Complex z, double scale) {
  if (z.real() < 0) z = -z;
  Complex term = 1;
  if (std::abs(z) < 14) {
    Complex sum = 1;
    for (int n = 1; n < 40; ++n) sum += term *= z * z / (-4.0 * n * n);
    return sum * std::exp(-scale);
  }
  // Hankel's expansions of the outgoing and the incoming wave.
  const Complex i(0, 1), ratio = i / (8.0 * z);
  Complex outgoing = 1, incoming = 1;
  for (int n = 1; n < 14; ++n) {
    term *= ratio * (-(2.0 * n - 1) * (2.0 * n - 1) / n);
    outgoing += term;
    incoming += n % 2 == 0 ? term : -term;
  }
  const Complex phase = i * (z - pi / 4);
  return (outgoing * std::exp(phase - scale) + incoming * std::exp(-phase - scale)) / std::sqrt(2 * pi * z);
}

// sin(z) / z exp(-scale)
Complex scaledSinc(Complex z, double scale) {
  if (std::abs(z) < 1e-5) return std::exp(-scale);
  const Complex phase = Complex(0, 1) * z;
  return (std::exp(phase - scale) - std::exp(-phase - scale)) / (2.0 * phase);
}

void checkAgainstFaces(const IncidentWave& wave, const SourceAxis& axis, int a, Complex wavenumber,
                       const std::string& name) {
  const double component = unitVector(wave.direction)[a];
  const char letter = "xyz"[a];
  if (std::abs(component) < 1e-9) return;
  if (axis.mirrors(component > 0 ? 0 : 1) && wave.waist == 0)
    refuse(name, ": the wave would enter through a free or rigid face of ", letter,
           ". Make that face absorbing, or turn the wave.");
  const Complex cycles = wavenumber * component * axis.spacing * static_cast<double>(axis.size) / (2 * pi);
  if (axis.periodic() && wave.waist == 0 && std::abs(cycles - std::round(cycles.real())) > 1e-4)
    refuse(name, ": the wave has ", std::abs(cycles.real()), " periods along the periodic axis ", letter,
           ". It needs a whole number and no loss: change its direction or the boundary.");
}

// The way along the wave between its focus and the nearest point of the grid.
double travelToGrid(const IncidentWave& wave, const SourceGrid& grid) {
  const Position direction = unitVector(wave.direction);
  double least = 0, most = 0;
  for (int a = 0; a < grid.dimensions; ++a) {
    const SourceAxis& axis = grid.axes[a];
    const double low = direction[a] * (axis.origin - wave.focus[a]);
    const double high = direction[a] * (axis.coordinate(axis.size - 1) - wave.focus[a]);
    least += std::min(low, high);
    most += std::max(low, high);
  }
  return std::max({least, -most, 0.0});
}

}  // namespace

void checkIncidentWave(const IncidentWave& wave, const SourceGrid& grid, Complex wavenumber,
                       const std::string& name) {
  if (!(lengthOf(wave.direction) > 0))
    refuse(name, ": the direction is zero. Give the way that the wave travels.");
  if (wave.waist != 0 && grid.dimensions == 1)
    refuse(name, ": a beam needs a model of two or three dimensions. Use a plane wave.");
  const double halfWavelength = pi / wavenumber.real();
  if (wave.waist != 0 && !(wave.waist >= halfWavelength * (1 - 1e-9)))
    refuse(name, ": no beam has a waist of ", wave.waist, " m. Give at least half a wavelength, ",
           halfWavelength, " m.");
  const double nepers = wavenumber.imag() * travelToGrid(wave, grid);
  if (wave.waist == 0 && nepers > 20)
    refuse(name,
           ": its amplitude is given at the coordinates' zero, and the loss between there and the model is ",
           nepers, " nepers. Bring the model to that zero with -origin.");
  for (int a = 0; a < grid.dimensions; ++a) checkAgainstFaces(wave, grid.axes[a], a, wavenumber, name);
}

// A beam is a standing spherical or cylindrical wave about a complex point. That is the Gaussian beam near
// its axis, and unlike the paraxial formula it solves the equation everywhere.
Complex incidentPressure(const IncidentWave& wave, int dimensions, Complex wavenumber, const Position& at) {
  const Position offset = displacement(wave.focus, at);
  const double along = dotProduct(offset, unitVector(wave.direction));
  if (wave.waist == 0) return wave.amplitude * std::exp(Complex(0, along) * wavenumber);
  const double range = wavenumber.real() * wave.waist * wave.waist / 2, scale = wavenumber.real() * range;
  const Complex distance = std::sqrt(Complex(dotProduct(offset, offset) - range * range, -2 * along * range));
  const auto standing = dimensions == 2 ? scaledBesselJ0 : scaledSinc;
  return wave.amplitude * standing(wavenumber * distance, scale) /
         standing(wavenumber * Complex(0, range), scale);
}

}  // namespace helmholtz
