#include "app/model/plausibility.hpp"

#include "app/console.hpp"
#include "formats/input_error.hpp"
#include "app/options/arguments.hpp"

namespace helmholtz {

namespace {

// No fluid or rock is slower.
constexpr double slowestRealSpeed = 20;

std::string speedsText(const Census& census) {
  const std::string least = rounded(census.speed.least), most = rounded(census.speed.most);
  return "The speed is " + (least == most ? least : least + " to " + most) + " m/s";
}

const char* likelySpeedUnit(const Census& census) {
  if (census.speed.most < 0.02) return "a slowness in s/m. For a file, add -speed_unit s/m";
  if (census.speed.most < 1) return "a slowness in s/km. For a file, add -speed_unit s/km";
  return "km/s. For a file, add -speed_unit km/s; for a number, write it as 1.5km/s";
}

}  // namespace

void checkUnits(const ModelGrid& grid, const Census& census, double frequency) {
  if (flagOption("-trust_units")) return;
  constexpr const char* wayOut = " If all is as you meant, add -trust_units.";
  const double wavelength = census.bulkSpeed / frequency;
  const double spacing = *std::max_element(grid.spacing.begin(), grid.spacing.begin() + grid.dimensions);
  const double extent = std::max({grid.extent(0), grid.extent(1), grid.extent(2)});
  const std::string wave =
      "At " + quantityText(frequency, "Hz") + " the wavelength is " + quantityText(wavelength, "m");
  // Models without units have slow speeds too, but their grids fit their waves.
  if (census.speed.most < slowestRealSpeed && spacing > wavelength / 2)
    refuse(speedsText(census), ", which looks like ", likelySpeedUnit(census), ".", wayOut);
  if (census.speed.most > 1e5)
    refuse(speedsText(census), ", faster than sound in any material. Check the file's unit and type.",
           wayOut);
  if (spacing > 5 * wavelength)
    refuse(wave, ", but the spacing is ", quantityText(spacing, "m"),
           ". If the spacing is in mm, write -spacing ", rounded(spacing),
           "mm, and positions likewise. Otherwise check -frequency.", wayOut);
  if (extent < wavelength / 20)
    refuse(wave, ", but the whole model is ", quantityText(extent, "m"),
           " long. Give -frequency and -spacing with their units, as in 500kHz and 0.02km.", wayOut);
}

void checkStraySamples(const ModelGrid& cells, const Census& census) {
  const double ratio = census.bulkSpeed / census.speed.least, growth = std::pow(ratio, cells.dimensions);
  if (ratio < 1.5 || growth < 3 || isGiven("-min_speed")) return;
  refuse("Only ", census.slowSamples, " of ", cells.samples(), " samples are slower than ",
         rounded(census.bulkSpeed), " m/s, but they make the solver's grid ", rounded(growth, 3),
         " times larger. The slowest is ", rounded(census.speed.least), " m/s, at ",
         sampleText(cells, census.slowestOffset), ". Raise them with -min_speed ", rounded(census.bulkSpeed),
         ", or keep them with -min_speed ", rounded(census.speed.least),
         ". If they are air, give -density, with 1.2 there.");
}

void warnOfOddMedium(const Census& census) {
  const bool uniform = census.speed.least == census.speed.most && census.uniformDensity() &&
                       census.airSamples == 0 && !census.lossy;
  for (const auto& [option, hint] :
       {std::pair("-masks", "A mask holds its material where it is at least 0.5."),
        std::pair("-labels", "Check the labels and their table."),
        std::pair("-ct", "The scan must be in Hounsfield units, with bone from 300.")})
    if (uniform && isGiven(option)) warn(joined(option, " gives a uniform medium. ", hint));
  if (flagOption("-trust_units")) return;
  if (census.speed.most < slowestRealSpeed)
    warn(speedsText(census) +
         ". If that is km/s, lengths must be in km too. -trust_units hides this warning.");
  else if (census.density.most < 20 && census.speed.least > 1000)
    warn("The density is at most " + rounded(census.density.most) +
         " kg/m3. If it is in g/cm3, add -density_unit g/cm3, or transducers and intensities will be off.");
}

}  // namespace helmholtz
