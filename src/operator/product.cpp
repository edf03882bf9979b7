#include "operator/product.hpp"

#include <algorithm>

namespace pseudodiff {

namespace {

// Narrower strips keep the rings of z in a nearer cache, but start the term of y more often.
constexpr Index widestStrip = 64;

Index linesPerStrip(Index lines) {
  const Index strips = (lines + widestStrip - 1) / widestStrip;
  return (lines + strips - 1) / strips;
}

const double* offsetBy(const double* values, Index offset) {
  return values != nullptr ? values + offset : nullptr;
}

}  // namespace

Product::Product(const Coefficients& coefficients)
    : coefficients_(coefficients),
      stripLines_(linesPerStrip(coefficients.axes[1].size)),
      x_(coefficients.axes[0]),
      y_(coefficients.axes[1], coefficients.axes[0].size),
      z_(coefficients.axes[2], coefficients.axes[0].size * stripLines_),
      divergence_(coefficients.axes[0].size) {}

void Product::addSponge(const PetscScalar* u, PetscScalar* out, Index y, Index z,
                        const PetscScalar* k2) const {
  const auto& axes = coefficients_.axes;
  const double across = axes[1].sponge[y] + axes[2].sponge[z];
  for (Index x = 0; x < axes[0].size; ++x)
    if (const double loss = across + axes[0].sponge[x]; loss > 0)
      out[x] += toScalar(Complex(0, loss)) * k2[x] * u[x];
}

void Product::applyToStrip(const PetscScalar* u, PetscScalar* out, Index firstLine, Index lines,
                           bool scaleRows) {
  const Coefficients& c = coefficients_;
  const Slabs& slabs = c.slabs();
  const Index nx = c.axes[0].size;
  const bool sponge = c.hasSponge();
  const auto rowOf = [nx](const RowTerm::Row& plane, Index line) -> RowTerm::Row {
    return {plane.u + line * nx, offsetBy(plane.root, line * nx), offsetBy(plane.buoyancy, line * nx)};
  };
  const auto planeOf = [&](int axis, Index z) -> RowTerm::Row {
    return {c.halo().plane(z, u, halo_), c.root(z), c.axes[axis].present ? c.buoyancy(axis, z) : nullptr};
  };

  z_.start(slabs.firstPlane(), lines * nx);
  for (Index z = slabs.firstPlane(); z < slabs.firstPlane() + slabs.planes(); ++z) {
    z_.advance([&](Index plane) { return rowOf(planeOf(2, plane), firstLine); });
    const RowTerm::Row alongX = planeOf(0, z), alongY = planeOf(1, z);
    const Index reach = std::min(z + c.order, slabs.firstPlane() + slabs.planes() - 1);
    const PetscScalar* nextPlane = planeOf(2, reach).u;
    // Within the strip, the term of z has scaled u already.
    const auto pressureOf = [&](Index y) { return z_.pressure() + (y - firstLine) * nx; };
    const auto acrossY = [&](Index y) {
      const RowTerm::Row row = rowOf(alongY, y);
      return y >= firstLine && y < firstLine + lines ? RowTerm::Row{pressureOf(y), nullptr, row.buoyancy}
                                                     : row;
    };
    y_.start(firstLine, nx);
    for (Index y = firstLine; y < firstLine + lines; ++y) {
      const RowTerm::Row line = rowOf(alongX, y);
      const Index local = (z - slabs.firstPlane()) * slabs.planeSize() + y * nx;
      z_.set(divergence_.data(), (y - firstLine) * nx, nx, &c.wavenumberSquared[local]);
      if (c.axes[1].present) {
        y_.advance(acrossY);
        y_.add(divergence_.data(), nx, out + local);
      }
      if (c.axes[0].present) x_.add(divergence_.data(), pressureOf(y), line.buoyancy, nextPlane + y * nx);
      finishRow(out + local, divergence_.data(), line.root, &c.wavenumberSquared[local], line.u, nx);
      if (sponge) addSponge(line.u, out + local, y, z, &c.wavenumberSquared[local]);
      if (scaleRows) multiplyRow(out + local, &c.rowScale[local], nx);
    }
  }
}

void Product::applyStencil(const PetscScalar* u, PetscScalar* out, bool scaleRows) {
  coefficients_.halo().fetch(u, halo_);
  const Index lines = coefficients_.axes[1].size;
  for (Index first = 0; first < lines; first += stripLines_)
    applyToStrip(u, out, first, std::min(stripLines_, lines - first), scaleRows);
  for (const auto& [local, value] : coefficients_.surfaceTerms())
    out[local] += value * u[local] * (scaleRows ? coefficients_.rowScale[local] : PetscScalar(1));
}

void Product::apply(const PetscScalar* u, PetscScalar* out) {
  applyStencil(u, out, coefficients_.hasRowScale);
  for (const Index local : coefficients_.held()) out[local] = coefficients_.heldDiagonal() * u[local];
}

// Without its row scale the operator is B = D^-1 S, with D the axes' measures and S symmetric. So the
// transpose of B is D B D^-1.
void Product::applyTransposed(const PetscScalar* u, PetscScalar* out, bool conjugate) {
  const Coefficients& c = coefficients_;
  const auto measure = [&](const Shape& point) {
    return toScalar(c.axes[0].measure(point[0]) * c.axes[1].measure(point[1]) * c.axes[2].measure(point[2]));
  };
  const auto flipped = [conjugate](PetscScalar value) { return conjugate ? PetscConj(value) : value; };
  scaledInput_.resize(c.slabs().localSize());
  c.slabs().forEachPoint([&](Index local, const Shape& point) {
    scaledInput_[local] = flipped(u[local]) / measure(point);
    if (c.hasRowScale) scaledInput_[local] *= c.rowScale[local];
  });
  applyStencil(scaledInput_.data(), out, false);
  c.slabs().forEachPoint(
      [&](Index local, const Shape& point) { out[local] = flipped(out[local] * measure(point)); });
  for (const Index local : c.held()) out[local] = c.heldDiagonal() * u[local];
}

}  // namespace pseudodiff
