#include "medium/direct/direct_region.hpp"

#include "medium/direct/constants.hpp"
#include "medium/direct/pockets.hpp"

namespace pseudodiff {

namespace {

// A row's sum is its share of k^2, unless a boundary has added to it and so turned it towards the diagonal.
Complex massOfRow(const AssembledMatrix& matrix, Index row) {
  Complex sum = 0, diagonal = 0;
  matrix.forEachEntry(row, [&](Index column, Complex value) {
    sum += value;
    if (column == row) diagonal = value;
  });
  return (sum * std::conj(diagonal)).real() < 0 ? sum : 0;
}

bool marksAny(const PixelMask& mask) { return std::find(mask.begin(), mask.end(), 1.0) != mask.end(); }

std::optional<double> affordableMargin(const WaveImage& image, const std::vector<double>& distances,
                                       const AssembledMatrix& matrix) {
  const double wavelength = image.typicalWavelength();
  const double wanted = DirectTuning::marginFactor * wavelength *
                        std::pow(image.longestSide() / wavelength, DirectTuning::marginExponent);
  const double most =
      std::min(DirectTuning::mostRows, DirectTuning::mostShare * static_cast<double>(matrix.size()));
  for (const double narrowing : DirectTuning::narrowings) {
    const double margin = narrowing * wanted;
    const auto rows = std::count_if(distances.begin(), distances.end(), [&](double d) { return d < margin; });
    if (reduced(matrix.comm(), MPI_SUM, static_cast<double>(rows)) <= most) return margin;
  }
  return std::nullopt;
}

std::optional<DirectRegion> regionAround(const PixelMask& core, const WaveImage& image,
                                         const std::vector<RowSite>& sites, const AssembledMatrix& matrix,
                                         double lossSign) {
  if (!marksAny(core)) return std::nullopt;
  const std::vector<double> distances = image.distancesTo(core);
  std::vector<double> ofRows;
  ofRows.reserve(sites.size());
  for (const RowSite& site : sites)
    ofRows.push_back(std::max(0.0, image.interpolate(distances, site.place) - image.pixelWidth() / 2));
  const std::optional<double> margin = affordableMargin(image, ofRows, matrix);
  if (!margin) return std::nullopt;

  DirectRegion region;
  for (Index local = 0; local < sizeOf(sites); ++local) {
    const double depth = ofRows[local] / *margin;
    if (depth >= 1) continue;
    region.rows.push_back(matrix.firstRow() + local);
    region.losses.push_back(Complex(0, lossSign * DirectTuning::marginLoss * depth * depth) *
                            massOfRow(matrix, region.rows.back()));
  }
  region.share = reduced(matrix.comm(), MPI_SUM, static_cast<double>(region.rows.size())) /
                 static_cast<double>(matrix.size());
  return region;
}

}  // namespace

std::optional<DirectRegion> findDirectRegion(const AssembledMatrix& matrix, const Medium& medium,
                                             bool edgesAlone,
                                             const std::function<std::vector<RowSite>()>& sites) {
  if (matrix.isReal()) return std::nullopt;  // which could not hold the margin's loss
  const std::optional<WaveImage> image = WaveImage::of(medium);
  if (!image) return std::nullopt;
  PixelMask edges(image->size()), both = pocketsOf(*image);
  if (!edgesAlone && !marksAny(both)) return std::nullopt;
  const std::vector<RowSite> rows = sites();
  for (const RowSite& row : rows)
    if (row.isEdge) edges[image->nearestPixel(row.place)] = 1;
  reduceInPlace(matrix.comm(), MPI_MAX, edges);

  std::optional<DirectRegion> region;
  if (marksAny(both)) {
    for (Index pixel = 0; pixel < image->size(); ++pixel) both[pixel] = std::max(both[pixel], edges[pixel]);
    region = regionAround(both, *image, rows, matrix, medium.lossSign());
  }
  if (region)
    region->hasPockets = true;
  else if (edgesAlone)
    region = regionAround(edges, *image, rows, matrix, medium.lossSign());
  if (region) region->hasEdges = marksAny(edges);
  return region;
}

}  // namespace pseudodiff
