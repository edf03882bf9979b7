#include "medium/mesh/mesh_medium.hpp"

#include "medium/direct/direct_map.hpp"
#include "medium/mesh/constants.hpp"
#include "medium/mesh/grid_fields.hpp"
#include "medium/mesh/mesh_map.hpp"
#include "medium/mesh/smoother.hpp"
#include "medium/sums.hpp"

namespace pseudodiff {

namespace {

// How far the stiffness is from the same in all directions, over patches of the box and outside its layers.
double anisotropyOf(MPI_Comm comm, const RowPoints& points, const MeshRows& mesh, const MeshBox& box) {
  constexpr Index bins = MeshTuning::anisotropyBins;
  struct Patch {
    Complex weight;
    std::array<Complex, 3> excess, shear;
  };
  std::vector<Patch> patches(bins * bins * bins);
  for (Index local = 0; local < sizeOf(mesh.rows); ++local) {
    const RowMoments& row = mesh.rows[local];
    if (row.kind != RowKind::inner || isInLayer(box, points[local])) continue;
    Index index = 0;
    for (const int axis : points.axes())
      index = index * bins +
              std::min(bins - 1, static_cast<Index>(points[local][axis] / box[axis].length * bins));
    Patch& patch = patches[index];
    patch.weight += row.weight;
    for (const int axis : points.axes()) patch.excess[axis] += row.stiffness[axis] - row.weight;
    for (int axis = 0; axis < 3; ++axis) patch.shear[axis] += row.shear[axis];
  }
  sumOverRanks(comm, patches.data(), sizeOf(patches));
  double deviation = 0, total = 0;
  for (const Patch& patch : patches) {
    double squares = 0;
    for (int axis = 0; axis < 3; ++axis)
      squares += std::norm(patch.excess[axis]) + 2 * std::norm(patch.shear[axis]);
    deviation += std::sqrt(squares / points.dimension());
    total += std::abs(patch.weight);
  }
  return deviation / total;
}

// A PML outweighs the loss of the medium and of the boundaries.
double timeSignOf(MPI_Comm comm, const MeshRows& mesh, const MeshBox& box) {
  double stretch = 0, loss = 0, size = 0;
  for (const MeshAxis& axis : box)
    for (const Complex factor : axis.stretch) stretch += factor.imag();
  for (const RowMoments& row : mesh.rows) loss += row.mass.imag(), size += row.diagonal;
  const double rounding = 1e-12 * reduced(comm, MPI_SUM, size);
  loss = reduced(comm, MPI_SUM, loss) + rounding;
  return (stretch != 0 ? stretch : loss) < 0 ? 1 : -1;
}

void requireIsotropy(MPI_Comm comm, const RowPoints& points, const MeshRows& mesh, const MeshBox& box,
                     double most) {
  if (const double anisotropy = anisotropyOf(comm, points, mesh, box); !(anisotropy <= most))
    refuseMatrix(joined("on the coordinates from ", points.origin(),
                        " its Laplacian differs by direction, by ", std::round(100 * anisotropy),
                        "%, as with Maxwell's equations, an anisotropic medium, a curved "
                        "surface, or a PML that does not follow the axes"),
                 "Give all axes in one unit, and use an absorbing boundary or a PML along the axes");
}

MeshBox openBoxAround(const RowPoints& points) {
  MeshBox box;
  for (const int axis : points.axes()) box[axis].length = box[axis].faces[1].position = points.extent()[axis];
  return box;
}

void findFaces(MPI_Comm comm, const RowPoints& points, double step, MeshRows& mesh, MeshBox& box) {
  findMeshLayers(comm, points, mesh, step, box);
  findMeshWalls(comm, points, mesh, box);
  // Where two layers stretch alike, a row alone does not show it.
  for (Index local = 0; local < sizeOf(mesh.rows); ++local)
    mesh.rows[local].stretched = isInLayer(box, points[local]);
}

std::vector<RowSite> sitesOnMesh(const RowPoints& points, const MeshRows& mesh, const MeshBox& box,
                                 const AuxiliaryGrid& grid) {
  std::vector<RowSite> sites;
  for (Index local = 0; local < sizeOf(mesh.rows); ++local) {
    const RowMoments& row = mesh.rows[local];
    const Position& at = points[local];
    bool isEdge = row.kind != RowKind::inner && row.kind != RowKind::besideLeak && !row.stretched;
    const double near = MeshTuning::besideFace * std::max(row.spacing, mesh.finestStep);
    for (const int axis : points.axes())
      for (const MeshFace& face : box[axis].faces)
        isEdge = isEdge && !(isWall(face.end) && std::abs(at[axis] - face.position) < near);
    const auto place = [&](int axis) { return (at[axis] - grid.corner[axis]) / grid.spacing[axis] - 0.5; };
    sites.push_back({{place(0), place(2)}, isEdge});
  }
  return sites;
}

std::string faceText(const MeshFace& face) {
  if (face.layer > 0) return joined("PML ", face.layer, " thick");
  return face.end == End::open ? "open" : face.end == End::dirichlet ? "Dirichlet" : "Neumann";
}

std::vector<std::string> describeMesh(const RowPoints& points, const MeshBox& box, const Medium& medium,
                                      double ppw, bool multigrid) {
  std::vector<std::string> lines{
      joined("mesh with positions from ", points.origin(),
             medium.timeSign > 0 ? ", time as exp(+i omega t)" : ""),
      joined("smoother: ", multigrid ? "algebraic multigrid" : "Jacobi"),
      joined("auxiliary grid: ", std::round(10 * ppw) / 10, " points per shortest wavelength")};
  for (const int axis : points.axes())
    lines.push_back(joined("  ", points.nameOf(axis), ": ", medium.axes[axis].count, " points, ",
                           faceText(box[axis].faces[0]), " to ", faceText(box[axis].faces[1])));
  if (medium.densityContrast > 1)
    lines.push_back(joined("contrast of the density: ", medium.densityContrast));
  return lines;
}

}  // namespace

Reading readMesh(const AssembledMatrix& matrix, const RowPoints& points, const std::string& prefix) {
  if (points.dimension() == 1)
    refuseMatrix(joined("the coordinates from ", points.origin(), " lie unevenly on one line"),
                 "Give all of them for a 2D or 3D mesh. In 1D, use a direct solver");
  MPI_Comm comm = matrix.comm();
  const std::string smootherPrefix = prefix + "smoother_";
  MeshRows mesh = meshRowsOf(matrix, points);
  const double wavelength = 2 * pi / std::sqrt(mesh.largestWavenumberSquared);
  MeshBox box = openBoxAround(points);
  Reading reading;
  if (*std::max_element(points.extent().begin(), points.extent().end()) <
      MeshTuning::leastWavelengths * wavelength) {
    requireIsotropy(comm, points, mesh, box, MeshTuning::mostAnisotropyWithoutWaves);
    reading.map = std::make_unique<MeshMap>(matrix, multigridSmoother(matrix, mesh, 0, smootherPrefix));
    reading.description = {joined("mesh with positions from ", points.origin()),
                           "algebraic multigrid alone, since the mesh is under a wavelength wide"};
    return reading;
  }

  const double step = std::clamp(MeshTuning::stepRatio * mesh.typicalStep, wavelength / MeshTuning::mostPpw,
                                 wavelength / MeshTuning::leastPpw);
  requireAffordableGrid(matrix, points, step);
  findFaces(comm, points, step, mesh, box);
  requireIsotropy(comm, points, mesh, box, MeshTuning::mostAnisotropy);
  Medium& medium = reading.medium.emplace();
  medium.timeSign = timeSignOf(comm, mesh, box);
  medium.hasRealFields = matrix.isReal();
  const double typical =
      mesh.typicalWavenumberSquared > 0 ? mesh.typicalWavenumberSquared : mesh.largestWavenumberSquared;
  const AuxiliaryGrid grid = gridOver(comm, box, step, std::sqrt(typical), medium.lossSign());
  medium.layout = grid.slabs;
  medium.axes = grid.axes;
  auto transfer = std::make_unique<Transfer>(grid, points, mesh);
  readGridFields({matrix, points, mesh, box, grid, *transfer}, medium);

  const bool multigrid = step > MeshTuning::multigridRatio * mesh.finestStep;
  OwnedKSP smoother = multigrid ? multigridSmoother(matrix, mesh, pi / step, smootherPrefix)
                                : jacobiSmoother(matrix, smootherPrefix);
  const bool hasPml =
      std::any_of(box.begin(), box.end(), [](const MeshAxis& axis) { return !axis.stretch.empty(); });
  auto layers =
      hasPml ? std::make_unique<LayerSolver>(matrix, mesh, points.dimension(), prefix + "layer_") : nullptr;
  reading.map =
      std::make_unique<MeshMap>(matrix, std::move(smoother), std::move(transfer), std::move(layers));
  reading.description = describeMesh(points, box, medium, wavelength / step, multigrid);
  if (const auto region =
          findDirectRegion(matrix, medium, true, [&] { return sitesOnMesh(points, mesh, box, grid); }))
    addDirectSolve(reading, matrix, *region, prefix + "direct_");
  return reading;
}

}  // namespace pseudodiff
