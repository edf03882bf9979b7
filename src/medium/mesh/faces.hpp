// What lies at each face of a mesh's box: a flat wall, a PML, or anything else.
#pragma once

#include "medium/medium.hpp"
#include "medium/mesh/row_moments.hpp"

namespace pseudodiff {

struct MeshFace {
  End end = End::open;
  double position = 0;  // a wall of eliminated points lies outside the box
  double layer = 0;     // the thickness of the host's PML
};

struct MeshAxis {
  std::array<MeshFace, 2> faces;
  std::vector<Complex> stretch;  // at even steps from one face of the box to the other; empty for none
  double length = 0;

  bool isInLayer(double x) const {
    return (faces[0].layer > 0 && x < faces[0].layer) || (faces[1].layer > 0 && x > length - faces[1].layer);
  }
};

using MeshBox = std::array<MeshAxis, 3>;

inline bool isInLayer(const MeshBox& box, const Position& at) {
  return box[0].isInLayer(at[0]) || box[1].isInLayer(at[1]) || box[2].isInLayer(at[2]);
}

// Collective. Sets the stretch and the layers of the axes that have a PML, resolved to about `step`.
void findMeshLayers(MPI_Comm comm, const RowPoints& points, const MeshRows& mesh, double step, MeshBox& box);

// Collective. Sets the ends of the faces that have no layer.
void findMeshWalls(MPI_Comm comm, const RowPoints& points, const MeshRows& mesh, MeshBox& box);

}  // namespace pseudodiff
