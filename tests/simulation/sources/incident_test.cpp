#include "simulation/sources/incident.hpp"

#include "grids.hpp"

using namespace helmholtz;

TEST_CASE("A beam solves the Helmholtz equation, however narrow") {
  const int dimensions = GENERATE(2, 3);
  const double waist = GENERATE(3.2, 6.0, 80.0), along = GENERATE(-20.0, 0.0, 7.0), step = 0.01;
  const Complex wavenumber(1, 0.01);
  const IncidentWave beam{{3, 4, 0}, {1, 2, 0}, waist};
  const Position at = moved(moved(beam.focus, along, {0.6, 0.8, 0}), waist / 2, {0.8, -0.6, 0});
  const Complex centre = incidentPressure(beam, dimensions, wavenumber, at);
  Complex laplacian = 0;
  for (int a = 0; a < dimensions; ++a)
    for (const double side : {-step, step}) {
      Position beside = at;
      beside[a] += side;
      laplacian += (incidentPressure(beam, dimensions, wavenumber, beside) - centre) / (step * step);
    }
  CHECK(relativeError(laplacian, -wavenumber * wavenumber * centre) < 1e-4);
}

TEST_CASE("A wide beam is the paraxial Gaussian beam") {
  const int dimensions = GENERATE(2, 3);
  const double waist = 60, range = waist * waist / 2, along = GENERATE(-900.0, 0.0, 2500.0);
  const IncidentWave beam{{0, -1, 0}, {}, waist, 5};
  const Complex spread(1, along / range);
  for (const double across : {0.0, waist})
    CHECK(relativeError(incidentPressure(beam, dimensions, 1, {across, -along, 0}),
                        std::polar(5.0, along) * std::exp(-std::pow(across / waist, 2) / spread) /
                            std::pow(spread, (dimensions - 1) / 2.0)) < 2e-3);
}

TEST_CASE("Waves that cannot exist are refused") {
  const SourceGrid periodic = splitGrid({10, 10}, 1, {}, PSEUDODIFF_BOUNDARY_PERIODIC);
  const SourceGrid rigid = splitGrid({10, 10}, 1, {}, PSEUDODIFF_BOUNDARY_RIGID);
  CHECK_NOTHROW(checkIncidentWave({{3, 4}}, periodic, pseudodiff::pi, "wave"));
  CHECK_THROWS_WITH(checkIncidentWave({{3, 4}}, periodic, 1, "wave"), Catch::Contains("whole number"));
  CHECK_THROWS_WITH(checkIncidentWave({{1, 0}}, rigid, 1, "wave"), Catch::Contains("rigid face"));
  CHECK_THROWS_WITH(checkIncidentWave({}, periodic, 1, "wave"), Catch::Contains("direction"));
  CHECK_THROWS_WITH(checkIncidentWave({{1, 0}, {}, 3}, periodic, 1, "wave"), Catch::Contains("waist"));
}
