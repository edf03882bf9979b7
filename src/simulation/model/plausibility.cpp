#include "simulation/model/plausibility.hpp"

#include "formats/input_error.hpp"
#include "simulation/model/speed_units.hpp"

namespace helmholtz {

namespace {

// No fluid or rock is slower, and no material is faster.
constexpr double slowestRealSpeed = 20, fastestRealSpeed = 1e5;
// A cell this wide, or a whole model this short, is more likely a slip of units than meant.
constexpr double mostWavelengthsPerCell = 5, leastWavelengthsAcross = 0.05;
// Slow samples are strays if they are this much slower than the rest, and enlarge the grid this much.
constexpr double straySpeedRatio = 1.5, strayGridGrowth = 3;
// Nothing as light as a gas, in kg/m3, carries sound as fast as a liquid, in m/s.
constexpr double densestGas = 20, slowestLiquid = 1000;

// No gas is slower, in m/s, and nothing is denser, in kg/m3. A slowness in us/ft looks like such speeds.
constexpr double slowestGas = 250, densestMatter = 25000;
// In m/s. Water has 4900 ft/s, and few rocks are faster than 7000 m/s.
constexpr double waterInFeet = 4500, fastRock = 7000, fastestRock = 9000;

std::string speedsText(const ModelCensus& census) {
  const std::string least = rounded(census.speed.least), most = rounded(census.speed.most);
  return "The speed is " + (least == most ? least : least + " to " + most) + " m/s";
}

// Ends in a full stop.
std::string unitAdvice(const Model& model, const ModelCensus& census) {
  if (!model.speedHasNoUnit)
    return "Check its unit: a number may carry one, as in 1.5km/s, and a file has -speed_unit.";
  const std::string fitting = fittingSpeedUnits(census.speed);
  if (fitting.empty())
    return "No known unit fits these numbers. Check the file, its type and its fill values.";
  return "Add the unit that the file is in: " + fitting + ".";
}

void refuseFillValues(const ModelCensus& census) {
  constexpr std::array marks{9999.0, 32767.0, 65535.0, 99999.0};
  for (const auto& [name, most, limit] : {std::tuple("speed", census.speed.most, HUGE_VAL),
                                          std::tuple("density", census.density.most, densestMatter)})
    if (most > limit || std::count(marks.begin(), marks.end(), most) > 0)
      refuse("The ", name, " reaches ", most,
             ", which looks like a mark for missing samples. Fill those in, or ",
             "-crop them away. If it is meant, add -trust_units.");
}

bool looksLikeFeet(const Model& model, const ModelCensus& census) {
  if (!model.speedHasNoUnit) return false;
  const bool allFast = census.speed.least > waterInFeet;
  if (model.files[0].array->info().inFeet) return allFast || census.speed.most > fastRock;
  return allFast && census.speed.most > fastestRock;
}

}  // namespace

void checkUnits(const Model& model, const ModelCensus& census, double frequency) {
  const ModelGrid& grid = model.grid();
  constexpr const char* wayOut = " If all is as you meant, add -trust_units.";
  const double wavelength = census.bulkSpeed / frequency;
  const double spacing = *std::max_element(grid.spacing.begin(), grid.spacing.begin() + grid.dimensions);
  const double extent = std::max({grid.extent(0), grid.extent(1), grid.extent(2)});
  const std::string wave =
      "At " + quantityText(frequency, "Hz") + " the wavelength is " + quantityText(wavelength, "m");
  // Models without units have slow speeds too, but their grids fit their waves.
  const bool isFarTooCoarse = spacing > mostWavelengthsPerCell * wavelength;
  if ((census.speed.most < slowestRealSpeed && spacing > wavelength / 2) ||
      (census.speed.most < slowestGas && model.speedHasNoUnit && isFarTooCoarse))
    refuse(speedsText(census), ", too slow for a spacing of ", quantityText(spacing, "m"), ". ",
           unitAdvice(model, census), wayOut);
  if (census.speed.most > fastestRealSpeed)
    refuse(speedsText(census), ", faster than sound in any material. ", unitAdvice(model, census), wayOut);
  if (!model.files.empty()) refuseFillValues(census);
  if (isFarTooCoarse)
    refuse(wave, ", but the spacing is ", quantityText(spacing, "m"),
           ". If the spacing is in mm, write -spacing ", rounded(spacing),
           "mm, and positions likewise. Otherwise check -frequency.", wayOut);
  if (extent < leastWavelengthsAcross * wavelength)
    refuse(wave, ", but the whole model is ", quantityText(extent, "m"),
           " long. Give -frequency and -spacing with their units, as in 500kHz and 0.02km.", wayOut);
}

void checkStraySamples(const ModelGrid& cells, const ModelCensus& census) {
  const double ratio = census.bulkSpeed / census.speed.least, growth = std::pow(ratio, cells.dimensions);
  if (ratio < straySpeedRatio || growth < strayGridGrowth) return;
  refuse("Only ", census.slowSamples, " of ", cells.samples(), " samples are slower than ",
         rounded(census.bulkSpeed), " m/s, but they make the solver's grid ", rounded(growth, 3),
         " times larger. The slowest is ", rounded(census.speed.least), " m/s, at ",
         sampleText(cells, census.slowestOffset), ". Raise them with -min_speed ", rounded(census.bulkSpeed),
         ", or keep them with -min_speed ", rounded(census.speed.least),
         ". If they are air, give -density, with 1.2 there.");
}

void warnOfOddMedium(const Model& model, const ModelCensus& census, const Warn& warn) {
  const bool uniform = census.speed.least == census.speed.most && census.uniformDensity() &&
                       census.airSamples == 0 && !census.lossy;
  for (const auto& [option, hint] :
       {std::pair("-masks", "A mask holds its material where it is at least 0.5."),
        std::pair("-labels", "Check the labels and their table."),
        std::pair("-ct", "The scan must be in Hounsfield units, with bone from 300.")})
    if (uniform && !model.files.empty() && model.files[0].option == option)
      warn(joined(option, " gives a uniform medium. ", hint));
  if (model.unitsAreMeant) return;
  if (census.speed.most < slowestRealSpeed)
    warn(joined(speedsText(census), ". If that is km/s, lengths must be in km too. ",
                unitAdvice(model, census), " -trust_units hides this warning."));
  else if (looksLikeFeet(model, census))
    warn(joined(speedsText(census),
                model.files[0].array->info().inFeet ? ", from a file whose lengths are in feet" : "",
                ", and is probably in ft/s. ", unitAdvice(model, census),
                " -speed_unit m/s keeps it as it is."));
  else if (model.speedHasNoUnit && census.speed.most < slowestGas)
    warn(joined(speedsText(census), ", slower than any gas. ", unitAdvice(model, census),
                " -speed_unit m/s keeps it as it is."));
  else if (census.density.most < densestGas && census.speed.least > slowestLiquid)
    warn("The density is at most " + rounded(census.density.most) +
         " kg/m3. If it is in g/cm3, add -density_unit g/cm3, or transducers and intensities will be off.");
}

}  // namespace helmholtz
