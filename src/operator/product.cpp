#include "operator/product.hpp"

#include <algorithm>

namespace pseudodiff {

namespace {

// Narrow strips keep the 16 rows in the rings of z in the cache, but start the term of y more often.
constexpr Index stripBytes = 48 << 10, narrowestStrip = 16, widestStrip = 64;
// Starting the rings of z costs about as much as three planes.
constexpr Index leastPlanesOfBlock = 16;

Index partsOf(Index count, Index largest) { return (count + largest - 1) / largest; }

Index linesPerStrip(Index lines, Index lineBytes) {
  return partsOf(lines, partsOf(lines, std::clamp(stripBytes / lineBytes, narrowestStrip, widestStrip)));
}

}  // namespace

template <class Real>
Product<Real>::Terms::Terms(const Coefficients& coefficients, Index stripLines)
    : x(coefficients.axes[0]),
      y(coefficients.axes[1], coefficients.axes[0].size),
      z(coefficients.axes[2], coefficients.axes[0].size * stripLines),
      divergence(coefficients.axes[0].size),
      result(divergence.size()),
      convertedScalars(divergence.size()),
      convertedRoots(divergence.size()) {}

template <class Real>
Product<Real>::Product(const Coefficients& coefficients, bool withDensity)
    : coefficients_(coefficients),
      stripLines_(linesPerStrip(coefficients.axes[1].size, coefficients.axes[0].size * sizeof(Value))),
      hasSponge_(coefficients.hasSponge()),
      withDensity_(withDensity) {}

template <class Real>
void Product<Real>::finishLine(Terms& terms, const Value* u, ValuesView<double> root, Index y, Index z,
                               const Target& target) const {
  const Coefficients& c = coefficients_;
  const Index nx = c.axes[0].size, local = (z - c.slabs().firstPlane()) * c.slabs().planeSize() + y * nx;
  Value* out = target.values != nullptr ? target.values + (local - target.firstLocal) : terms.result.data();
  const Value* k2 = (c.wavenumberSquared.view() + local).as(terms.convertedScalars.data(), nx);
  RowKernels<Real>::finish(out, terms.divergence.data(), root.as(terms.convertedRoots.data(), nx), k2, u, nx);
  for (Index x = 0; hasSponge_ && x < nx; ++x)
    if (const double loss = c.axes[0].sponge[x] + c.axes[1].sponge[y] + c.axes[2].sponge[z]; loss > 0)
      out[x] += Value(toScalar(Complex(0, loss))) * k2[x] * u[x];
  const std::vector<SurfaceTerm>& surface = c.surfaceTerms();
  for (auto term = std::partition_point(surface.begin(), surface.end(),
                                        [local](const SurfaceTerm& other) { return other.local < local; });
       term != surface.end() && term->local < local + nx; ++term)
    out[term->local - local] += Value(term->value) * u[term->local - local];
  if (target.scalesRows)
    RowKernels<Real>::multiply(out, (c.rowScale.view() + local).as(terms.convertedScalars.data(), nx), nx);
  for (auto held = std::lower_bound(c.held().begin(), c.held().end(), local);
       held != c.held().end() && *held < local + nx; ++held)
    out[*held - local] = static_cast<Real>(c.heldDiagonal()) * u[*held - local];
  if (target.sink != nullptr) (*target.sink)(local, out, nx);
}

template <class Real>
void Product<Real>::applyToBlock(const Value* u, const Block& block, const Target& target) const {
  using Row = typename RowTerm<Real>::Row;
  const Coefficients& c = coefficients_;
  const Slabs& slabs = c.slabs();
  const Index nx = c.axes[0].size, firstLine = block.firstLine;
  Terms& terms = terms_.own(c, stripLines_);
  Value* divergence = terms.divergence.data();
  const auto planeOf = [&](int axis, Index z) -> Row {
    if (!withDensity_) return {c.halo().plane(z, u, halo_), {}, {}};
    return {c.halo().plane(z, u, halo_), c.root(z),
            c.axes[axis].present ? c.buoyancy(axis, z) : ValuesView<double>()};
  };

  terms.z.start(block.firstPlane, (block.endLine - firstLine) * nx);
  for (Index z = block.firstPlane; z < block.endPlane; ++z) {
    terms.z.advance([&](Index plane) { return planeOf(2, plane) + firstLine * nx; });
    const Row alongX = planeOf(0, z), alongY = planeOf(1, z);
    const Value* nextPlane = planeOf(2, std::min(z + c.order, slabs.firstPlane() + slabs.planes() - 1)).u;
    // Within the strip, the term of z has scaled u already.
    const auto pressureOf = [&](Index y) { return terms.z.pressure() + (y - firstLine) * nx; };
    const auto acrossY = [&](Index y) {
      const Row row = alongY + y * nx;
      return y >= firstLine && y < block.endLine ? Row{pressureOf(y), {}, row.buoyancy} : row;
    };
    terms.y.start(firstLine, nx);
    for (Index y = firstLine; y < block.endLine; ++y) {
      const Row line = alongX + y * nx;
      const Index local = (z - slabs.firstPlane()) * slabs.planeSize() + y * nx;
      terms.z.set(divergence, (y - firstLine) * nx, nx, (c.wavenumberSquared.view() + local).address());
      if (c.axes[1].present) {
        terms.y.advance(acrossY);
        terms.y.add(divergence, nx,
                    target.values != nullptr ? target.values + (local - target.firstLocal) : nullptr);
      }
      if (c.axes[0].present) terms.x.add(divergence, pressureOf(y), line.buoyancy, nextPlane + y * nx);
      finishLine(terms, line.u, line.root, y, z, target);
    }
  }
}

// Threads take strips. If there are too few of those, the planes are cut as well.
template <class Real>
void Product<Real>::applyToBlocks(const Value* u, Index first, Index count, const Target& target) const {
  const Slabs& slabs = coefficients_.slabs();
  const Index lines = slabs.shape()[1], strips = partsOf(lines, stripLines_), threads = usableThreads();
  const Index wanted = strips % threads == 0 ? 1 : partsOf(4 * threads, strips);
  const Index cuts = std::min(wanted, partsOf(count, leastPlanesOfBlock));
  forEachTask(cuts * strips, count * slabs.planeSize(), [&](Index task) {
    const Index start = slabs.firstPlane() + first, cut = task / strips, line = task % strips * stripLines_;
    applyToBlock(u,
                 {start + cut * count / cuts, start + (cut + 1) * count / cuts, line,
                  std::min(line + stripLines_, lines)},
                 target);
  });
}

template <class Real>
void Product<Real>::fetchHalo(const Value* u) {
  if (coefficients_.slabs().ranks() > 1) coefficients_.halo().fetch(u, halo_);
}

template <class Real>
void Product<Real>::applyToPlanes(const Value* u, Index first, Index count, Value* planes) const {
  applyToBlocks(u, first, count,
                {planes, first * coefficients_.slabs().planeSize(), nullptr, coefficients_.hasRowScale});
}

template <class Real>
void Product<Real>::apply(const Value* u, Value* out) {
  fetchHalo(u);
  applyToPlanes(u, 0, coefficients_.slabs().planes(), out);
}

template <class Real>
void Product<Real>::applyByLines(const Value* u, const LineSink& sink) {
  fetchHalo(u);
  applyToBlocks(u, 0, coefficients_.slabs().planes(), {nullptr, 0, &sink, coefficients_.hasRowScale});
}

// Without its row scale the operator is B = D^-1 S, with D the axes' measures and S symmetric. So the
// transpose of B is D B D^-1.
template <class Real>
void Product<Real>::applyTransposed(const Value* u, Value* out, bool conjugate) {
  const Coefficients& c = coefficients_;
  const auto measure = [&](const Shape& point) {
    return toScalar(c.axes[0].measure(point[0]) * c.axes[1].measure(point[1]) * c.axes[2].measure(point[2]));
  };
  const auto flipped = [conjugate](PetscScalar value) { return conjugate ? PetscConj(value) : value; };
  scaledInput_.resize(c.slabs().localSize());
  forEachPointOnThreads(c.slabs(), [&](Index local, const Shape& point) {
    const PetscScalar scale = c.hasRowScale ? c.rowScale[local] : PetscScalar(1);
    scaledInput_[local] = Value(flipped(u[local]) / measure(point) * scale);
  });
  fetchHalo(scaledInput_.data());
  applyToBlocks(scaledInput_.data(), 0, c.slabs().planes(), {out, 0, nullptr, false});
  forEachPointOnThreads(c.slabs(), [&](Index local, const Shape& point) {
    out[local] = Value(flipped(PetscScalar(out[local]) * measure(point)));
  });
  for (const Index local : c.held()) out[local] = static_cast<Real>(c.heldDiagonal()) * u[local];
}

template class Product<float>;
template class Product<double>;

}  // namespace pseudodiff
