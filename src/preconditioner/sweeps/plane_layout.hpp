// Which rank holds which rows of a sweep's planes.
//
// Ranks form teams. A team holds consecutive planes and splits their rows, so its members transform each
// plane together. Two teams sweep at once, one from each end. Where planes are small, or single rows as in
// 2D, there are more teams, and each hands the sweep on to the next.
#pragma once

#include "medium/medium.hpp"
#include "support/split_comm.hpp"

namespace pseudodiff {

template <class Real>
MPI_Datatype mpiComplex() {
  return std::is_same_v<Real, float> ? MPI_C_FLOAT_COMPLEX : MPI_C_DOUBLE_COMPLEX;
}

// Points, counted among the unknowns.
struct GridBox {
  Shape first{}, end{};

  Index count(int axis) const { return end[axis] - first[axis]; }
  Index size() const { return count(0) * count(1) * count(2); }
};

// A step of a pivot takes about as long on a point as plain work on so many values.
inline constexpr Index workOfPoint = 4;

// A rank stores its box as [plane][row][point of the row].
struct PlaneLayout {
  // Collective.
  PlaneLayout(const Medium& medium, int sweptAxis, Index meetingPlane);

  GridBox boxOf(int rank) const;
  int teams() const { return static_cast<int>(planeStarts.size()) - 1; }
  int member() const { return rank % teamSize; }
  int memberWithRow(Index row) const;
  Index firstPlane() const { return own.first[swept]; }
  Index endPlane() const { return own.end[swept]; }
  Index firstRow() const { return own.first[across]; }
  Index rows() const { return own.count(across); }
  Index rowLength() const { return own.count(along); }
  Index planeSize() const { return rows() * rowLength(); }
  // For forEachTask. A single row cannot be shared.
  Index workOfPlane() const { return counts[across] > 1 ? planeSize() * workOfPoint : 0; }

  int swept, across, along;  // axes of a Shape: of the planes, of the rows, and within a row
  int rank, teamSize;
  Shape counts;
  std::vector<Index> planeStarts, rowStarts;  // by team, and by member
  GridBox own;
  SplitComm all, team;
};

}  // namespace pseudodiff
