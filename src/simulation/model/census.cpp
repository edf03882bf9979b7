#include "simulation/model/census.hpp"

#include <cstring>
#include <limits>
#include <map>

#include "formats/input_error.hpp"
#include "simulation/common/wording.hpp"

namespace helmholtz {

namespace {

using pseudodiff::reduced;

constexpr Index noSample = std::numeric_limits<Index>::max();

std::uint64_t bitsOf(double value) {
  std::uint64_t bits = 0;
  std::memcpy(&bits, &value, sizeof bits);
  return bits;
}

Index reducedIndex(MPI_Comm comm, MPI_Op operation, Index value) {
  checkMpi(MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_INT64_T, operation, comm));
  return value;
}

// Samples of one property that no material has.
struct Faults {
  Index zero = 0, negative = 0, notFinite = 0, first = noSample;

  void add(double value, bool zeroIsFine, Index offset) {
    if (value < HUGE_VAL && (value > 0 || (zeroIsFine && value == 0))) return;
    ++(!std::isfinite(value) ? notFinite : value < 0 ? negative : zero);
    first = std::min(first, offset);
  }

  void refuseAny(MPI_Comm comm, const ModelGrid& grid, const std::string& property, const char* cure) const {
    std::vector<std::string> kinds;
    for (const auto& [local, kind] :
         {std::pair(zero, "zero"), std::pair(negative, "negative"), std::pair(notFinite, "NaN or infinite")})
      if (const Index count = reducedIndex(comm, MPI_SUM, local); count > 0)
        kinds.push_back(joined(kind, " at ", count, count == 1 ? " sample" : " samples"));
    if (kinds.empty()) return;
    refuse("The ", property, " is ", listText(kinds, " and "), " of ", grid.samples(), ", first at ",
           sampleText(grid, reducedIndex(comm, MPI_MIN, first)), ". ", cure);
  }
};

// Samples that are all lighter than air's limit, or all heavier.
struct Population {
  // A positive double's leading bits number bins of speed, 32 to the octave.
  static constexpr int binShift = 47;
  std::vector<double> histogram = std::vector<double>(std::size_t{1} << (63 - binShift));
  Span speed, density;
  double densitySum = 0, speedSum = 0;
  Index count = 0, slowest = noSample;

  void add(const Material& material, Index offset) {
    if (material.speed < speed.least) slowest = offset;
    speed.add(material.speed);
    density.add(material.density);
    speedSum += material.speed;
    densitySum += material.density;
    ++count;
    if (material.speed > 0) ++histogram[bitsOf(material.speed) >> binShift];
  }

  static double binStart(std::uint64_t bin) {
    double value = 0;
    bin <<= binShift;
    std::memcpy(&value, &bin, sizeof value);
    return value;
  }

  void summarise(MPI_Comm comm, ModelCensus& census) {
    census.speed = {reduced(comm, MPI_MIN, speed.least), reduced(comm, MPI_MAX, speed.most)};
    census.density = {reduced(comm, MPI_MIN, density.least), reduced(comm, MPI_MAX, density.most)};
    const double total = reduced(comm, MPI_SUM, static_cast<double>(count));
    census.typical = {reduced(comm, MPI_SUM, speedSum) / total, reduced(comm, MPI_SUM, densitySum) / total};
    census.slowestOffset =
        reducedIndex(comm, MPI_MIN, speed.least == census.speed.least ? slowest : noSample);
    pseudodiff::reduceInPlace(comm, MPI_SUM, histogram);
    // A thousandth of the samples, and up to ten in a small model.
    const double few = std::max(total / 1000, std::min(total / 100, 10.0));
    std::uint64_t bin = 0;
    for (; static_cast<double>(census.slowSamples) + histogram[bin] <= few; ++bin)
      census.slowSamples += static_cast<Index>(histogram[bin]);
    census.bulkSpeed = std::max(binStart(bin), census.speed.least);
  }
};

struct Tally {
  double airDensity = 0;
  Population light, heavy;
  Faults speed, density, loss;
  bool lossy = false, hasBrain = false, hasBone = false;
  std::uint64_t checksum = 0;

  void add(const Material& material, Index offset) {
    speed.add(material.speed, false, offset);
    density.add(material.density, false, offset);
    loss.add(material.loss, true, offset);
    (material.density < airDensity ? light : heavy).add(material, offset);
    lossy = lossy || material.loss > 0;
    hasBrain = hasBrain || material.isBrain;
    hasBone = hasBone || material.isBone;
    std::uint64_t hash = offset;
    for (const double value : {material.speed, material.density, material.loss}) {
      hash = (hash ^ bitsOf(value)) * 0x9e3779b97f4a7c15;
      hash ^= hash >> 32;
    }
    checksum += hash;
  }
};

// Adds a plane's part of the mean speed on each face.
void addToFaces(const ModelGrid& grid, Index index, const MaterialPlane& plane, std::vector<double>& means) {
  const auto add = [&](int axis, int side, Index first, Index count, Index stride) {
    const double share = static_cast<double>(grid.size[axis]) / static_cast<double>(grid.samples());
    for (Index i = 0; i < count; ++i) means[2 * axis + side] += share * plane[first + i * stride].speed;
  };
  const Index rows = grid.size[1], columns = grid.size[2];
  for (int side = 0; side < 2; ++side) {
    if (index == side * (grid.size[0] - 1)) add(0, side, 0, rows * columns, 1);
    add(1, side, side * (rows - 1) * columns, columns, 1);
    add(2, side, side * (columns - 1), rows, columns);
  }
}

// Each is set on one rank and zero on the others.
void shareProbed(MPI_Comm comm, std::vector<Material>& materials) {
  std::vector<double> values;
  for (const Material& m : materials) values.insert(values.end(), {m.speed, m.density, m.loss, m.power});
  pseudodiff::reduceInPlace(comm, MPI_SUM, values);
  for (std::size_t i = 0; i < materials.size(); ++i)
    materials[i] = {values[4 * i], values[4 * i + 1], values[4 * i + 2], values[4 * i + 3]};
}

}  // namespace

std::string sampleText(const ModelGrid& grid, Index offset) {
  const Indices indices = grid.indicesOf(offset);
  std::vector<std::string> numbers(grid.dimensions);
  for (int axis = 0; axis < grid.dimensions; ++axis) numbers[axis] = std::to_string(indices[axis]);
  return joined("index ", listText(numbers), " (at ", grid.textOf(grid.positionOf(indices)), ")");
}

ModelCensus censusOf(MPI_Comm comm, const MaterialMap& medium, double airDensity,
                     const std::vector<Position>& probes) {
  const ModelGrid& grid = medium.grid();
  std::multimap<Index, std::size_t> probesByPlane;
  for (std::size_t i = 0; i < probes.size(); ++i)
    probesByPlane.emplace(grid.offsetNearest(probes[i]) / grid.planeSize(), i);
  ModelCensus census;
  census.probed.assign(probes.size(), {0, 0});
  Tally tally;
  tally.airDensity = airDensity;
  std::vector<double> faceSpeeds(6);
  const Range planes = shareOf(grid.size[0], comm);
  collectively(comm, [&] {
    medium.forEachPlane(planes, [&](Index index, const MaterialPlane& plane) {
      for (Index i = 0; i < sizeOf(plane); ++i) tally.add(plane[i], index * grid.planeSize() + i);
      addToFaces(grid, index, plane, faceSpeeds);
      for (auto [probe, end] = probesByPlane.equal_range(index); probe != end; ++probe)
        census.probed[probe->second] = plane[grid.offsetNearest(probes[probe->second]) % grid.planeSize()];
    });
  });
  tally.speed.refuseAny(comm, grid, "speed",
                        "Every sample needs a positive speed. Check the file and its type, and fill in or "
                        "-crop the samples that it "
                        "marks as missing. Zeros are air only where a file of -density has zeros too.");
  tally.density.refuseAny(comm, grid, "density", "Every sample needs a positive density; air has 1.2 kg/m3.");
  tally.loss.refuseAny(comm, grid, "loss", "Attenuation must not be negative, and Q must be positive.");

  // A medium that is light throughout is a gas that carries the waves.
  const bool hasHeavy = reducedIndex(comm, MPI_SUM, tally.heavy.count) > 0;
  (hasHeavy ? tally.heavy : tally.light).summarise(comm, census);
  census.airSamples = hasHeavy ? reducedIndex(comm, MPI_SUM, tally.light.count) : 0;
  census.airDensity = census.airSamples > 0 ? tally.airDensity : 0;
  census.lossy = pseudodiff::onAnyRank(comm, tally.lossy);
  census.hasBrain = pseudodiff::onAnyRank(comm, tally.hasBrain);
  census.hasBone = pseudodiff::onAnyRank(comm, tally.hasBone);
  checkMpi(MPI_Allreduce(&tally.checksum, &census.checksum, 1, MPI_UINT64_T, MPI_SUM, comm));
  pseudodiff::reduceInPlace(comm, MPI_SUM, faceSpeeds);
  // Rounded, so that the order of the sum, and thus the number of ranks, cannot change the grid.
  for (int face = 0; face < 6; ++face)
    census.faceSpeed[face / 2][face % 2] = static_cast<float>(faceSpeeds[face]);
  shareProbed(comm, census.probed);
  return census;
}

}  // namespace helmholtz
