#include "operator/axis_terms.hpp"

#include <algorithm>

namespace pseudodiff {

namespace {

// Room for the ghosts that leaves the line itself on a cache line.
constexpr Index ghostRoom = 16;

template <class Real>
typename RowKernels<Real>::Difference differenceAlong(const OperatorAxis& axis) {
  typename RowKernels<Real>::Difference difference{static_cast<int>(axis.weights.size()), {}};
  for (int j = 0; j < difference.radius; ++j)
    difference.weights[j] = static_cast<Real>(axis.weights[j] / axis.spacing);
  return difference;
}

template <class Value>
std::vector<Value> asScalars(const std::vector<Complex>& values) {
  std::vector<Value> scalars;
  scalars.reserve(values.size());
  for (const Complex value : values) scalars.emplace_back(toScalar(value));
  return scalars;
}

Index pmlPoints(const Face& face) { return face.kind == PSEUDODIFF_BOUNDARY_PML ? face.layer : 0; }

}  // namespace

template <class Real>
LineTerm<Real>::LineTerm(const OperatorAxis& axis)
    : axis_(axis),
      difference_(differenceAlong<Real>(axis)),
      pressure_(axis.size + 2 * ghostRoom),
      flux_(pressure_.size()),
      pointFactor_(asScalars<Value>(axis.pointFactor)),
      midpointFactor_(asScalars<Value>(axis.midpointFactor)),
      layerTerm_(axis.size),
      converted_(axis.size) {
  for (Index beyond = 1; beyond <= difference_.radius; ++beyond) {
    for (const Index i : {-beyond, axis.size - 1 + beyond}) pointGhosts_.push_back({i, axis.pointImage(i)});
    for (const Index i : {-beyond, axis.size - 2 + beyond})
      midpointGhosts_.push_back({i, axis.midpointImage(i)});
  }
}

template <class Real>
void LineTerm<Real>::fill(Value* line, const std::vector<Ghost>& ghosts) {
  for (const Ghost& ghost : ghosts)
    line[ghost.position] = static_cast<Real>(ghost.image.sign) * line[ghost.image.index];
}

template <class Real>
auto LineTerm<Real>::window(const Value* lowest, const void* upcoming) const -> typename Kernels::Window {
  typename Kernels::Window result{{}, upcoming};
  for (int j = 0; j < 2 * maxRadius; ++j) result.rows[j] = lowest + j;
  return result;
}

template <class Real>
void LineTerm<Real>::add(Value* out, const Value* line, ValuesView<double> buoyancy, const void* upcoming) {
  const Index size = axis_.size, radius = difference_.radius;
  const Index low = pmlPoints(axis_.faces[0]), high = pmlPoints(axis_.faces[1]);
  Value *pressure = &pressure_[ghostRoom], *flux = &flux_[ghostRoom];
  Kernels::scale(pressure, line, nullptr, 1, size);
  fill(pressure, pointGhosts_);
  Kernels::setDifference(flux, difference_, window(pressure - radius + 1),
                         buoyancy.as(converted_.data(), size), size);
  if (low > 0) Kernels::multiply(flux, midpointFactor_.data(), low);
  if (high > 0) Kernels::multiply(flux + size - 1 - high, &midpointFactor_[size - 1 - high], high + 1);
  fill(flux, midpointGhosts_);

  Kernels::addDifference(out + low, difference_, window(flux + low - radius, upcoming), size - low - high);
  for (const auto& [first, count] : {std::pair<Index, Index>{0, low}, {size - high, high}}) {
    if (count == 0) continue;
    Kernels::setDifference(layerTerm_.data(), difference_, window(flux + first - radius), nullptr, count);
    Kernels::finish(out + first, out + first, nullptr, &pointFactor_[first], layerTerm_.data(), count);
  }
}

template <class Real>
RowTerm<Real>::RowTerm(const OperatorAxis& axis, Index maxLength)
    : axis_(axis),
      difference_(differenceAlong<Real>(axis)),
      slots_(difference_.radius == 3 ? 8 : 2 * difference_.radius),
      pitch_(oddCacheLines<Value>(maxLength)),
      pressure_(slots_ * pitch_),
      flux_(pressure_.size()),
      layerTerm_(maxLength),
      converted_(maxLength) {}

template <class Real>
void RowTerm<Real>::start(Index first, Index length) {
  length_ = length;
  position_ = first - 1;
  nextMidpoint_ = first - difference_.radius;
  nextPoint_ = nextMidpoint_ - difference_.radius + 1;
}

template <class Real>
void RowTerm<Real>::pushPressure(const Row& row, double sign) {
  Value* scaled = &pressure_[slot(nextPoint_) * pitch_];
  const bool scales = row.root || sign != 1;
  if (scales)
    Kernels::scale(scaled, row.u, row.root.as(converted_.data(), length_), static_cast<Real>(sign), length_);
  pressureRows_[slot(nextPoint_)] = scales ? scaled : row.u;
}

template <class Real>
void RowTerm<Real>::pushFlux(ValuesView<double> buoyancy, Complex factor) {
  typename Kernels::Window window;
  for (int j = 0; j < 2 * difference_.radius; ++j)
    window.rows[j] = pressureRows_[slot(nextMidpoint_ - difference_.radius + 1 + j)];
  Value* flux = &flux_[slot(nextMidpoint_) * pitch_];
  Kernels::setDifference(flux, difference_, window, buoyancy.as(converted_.data(), length_), length_);
  if (factor != 1.0) Kernels::multiply(flux, Value(toScalar(factor)), length_);
}

template <class Real>
auto RowTerm<Real>::fluxWindow(Index offset, const void* upcoming) const -> typename Kernels::Window {
  typename Kernels::Window result{{}, upcoming};
  for (int j = 0; j < 2 * difference_.radius; ++j)
    result.rows[j] = &flux_[slot(position_ - difference_.radius + j) * pitch_ + offset];
  return result;
}

template <class Real>
void RowTerm<Real>::set(Value* out, Index offset, Index count, const void* upcoming) const {
  Kernels::setDifference(out, difference_, fluxWindow(offset, upcoming), nullptr, count);
  const Complex factor = axis_.pointFactor[position_];
  if (factor != 1.0) Kernels::multiply(out, Value(toScalar(factor)), count);
}

template <class Real>
void RowTerm<Real>::add(Value* out, Index count, const void* upcoming) {
  const Complex factor = axis_.pointFactor[position_];
  if (factor == 1.0) return Kernels::addDifference(out, difference_, fluxWindow(0, upcoming), count);
  Kernels::setDifference(layerTerm_.data(), difference_, fluxWindow(0, upcoming), nullptr, count);
  Kernels::addScaled(out, layerTerm_.data(), Value(toScalar(factor)), count);
}

template class LineTerm<float>;
template class LineTerm<double>;
template class RowTerm<float>;
template class RowTerm<double>;

}  // namespace pseudodiff
