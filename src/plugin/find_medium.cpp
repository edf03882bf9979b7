#include "plugin/find_medium.hpp"

#include <algorithm>

#include "medium/direct/direct_map.hpp"
#include "medium/grid_map.hpp"
#include "medium/matrix/matrix_medium.hpp"
#include "medium/matrix/shear.hpp"
#include "medium/mesh/flow.hpp"
#include "medium/mesh/lattice.hpp"
#include "medium/mesh/mesh_medium.hpp"
#include "medium/mesh/positions_file.hpp"
#include "medium/operator_medium.hpp"
#include "medium/pairs/pairs_map.hpp"
#include "medium/probed_layers.hpp"
#include "plugin/find_grid.hpp"
#include "plugin/pc.hpp"

namespace pseudodiff {

namespace {

bool hasConstantNullSpace(Mat matrix) {
  MatNullSpace space = nullptr;
  PetscBool hasConstant = PETSC_FALSE;
  check(MatGetNullSpace(matrix, &space));
  if (space != nullptr) check(MatNullSpaceGetVecs(space, &hasConstant, nullptr, nullptr));
  return hasConstant == PETSC_TRUE;
}

Reading onGrid(Medium medium, Mat matrix, const std::shared_ptr<const SlabMap>& order, bool paired,
               std::vector<std::string> description) {
  if (order->redistributes()) description.emplace_back("vectors are redistributed to slabs");
  return {std::move(medium), std::make_unique<GridMap>(matrix, order, paired), std::move(description)};
}

std::vector<RowSite> sitesOnGrid(const AssembledMatrix& matrix, const HostGrid& grid, const Medium& medium) {
  std::vector<RowSite> sites;
  HostGrid::Cursor cursor;
  for (Index local = 0; local < matrix.localSize(); ++local) {
    const Shape& point = grid.locate(matrix.firstRow() + local, cursor);
    const auto absorbs = [&](int index, int side) {
      const MediumAxis& axis = medium.axes[index];
      return point[index] == axis.first + side * (axis.count - 1) && axis.outermost(side) == End::open;
    };
    sites.push_back({{static_cast<double>(point[0]), static_cast<double>(point[2])},
                     absorbs(0, 0) || absorbs(0, 1) || absorbs(2, 0) || absorbs(2, 1)});
  }
  return sites;
}

// Reads an assembled matrix on a grid if it has one, and otherwise on its mesh.
class EntryReader {
 public:
  explicit EntryReader(PC pc)
      : pc_(pc),
        data_(dataOf(pc)),
        host_(pc->pmat),
        pairs_(findPairs(host_, data_.complexPairs)),
        matrix_(pairs_ ? static_cast<Mat>(pairs_->matrix) : host_.handle(), pairs_.has_value()) {
    require(pairs_ || data_.complexPairs == PC_PSEUDODIFF_PAIRS_AUTO ||
                data_.complexPairs == PC_PSEUDODIFF_PAIRS_NONE,
            PETSC_ERR_ARG_INCOMP, "The matrix holds no real pairs in the order that ",
            data_.settings.option("complex_pairs"),
            " names. Each entry a + i b must be a block [a -b; b a] or [a -b; -b -a], in real PETSc. Leave "
            "the option out.");
  }

  Reading read() {
    Reading reading = readUnknowns();
    if (!pairs_) return reading;
    reading.description.insert(reading.description.begin(), pairs_->description);
    const Index slabSize = reading.medium ? reading.medium->slabs().localSize() : 0;
    reading.map = std::make_unique<PairsMap>(std::move(*pairs_), std::move(reading.map), slabSize);
    return reading;
  }

 private:
  Reading readUnknowns() const {
    if (const std::optional<KnownGrid> known = knownGrid(pc_, matrix_.handle(), matrix_.isPaired()))
      return onKnownGrid(*known);
    const std::optional<RowPoints> points = findPoints();
    if (!points) return onGridOf(gridFromPattern(pc_, matrix_));
    std::optional<HostGrid> lattice = latticeOf(matrix_, *points);
    if (!lattice) return onMesh(*points);
    const KnownGrid known{std::move(*lattice), "the coordinates"};
    std::optional<MatrixReading> regular = asStencil(known);
    if (!regular) return onMesh(*points);
    if (needsMesh(*regular, *points))
      if (auto reading = unlessRefused([&] { return onMesh(*points); })) return std::move(*reading);
    return finished(std::move(*regular), known);
  }

  // A DMDA can hold higher-order elements, or a graded or curved mesh whose waves no regular grid has.
  Reading onKnownGrid(const KnownGrid& known) const {
    std::optional<MatrixReading> regular = asStencil(known);
    if (!regular) {
      const std::optional<RowPoints> points = findPoints();
      try {
        if (points) return onMesh(*points);
      } catch (const Error& error) {
        if (error.code != PETSC_ERR_SUP || dynamic_cast<const BeyondGrid*>(&error) != nullptr) throw;
      }
      return onGridOf(known);  // to refuse it as a stencil
    }
    if (regular->wavelengths > 1 || regular->hasWavesOnElements) {
      const std::optional<RowPoints> points = findPoints();
      if (points && (needsMesh(*regular, *points) || (regular->isSymmetric && !latticeOf(matrix_, *points))))
        if (auto reading = unlessRefused([&] { return onMesh(*points); })) return std::move(*reading);
    }
    return finished(std::move(*regular), known);
  }

  std::optional<MatrixReading> asStencil(const KnownGrid& known) const {
    return unlessRefused([&] { return readMatrix(matrix_, known.grid, data_.needsSymmetry); });
  }

  // One symmetric stencil has neither the waves of higher-order elements nor those of a flow.
  bool needsMesh(const MatrixReading& regular, const RowPoints& points) const {
    return regular.hasWavesOnElements || (!regular.isSymmetric && flowOf(matrix_, points).mean);
  }

  std::optional<RowPoints> findPoints() const {
    std::optional<Positions> positions =
        data_.coordinatesFile.empty()
            ? data_.coordinates
            : positionsInFile(data_.coordinatesFile, data_.settings.option("coordinates"), host_,
                              pairs_.has_value());
    if (onAnyRank(host_.comm(), positions.has_value()) && !positions)
      positions = Positions{{}, "PCSetCoordinates"};
    for (DM dm : dmsOf(pc_)) {
      if (positions) break;
      positions = positionsOf(dm);
      // The DM of a whole system may have been handed to the solver of a part.
      const Index rows = positions ? sizeOf(positions->points) : 0;
      if (positions &&
          onAnyRank(host_.comm(), rows != host_.localSize() && !(pairs_ && 2 * rows == host_.localSize())))
        positions.reset();
    }
    if (!positions) return std::nullopt;
    return RowPoints(matrix_, positionsOfUnknowns(*positions, host_, pairs_), positions->origin);
  }

  std::string innerPrefix() const { return data_.settings.prefix + "pc_pseudodiff_"; }

  Reading onMesh(const RowPoints& points) const { return readMesh(matrix_, points, innerPrefix()); }

  Reading onGridOf(const KnownGrid& known) const {
    return finished(readMatrix(matrix_, known.grid, data_.needsSymmetry), known);
  }

  Reading finished(MatrixReading found, const KnownGrid& known) const {
    // The host's word is better than row sums, which are noisy in a Jacobian from finite differences.
    if (hasConstantNullSpace(pc_->pmat))
      std::fill(found.medium.wavenumberSquared.begin(), found.medium.wavenumberSquared.end(), 0);
    found.description.insert(found.description.begin(), joined("grid from ", known.origin));
    Mat multiplied = pairs_ ? matrix_.handle() : pc_->pmat;
    Reading reading = onGrid(std::move(found.medium), multiplied, known.grid.map(), matrix_.isPaired(),
                             std::move(found.description));
    reading.dependsOnSymmetry = found.dependsOnSymmetry;
    if (data_.settings.variant == PC_PSEUDODIFF_PAPER) return reading;
    // A grid's iterations are so cheap that its edges alone are not worth factoring, but a shear blurs them.
    const bool leans = !found.lineShifts.empty();
    const auto sites = [&] { return sitesOnGrid(matrix_, known.grid, *reading.medium); };
    if (const std::optional<DirectRegion> region = findDirectRegion(matrix_, *reading.medium, leans, sites)) {
      if (leans) addShear(reading, found.lineShifts);
      addDirectSolve(reading, matrix_, *region, innerPrefix() + "direct_");
    }
    return reading;
  }

  PC pc_;
  const PcData& data_;
  AssembledMatrix host_;
  std::optional<Pairs> pairs_;
  AssembledMatrix matrix_;  // the complex equation
};

Reading fromSetters(PC pc) {
  const std::optional<KnownGrid> known = knownGrid(pc, pc->pmat, false);
  require(
      known.has_value(), PETSC_ERR_ARG_WRONGSTATE,
      "pseudodiff has a medium but no grid. Call MatSetDM with the matrix's DMDA, or PCPseudodiffSetGrid.");
  Reading reading = onGrid(dataOf(pc).given.on(known->grid), pc->pmat, known->grid.map(), false,
                           {joined("medium from the setters, grid from ", known->origin)});
  if (const FieldOperator product = reading.map->product()) probeLayers(product, *reading.medium);
  return reading;
}

}  // namespace

Reading findMedium(PC pc) {
  PetscBool square = PETSC_FALSE;
  check(MatHasCongruentLayouts(pc->pmat, &square));
  require(square == PETSC_TRUE, PETSC_ERR_ARG_SIZ,
          "pseudodiff needs a square matrix whose rows and columns are split alike. Check MatSetSizes.");
  if (dataOf(pc).given.isSet()) return fromSetters(pc);
  for (Mat matrix : {pc->pmat, pc->mat})
    if (HelmholtzShell* shell = HelmholtzShell::find(matrix))
      return onGrid(mediumOf(*shell, dataOf(pc).settings.variant != PC_PSEUDODIFF_PAPER), matrix,
                    shell->map(), false, {});
  require(AssembledMatrix::isReadable(pc->pmat), PETSC_ERR_SUP,
          "pseudodiff cannot read the entries of a matrix of type ", asObject(pc->pmat)->type_name,
          ", and was given no medium. Pass an assembled matrix as the second "
          "one of KSPSetOperators, or call PCPseudodiffSetMedium, PCPseudodiffSetStencil and "
          "PCPseudodiffSetEnds.");
  return EntryReader(pc).read();
}

}  // namespace pseudodiff
