// Where a matrix's unknowns lie on its grid, and what kind of end each axis has.
#pragma once

#include "medium/matrix/rows.hpp"
#include "medium/medium.hpp"

namespace pseudodiff {

// How the rows at one end continue the field. Waves may leave through any of these but a periodic one.
struct Wall {
  End kind = End::periodic;  // never open
  bool cellCentred = false;
  bool absorbingRows = false;  // the end's own rows let waves out
  Index layer = 0;             // points of PML or sponge in front of it

  bool passesThroughEndPoint() const { return kind == End::neumann && !cellCentred; }
};

struct AxisOutline {
  Index first = 0, count = 1;  // without the outer planes that hold only decoupled rows
  Index reach = 0;             // of the stencil
  bool periodic = true;
  std::array<Wall, 2> walls;
  std::vector<Complex> stretch;  // of a PML, at each point of the whole axis; empty for none
  LayerMass mass;
  // By plane, in a compact stencil: the mixed moment with another axis, over the second moment along that.
  std::vector<Complex> mixedMoments;

  Index last() const { return first + count - 1; }
  Index depth(int side, Index i) const { return side == 0 ? i - first : last() - i; }
  Index atDepth(int side, Index steps) const { return side == 0 ? first + steps : last() - steps; }
  bool holds(Index i) const { return periodic || (i >= first && i <= last()); }
  // Whether some rows are out of the reach of both ends.
  bool hasInterior() const { return periodic || count > 2 * reach; }
  bool isInterior(Index i) const { return periodic || std::min(depth(0, i), depth(1, i)) >= reach; }
  bool isInLayer(Index i) const {
    return (walls[0].layer > 0 && depth(0, i) < walls[0].layer) ||
           (walls[1].layer > 0 && depth(1, i) < walls[1].layer);
  }
  // Interior, or as near to that as this axis allows.
  bool isTypical(Index i) const { return hasInterior() ? isInterior(i) : holds(i); }
};

struct Outline {
  std::array<AxisOutline, 3> axes;
  bool hasComplexCouplings = false;
  bool alternates =
      false;  // along every axis the rows take turns in length, as those of higher-order elements do

  template <class Test>
  bool onAllAxes(const Shape& point, Test test) const {
    return (axes[0].*test)(point[0]) && (axes[1].*test)(point[1]) && (axes[2].*test)(point[2]);
  }
  bool holds(const Shape& point) const { return onAllAxes(point, &AxisOutline::holds); }
  bool isInterior(const Shape& point) const { return onAllAxes(point, &AxisOutline::isInterior); }
  bool isTypical(const Shape& point) const { return onAllAxes(point, &AxisOutline::isTypical); }
  bool isInLayer(const Shape& point) const {
    return axes[0].isInLayer(point[0]) || axes[1].isInLayer(point[1]) || axes[2].isInLayer(point[2]);
  }
  int dimension() const { return (axes[0].reach > 0) + (axes[1].reach > 0) + (axes[2].reach > 0); }
};

// Collective. Finds the box of unknowns, the reach and the periodic axes, and refuses broken matrices.
Outline outlineOf(StencilRows& rows);

}  // namespace pseudodiff
