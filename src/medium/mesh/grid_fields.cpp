#include "medium/mesh/grid_fields.hpp"

#include "medium/mesh/constants.hpp"
#include "medium/mesh/grid_filter.hpp"
#include "medium/sums.hpp"

namespace pseudodiff {

namespace {

using GridField = std::vector<Complex>;

struct LayerDepth {
  double share = 0, phase = 0;
};

class FieldReader : MeshOnGrid {
 public:
  explicit FieldReader(const MeshOnGrid& source) : MeshOnGrid(source), filter_(grid.slabs) {
    const double step = *std::max_element(grid.spacing.begin(), grid.spacing.end());
    std::vector<double> used(MeshTuning::mostBlurPasses + 1);
    for (const RowMoments& row : mesh.rows) {
      // The spline has a variance of 1/3. Powers of two keep the classes few.
      const double passes = 2 * (std::pow(MeshTuning::blurPerSpacing * row.spacing / step, 2) - 1.0 / 3);
      const double rounded = passes < 0.5 ? 0 : std::exp2(std::max(0.0, std::round(std::log2(passes))));
      used[blurOfRow_.emplace_back(static_cast<int>(std::min<double>(rounded, MeshTuning::mostBlurPasses)))] =
          1;
    }
    reduceInPlace(matrix.comm(), MPI_MAX, used);
    for (int passes = MeshTuning::mostBlurPasses; passes >= 0; --passes)
      if (used[passes] > 0) blurs_.push_back(passes);
    innerWeight_ = spread([](const RowMoments& row, Index) { return row.showsMedium() ? row.weight : 0; });
  }

  // b times a cell's volume. It is read away from boundaries, where the rows fill their cells.
  GridField coefficient() const {
    const GridField volumes = spread([](const RowMoments& row, Index) {
      return row.showsMedium() ? Complex(row.volume, 0) : Complex(0, row.volume);
    });
    GridField field = innerWeight_;
    filter_.blur(field, MeshTuning::levelBlurPasses);
    for (Index i = 0; i < sizeOf(field); ++i) {
      const bool isInside = volumes[i].imag() < MeshTuning::mostBoundaryShare * volumes[i].real();
      const bool isLevel =
          std::abs(field[i] - innerWeight_[i]) < MeshTuning::mostChangeByBlur * innerWeight_[i].real();
      field[i] = isInside && isLevel ? innerWeight_[i] : NAN;
    }
    if (filter_.fillGaps(field))
      filter_.blur(field, 1);
    else
      field.assign(field.size(), largestOf(innerWeight_));
    return field;
  }

  GridField wavenumbersSquared(const GridField& coefficient) const {
    GridField field = spread([](const RowMoments& row, Index) { return row.showsMedium() ? row.mass : 0; });
    for (Index i = 0; i < sizeOf(field); ++i)
      field[i] = innerWeight_[i].real() > MeshTuning::leastInnerWeight * coefficient[i].real()
                     ? field[i] / innerWeight_[i]
                     : NAN;
    if (!filter_.fillGaps(field)) field.assign(field.size(), mesh.typicalWavenumberSquared);
    return field;
  }

  // Changes k^2 to that of the waves which the elements carry, so that the two stay in phase.
  void addDispersion(GridField& wavenumbersSquared) const {
    std::vector<Complex> atRows(mesh.rows.size());
    transfer.interpolate(TransferKernel::spline, wavenumbersSquared.data(), atRows.data());
    const std::vector<Complex> remainders = dispersionOf(matrix, points, mesh, atRows);
    GridField sums = spread([&](const RowMoments& row, Index local) {
      if (row.volume == 0 || row.kind == RowKind::leaking || row.stretched) return Complex{};
      return Complex(-remainders[local].real(), atRows[local].real() * row.weight.real());
    });
    filter_.blur(sums, MeshTuning::dispersionBlurPasses);
    for (Complex& sum : sums) sum = sum.imag() > 0 ? sum.real() / sum.imag() : NAN;
    if (!filter_.fillGaps(sums)) return;
    for (Index i = 0; i < sizeOf(sums); ++i) {
      // The remainder grows as k^4, so the factor x solves x = 1 + share x^2.
      const double share =
          std::clamp(sums[i].real(), -MeshTuning::mostDispersion, MeshTuning::mostDispersion);
      wavenumbersSquared[i] *= 2 / (1 + std::sqrt(1 - 4 * share));
    }
  }

  // Im k^2 / Re k^2 to add beyond the mesh's boundaries.
  std::vector<double> outerLosses(const GridField& coefficient) const {
    GridField reflects = spread([](const RowMoments& row, Index) {
      if (row.stretched) return Complex{};
      if (row.kind == RowKind::absorbing) return Complex(0, row.volume);
      return Complex(row.kind == RowKind::reflecting || row.kind == RowKind::leaking ||
                             row.kind == RowKind::besideLeak
                         ? row.volume
                         : 0);
    });
    for (Complex& sums : reflects) sums = sums == 0.0 ? NAN : sums.real() / (sums.real() + sums.imag());
    std::vector<double> losses(reflects.size());
    if (!filter_.fillGaps(reflects)) return losses;
    const GridField weights = spread([](const RowMoments& row, Index) { return row.weight; });
    grid.slabs.forEachPoint([&](Index i, const Shape& point) {
      const double filled = std::abs(weights[i] / coefficient[i]);
      if (!isInLayer(box, grid.positionOf(point)))
        losses[i] = std::max(MeshTuning::holeLoss * reflects[i].real(), MeshTuning::openLoss) *
                    std::max(0.0, 1 - 2 * filled);
    });
    return losses;
  }

  // The share of each point that lies in a PML or beyond it, and the phase that this gives to the rows' sums.
  std::vector<LayerDepth> layerDepths() const {
    GridField shares = spread(
        [](const RowMoments& row, Index) { return Complex(row.volume, row.stretched ? row.volume : 0); });
    GridField phases = spread([](const RowMoments& row, Index) {
      return row.stretched && row.kind == RowKind::inner ? row.mass : 0;
    });
    for (Complex& sums : shares) sums = sums.real() > 0 ? sums.imag() / sums.real() : NAN;
    for (Complex& mass : phases) mass = mass != 0.0 ? std::abs(std::arg(mass)) : NAN;
    std::vector<LayerDepth> depths(shares.size());
    if (filter_.fillGaps(shares) && filter_.fillGaps(phases))
      for (Index i = 0; i < sizeOf(depths); ++i)
        depths[i] = {shares[i].real(), shares[i].real() * phases[i].real()};
    return depths;
  }

 private:
  // Rows that lie far apart are blurred more, so that no gaps stay between them.
  template <class ValueOf>
  GridField spread(ValueOf&& valueOf) const {
    GridField total(transfer.slabSize()), part(total.size());
    std::vector<Complex> values(mesh.rows.size());
    for (Index i = 0; i < sizeOf(blurs_); ++i) {
      for (Index local = 0; local < sizeOf(values); ++local)
        values[local] = blurOfRow_[local] == blurs_[i] ? valueOf(mesh.rows[local], local) : Complex{};
      transfer.spread(TransferKernel::spline, values.data(), part.data());
      for (Index point = 0; point < sizeOf(total); ++point) total[point] += part[point];
      filter_.blur(total, blurs_[i] - (i + 1 < sizeOf(blurs_) ? blurs_[i + 1] : 0));
    }
    return total;
  }

  double largestOf(const GridField& field) const {
    double largest = 0;
    for (const Complex value : field) largest = std::max(largest, value.real());
    return reduced(matrix.comm(), MPI_MAX, largest);
  }

  GridFilter filter_;
  std::vector<int> blurOfRow_, blurs_;  // in passes; the second holds those that occur, falling
  GridField innerWeight_;
};

// Spreading the residual and interpolating back turns the matrix into -phase b cell (k^2 - S), times the
// stretches.
void setMeshScales(const GridField& coefficient, Complex phase, Medium& medium) {
  MPI_Comm comm = medium.slabs().comm();
  double least = HUGE_VAL, most = 0;
  Mean mean;
  for (const Complex value : coefficient) {
    least = std::min(least, std::abs(value)), most = std::max(most, std::abs(value));
    mean.add(value);
  }
  sumOverRanks(comm, &mean);
  const double contrast = reduced(comm, MPI_MAX, most) / reduced(comm, MPI_MIN, least);
  const bool varies = contrast > MeshTuning::leastContrast;
  if (varies) medium.densityContrast = contrast;
  medium.slabs().forEachPoint([&](Index local, const Shape& point) {
    Complex scale = -phase * (varies ? coefficient[local] : mean.value());
    for (int axis = 0; axis < 3; ++axis)
      if (!medium.axes[axis].stretch.empty()) scale *= medium.axes[axis].stretch[point[axis]];
    if (varies)
      scale /= medium.columnScale.emplace_back(std::sqrt(std::abs(coefficient[local] / mean.value())));
    medium.rowScale.push_back(scale);
  });
}

// The grid has no stretch but along its axes, so a sponge stands for a curved PML.
void addSponge(const std::vector<LayerDepth>& depths, std::vector<double>& losses, Medium& medium) {
  const Complex change(MeshTuning::spongeGrowth, medium.lossSign() * MeshTuning::spongeTurn);
  for (Index i = 0; i < sizeOf(depths); ++i) {
    losses[i] = (1 - depths[i].share) * losses[i] + MeshTuning::spongeLoss * depths[i].phase;
    medium.rowScale[i] *= std::exp(change * depths[i].phase);
  }
}

}  // namespace

void readGridFields(const MeshOnGrid& source, Medium& medium) {
  const FieldReader reader(source);
  const GridField coefficient = reader.coefficient();
  GridField& k2 = medium.wavenumberSquared = reader.wavenumbersSquared(coefficient);
  reader.addDispersion(k2);

  std::vector<double> outer = reader.outerLosses(coefficient);
  setMeshScales(coefficient, source.mesh.phase, medium);
  if (source.mesh.hasCurvedLayer) addSponge(reader.layerDepths(), outer, medium);
  const Position& spacing = source.grid.spacing;
  const double most =
      MeshTuning::mostPhaseSquared / std::pow(*std::max_element(spacing.begin(), spacing.end()), 2);
  for (Index i = 0; i < sizeOf(k2); ++i) {
    const double real = std::min(k2[i].real(), most);
    const double loss = std::max(0.0, medium.lossSign() * k2[i].imag()) + outer[i] * std::abs(real);
    k2[i] = {real, medium.lossSign() * loss};
  }
}

}  // namespace pseudodiff
