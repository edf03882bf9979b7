// A face of the box is a wall if Dirichlet or Neumann rows cover most of it.
#include "medium/mesh/constants.hpp"
#include "medium/mesh/faces.hpp"
#include "medium/sums.hpp"

namespace pseudodiff {

namespace {

class FaceCover {
 public:
  FaceCover(const RowPoints& points, const MeshRows& mesh, int axis, int side)
      : mesh_(mesh), extent_(points.extent()), axis_(axis), face_(side == 0 ? 0 : extent_[axis]) {
    for (int other = 0; other < 3; ++other)
      if (other != axis)
        patches_[other] = std::clamp<Index>(std::lround(extent_[other] / mesh.coarsestSpacing / 4), 1,
                                            MeshTuning::mostPatches);
    dirichlet_ = leaking_ = neumann_ = absorption_ =
        std::vector<double>(patches_[0] * patches_[1] * patches_[2]);
    for (Index local = 0; local < sizeOf(mesh.rows); ++local) add(mesh.rows[local], points[local]);
  }

  MeshFace read(MPI_Comm comm) {
    sumOverRanks(comm, &sums_);
    reduceInPlace(comm, MPI_SUM, absorption_);
    for (Index patch = 0; patch < sizeOf(absorption_); ++patch) {
      if (absorption_[patch] > 0)
        neumann_[patch] = 0;
      else if (leaking_[patch] > 0)
        dirichlet_[patch] = 1;
    }
    if (covers(comm, neumann_)) return {End::neumann, face_};
    if (!covers(comm, dirichlet_)) return {End::open, face_};
    if (sums_.held > 0 || !(sums_.leak > 0)) return {End::dirichlet, face_};
    const double outwards = face_ > 0 ? 1 : -1, gap = outwards * sums_.leakMoment / sums_.leak;
    return {End::dirichlet, face_ + outwards * std::clamp(gap, 0.0, 2 * mesh_.coarsestSpacing)};
  }

 private:
  void add(const RowMoments& row, const Position& at) {
    const double distance = std::abs(at[axis_] - face_);
    if (row.kind == RowKind::held && distance <= MeshTuning::onFace * mesh_.finestStep) {
      dirichlet_[patchOf(at)] = 1;
      ++sums_.held;
    } else if ((row.kind == RowKind::reflecting || row.kind == RowKind::absorbing) &&
               distance <= MeshTuning::onFace * row.step) {
      if (row.kind == RowKind::reflecting) neumann_[patchOf(at)] = 1;
      const double area = std::hypot(std::abs(row.drift[0]), std::abs(row.drift[1]), std::abs(row.drift[2]));
      absorption_[patchOf(at)] += std::abs(row.mass.imag()) - MeshTuning::mostWallAdmittance *
                                                                  std::sqrt(mesh_.largestWavenumberSquared) *
                                                                  area;
    } else if (row.kind == RowKind::leaking && distance <= MeshTuning::besideFace * row.step &&
               std::norm(row.drift[axis_]) >
                   std::norm(row.drift[(axis_ + 1) % 3]) + std::norm(row.drift[(axis_ + 2) % 3])) {
      leaking_[patchOf(at)] = 1;
      // The row annihilates the distance from the wall, so its drift over its leak is that distance.
      const double leak = (mesh_.typicalWavenumberSquared * row.weight - row.mass).real();
      sums_.leak += leak;
      sums_.leakMoment += leak * (at[axis_] - face_) + row.drift[axis_].real();
    }
  }

  Index patchOf(const Position& at) const {
    Index patch = 0;
    for (int axis = 0; axis < 3; ++axis) {
      const Index count = patches_[axis];
      if (count > 1)
        patch =
            patch * count +
            std::min(count - 1, static_cast<Index>(at[axis] / extent_[axis] * static_cast<double>(count)));
    }
    return patch;
  }

  static bool covers(MPI_Comm comm, std::vector<double>& patches) {
    reduceInPlace(comm, MPI_MAX, patches);
    const auto covered = static_cast<double>(std::count(patches.begin(), patches.end(), 1.0));
    return covered >= MeshTuning::wallShare * static_cast<double>(patches.size());
  }

  const MeshRows& mesh_;
  Position extent_;
  int axis_;
  double face_;
  Shape patches_{1, 1, 1};
  std::vector<double> dirichlet_, leaking_, neumann_;  // 1 for the patches that hold such rows
  std::vector<double> absorption_;                     // by patch, beyond what a wall may have
  struct {
    double held = 0, leak = 0, leakMoment = 0;
  } sums_;
};

}  // namespace

void findMeshWalls(MPI_Comm comm, const RowPoints& points, const MeshRows& mesh, MeshBox& box) {
  for (const int axis : points.axes())
    for (int side = 0; side < 2; ++side)
      if (MeshFace& face = box[axis].faces[side]; face.layer == 0)
        face = FaceCover(points, mesh, axis, side).read(comm);
}

}  // namespace pseudodiff
