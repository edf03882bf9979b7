// A point between the grid's samples, as a windowed sinc (Hicks, Geophysics 67, 2002). Sources and
// receivers share it, which makes them reciprocal.
#pragma once

#include "simulation/sources/source_grid.hpp"

namespace helmholtz {

// In points. Keep this much room between a source or receiver and an absorbing layer.
inline constexpr int sincRadius = 4;

// At a distance in points.
double windowedSinc(double distance);

// Where point i of the axis's endless continuation lies in this rank's box, after wrapping round a periodic
// axis and mirroring in free and rigid faces. The sign is 0 for a point that the box lacks.
struct BoxImage {
  Index local = 0;
  double sign = 0;
};
BoxImage imageInBox(const SourceAxis& axis, Index i);

// The length of the cell of a point of the box. A rigid or free face cuts it in half.
double cellLength(const SourceAxis& axis, Index local);

// For loops on threads: one takes about as long as plain work on so many values.
inline constexpr Index workOfStencil = 512;

class PointStencil {
 public:
  PointStencil(const SourceGrid& grid, const Position& position);

  // This rank's share of the field's value at the point.
  Complex sample(const Complex* field) const;
  // The same of a box whose planes lie apart in memory.
  Complex sample(const std::vector<const Complex*>& planes, Index planeSize) const;

  // Adds strength * delta(x - point).
  void spread(Complex strength, Complex* field) const;

 private:
  struct Taps {
    int count = 0;
    std::array<Index, 2 * sincRadius> offset{};
    std::array<double, 2 * sincRadius> weight{}, weightPerLength{};
  };
  Complex sampleInPlane(const Complex* plane) const;

  std::array<Taps, 3> taps_;
};

// Collective. The field at each position, on every rank.
std::vector<Complex> sampleField(const SourceGrid& grid, const std::vector<Position>& positions,
                                 const Complex* field);

}  // namespace helmholtz
