// FFTW's plans for planes of one size, a batch of rows or columns at a time.
#pragma once

#include <map>

#include "spectral/line_transform.hpp"
#include "spectral/planning.hpp"

namespace pseudodiff {

// FFTW reads strided lines at no extra cost but is slow to write them. So the forward transforms keep a plane
// as [row][mode along it], and the backward ones as [mode along the rows][row].
template <class Real>
struct PlaneTransforms {
  PlaneTransforms(Index rowLength, Index rowCount, bool measure);

  Index length, rows;
  Index batch;
  Index rowPitch, columnPitch;
  Index sizeByRows, sizeByColumns;  // of a plane, with room for whole batches
  LineTransform<Real> rowsForward, columnsForward, columnsBackward, rowsBackward;
};

// Plans each size once, and takes over what an earlier set-up has planned.
template <class Real>
class TransformStore {
 public:
  using Shared = std::shared_ptr<const PlaneTransforms<Real>>;

  // Collective.
  Shared get(MPI_Comm comm, const Planning& planning, Index rowLength, Index rows);
  // Frees the plans that nobody else holds.
  void dropUnused();

 private:
  std::map<std::pair<Index, Index>, Shared> bySize_;
};

}  // namespace pseudodiff
