#include "medium/mesh/mesh_medium.hpp"

#include "medium/direct/direct_map.hpp"
#include "medium/mesh/constants.hpp"
#include "medium/mesh/flow.hpp"
#include "medium/mesh/grid_fields.hpp"
#include "medium/mesh/mesh_map.hpp"
#include "medium/mesh/patches.hpp"
#include "medium/mesh/smoother.hpp"

namespace pseudodiff {

namespace {

// How far the stiffness is from the same in all directions, over patches of the box and outside its layers.
double anisotropyOf(MPI_Comm comm, const RowPoints& points, const MeshRows& mesh, const MeshBox& box) {
  const std::vector<StiffnessPatch> patches = stiffnessPatches(comm, points, mesh, [&](Index local) {
    const RowMoments& row = mesh.rows[local];
    return mesh.hasCurvedLayer ? row.showsMedium()
                               : row.kind == RowKind::inner && !isInLayer(box, points[local]);
  });
  double deviation = 0, total = 0;
  for (const StiffnessPatch& patch : patches) {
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
                        "%, as with Maxwell's equations, an anisotropic medium or a curved surface"),
                 "Give all axes in one unit");
}

MeshBox openBoxAround(const RowPoints& points) {
  MeshBox box;
  for (const int axis : points.axes()) box[axis].length = box[axis].faces[1].position = points.extent()[axis];
  return box;
}

void findFaces(MPI_Comm comm, const RowPoints& points, double step, MeshRows& mesh, MeshBox& box) {
  if (!mesh.hasCurvedLayer) findMeshLayers(comm, points, mesh, step, box);
  findMeshWalls(comm, points, mesh, box);
  if (mesh.hasCurvedLayer) return;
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

Reading readMeshAtRest(const AssembledMatrix& matrix, const RowPoints& points, const std::string& prefix) {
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
  // Incomplete factors of a curved PML are unstable, so in 3D the smoother must do.
  const bool hasPml =
      (mesh.hasCurvedLayer && points.dimension() == 2) ||
      std::any_of(box.begin(), box.end(), [](const MeshAxis& axis) { return !axis.stretch.empty(); });
  auto layers =
      hasPml ? std::make_unique<LayerSolver>(matrix, mesh, points.dimension(), prefix + "layer_") : nullptr;
  reading.map = std::make_unique<MeshMap>(matrix, std::move(smoother), std::move(transfer), std::move(layers),
                                          points.carrier());
  reading.description = describeMesh(points, box, medium, wavelength / step, multigrid);
  if (mesh.hasCurvedLayer) reading.description.emplace_back("curved PML, for which the grid has a sponge");
  if (const auto region =
          findDirectRegion(matrix, medium, true, [&] { return sitesOnMesh(points, mesh, box, grid); }))
    addDirectSolve(reading, matrix, *region, prefix + "direct_");
  return reading;
}

// The rows of a 1D mesh overlap only with their neighbours, and those of a flattened one with many more.
[[noreturn]] void refuseLine(const AssembledMatrix& matrix, const RowPoints& points) {
  const int axis = points.axes().front();
  std::vector<double> sums(2);  // of the couplings' lengths, and of the rows' squared numbers of entries
  for (Index local = 0; local < matrix.localSize(); ++local) {
    double entries = 0;
    points.forEachCoupling(matrix, local, [&](Index, const Position& offset, Complex) {
      ++entries, sums[0] += std::abs(offset[axis]);
    });
    sums[1] += entries * entries;
  }
  reduceInPlace(matrix.comm(), MPI_SUM, sums);
  if (sums[0] / points.extent()[axis] <= sums[1] / static_cast<double>(matrix.size()))
    throw BeyondGrid("its mesh is 1D and uneven", "Use -pc_type lu");
  refuseMatrix(joined("the coordinates from ", points.origin(),
                      " lie on one line, but its rows are not those of a 1D mesh"),
               "Give x, y[, z] of the first unknown, then those of the second, and so on");
}

std::string machText(double mach) { return joined("Mach ", std::round(100 * mach) / 100); }

}  // namespace

Reading readMesh(const AssembledMatrix& matrix, const RowPoints& points, const std::string& prefix) {
  if (points.dimension() == 1) refuseLine(matrix, points);
  const Flow flow = flowOf(matrix, points);
  if (flow.machLeft > MeshTuning::mostMachLeft || flow.phaseLeft > MeshTuning::mostPhaseLeft)
    throw BeyondGrid("it holds a flow that is far from uniform, or not subsonic",
                     "Choose another preconditioner");
  Reading reading =
      flow.mean ? readMeshAtRest(matrix, points.atRest(flow.mean->carrier, flow.mean->stretch), prefix)
                : readMeshAtRest(matrix, points, prefix);
  if (flow.mean) reading.description.push_back("uniform flow: " + machText(flow.mean->mach));
  if (flow.phaseLeft > MeshTuning::leastFlowPhase)
    reading.description.push_back("flow that is left out: " + machText(flow.machLeft));
  return reading;
}

}  // namespace pseudodiff
