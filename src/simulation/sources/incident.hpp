// Plane waves and Gaussian beams, as scattered-field problems.
#pragma once

#include <petscmat.h>

#include <string>

#include "simulation/sources/source_grid.hpp"

namespace helmholtz {

struct IncidentWave {
  Position direction{};   // of any length
  Position focus{};       // where the pressure is `amplitude`
  double waist = 0;       // a beam's radius at 1/e of that pressure; 0 for a plane wave
  Complex amplitude = 1;  // Pa
};

// Throws an InputError that starts with `name` if the wave cannot travel on this grid. `wavenumber` is that
// of the background: the medium that the wave arrives through.
void checkIncidentWave(const IncidentWave& wave, const SourceGrid& grid, Complex wavenumber,
                       const std::string& name);

// An exact solution of the Helmholtz equation in the background.
Complex incidentPressure(const IncidentWave& wave, int dimensions, Complex wavenumber, const Position& at);

// Collective. Adds to `s` the source of the scattered field, and to `incident` what completes that field to
// the total pressure. `helmholtz` is the assembled operator of the given order, whose DMDA has the grid's
// axes in reverse. `gridWavenumber` is what that operator holds for the background.
void addIncidentWave(const SourceGrid& grid, const IncidentWave& wave, Complex wavenumber, Mat helmholtz,
                     int order, Vec s, Vec incident, Complex gridWavenumber);

}  // namespace helmholtz
