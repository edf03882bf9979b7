#include "operator/axis_terms.hpp"

#include <algorithm>

namespace pseudodiff {

namespace {

Difference differenceAlong(const OperatorAxis& axis) {
  Difference difference{static_cast<int>(axis.weights.size()), {}};
  for (int j = 0; j < difference.radius; ++j) difference.weights[j] = axis.weights[j] / axis.spacing;
  return difference;
}

std::vector<PetscScalar> asScalars(const std::vector<Complex>& values) {
  std::vector<PetscScalar> scalars(values.size());
  std::transform(values.begin(), values.end(), scalars.begin(), toScalar<double>);
  return scalars;
}

Index pmlPoints(const Face& face) { return face.kind == PSEUDODIFF_BOUNDARY_PML ? face.layer : 0; }

}  // namespace

LineTerm::LineTerm(const OperatorAxis& axis)
    : axis_(axis),
      difference_(differenceAlong(axis)),
      pressure_(axis.size + 2 * maxRadius),
      flux_(pressure_.size()),
      pointFactor_(asScalars(axis.pointFactor)),
      midpointFactor_(asScalars(axis.midpointFactor)),
      layerTerm_(axis.size) {
  for (Index beyond = 1; beyond <= difference_.radius; ++beyond) {
    for (const Index i : {-beyond, axis.size - 1 + beyond}) pointGhosts_.push_back({i, axis.pointImage(i)});
    for (const Index i : {-beyond, axis.size - 2 + beyond})
      midpointGhosts_.push_back({i, axis.midpointImage(i)});
  }
}

void LineTerm::fill(PetscScalar* line, const std::vector<Ghost>& ghosts) {
  for (const Ghost& ghost : ghosts) line[ghost.position] = ghost.image.sign * line[ghost.image.index];
}

RowWindow LineTerm::window(const PetscScalar* lowest, const PetscScalar* upcoming) const {
  RowWindow result{{}, upcoming};
  for (int j = 0; j < 2 * difference_.radius; ++j) result.rows[j] = lowest + j;
  return result;
}

void LineTerm::add(PetscScalar* out, const PetscScalar* line, const double* buoyancy,
                   const PetscScalar* upcoming) {
  const Index size = axis_.size, radius = difference_.radius;
  const Index low = pmlPoints(axis_.faces[0]), high = pmlPoints(axis_.faces[1]);
  PetscScalar *pressure = &pressure_[maxRadius], *flux = &flux_[maxRadius];
  std::copy_n(line, size, pressure);
  fill(pressure, pointGhosts_);
  differenceRows(flux, difference_, window(pressure - radius + 1), buoyancy, size);
  if (low > 0) multiplyRow(flux, midpointFactor_.data(), low);
  if (high > 0) multiplyRow(flux + size - 1 - high, &midpointFactor_[size - 1 - high], high + 1);
  fill(flux, midpointGhosts_);

  addDifferenceOfRows(out + low, difference_, window(flux + low - radius, upcoming), size - low - high);
  for (const auto& [first, count] : {std::pair<Index, Index>{0, low}, {size - high, high}}) {
    if (count == 0) continue;
    differenceRows(layerTerm_.data(), difference_, window(flux + first - radius), nullptr, count);
    finishRow(out + first, out + first, nullptr, &pointFactor_[first], layerTerm_.data(), count);
  }
}

RowTerm::RowTerm(const OperatorAxis& axis, Index maxLength)
    : axis_(axis),
      difference_(differenceAlong(axis)),
      slots_(difference_.radius == 3 ? 8 : 2 * difference_.radius),
      pitch_(oddCacheLines<PetscScalar>(maxLength)),
      pressure_(slots_ * pitch_),
      flux_(pressure_.size()),
      layerTerm_(maxLength) {}

void RowTerm::start(Index first, Index length) {
  length_ = length;
  position_ = first - 1;
  nextMidpoint_ = first - difference_.radius;
  nextPoint_ = nextMidpoint_ - difference_.radius + 1;
}

void RowTerm::pushPressure(const Row& row, double sign) {
  PetscScalar* scaled = &pressure_[slot(nextPoint_) * pitch_];
  const bool scales = row.root != nullptr || sign != 1;
  if (scales) scaleRow(scaled, row.u, row.root, sign, length_);
  pressureRows_[slot(nextPoint_)] = scales ? scaled : row.u;
}

void RowTerm::pushFlux(const double* buoyancy, Complex factor) {
  RowWindow window;
  for (int j = 0; j < 2 * difference_.radius; ++j)
    window.rows[j] = pressureRows_[slot(nextMidpoint_ - difference_.radius + 1 + j)];
  PetscScalar* flux = &flux_[slot(nextMidpoint_) * pitch_];
  differenceRows(flux, difference_, window, buoyancy, length_);
  if (factor != 1.0) multiplyRow(flux, toScalar(factor), length_);
}

RowWindow RowTerm::fluxWindow(Index offset, const PetscScalar* upcoming) const {
  RowWindow result{{}, upcoming};
  for (int j = 0; j < 2 * difference_.radius; ++j)
    result.rows[j] = &flux_[slot(position_ - difference_.radius + j) * pitch_ + offset];
  return result;
}

void RowTerm::set(PetscScalar* out, Index offset, Index count, const PetscScalar* upcoming) const {
  differenceRows(out, difference_, fluxWindow(offset, upcoming), nullptr, count);
  const Complex factor = axis_.pointFactor[position_];
  if (factor != 1.0) multiplyRow(out, toScalar(factor), count);
}

void RowTerm::add(PetscScalar* out, Index count, const PetscScalar* upcoming) {
  const Complex factor = axis_.pointFactor[position_];
  if (factor == 1.0) return addDifferenceOfRows(out, difference_, fluxWindow(0, upcoming), count);
  differenceRows(layerTerm_.data(), difference_, fluxWindow(0, upcoming), nullptr, count);
  addScaledRow(out, layerTerm_.data(), toScalar(factor), count);
}

}  // namespace pseudodiff
