#include "preconditioner/sweeps/sweep.hpp"

#include <algorithm>

#include "preconditioner/sweeps/sweep_kernels.hpp"
#include "support/noise.hpp"

namespace pseudodiff {

namespace {

constexpr int planeTag = 1;

}  // namespace

template <class Real>
Sweep<Real>::Sweep(const Medium& medium, const SweepPlan::Stage& stage)
    : layout_(medium, stage.axis, stage.meetingPlane),
      mover_(medium, layout_),
      meeting_(stage.meetingPlane),
      spacingSquared_(std::pow(medium.axes[stage.axis].spacing(), 2)),
      foreign_(layout_.teams() > 1 ? layout_.planeSize() : 0) {}

template <class Real>
void Sweep<Real>::factor(const Medium& medium, const Wavenumbers& wavenumbers, const SweepPlan& plan,
                         const Planning& planning, TransformStore<Real>& transforms,
                         const typename Pivots<Real>::Spaces& spaces, Value* planes) {
  const SweptRows rows(medium, layout_.swept, meeting_);
  for (const Complex cell : rows.cell) cells_.emplace_back(inStandardTime(medium, cell));
  for (const Complex coupling : rows.coupling) couplings_.emplace_back(inStandardTime(medium, coupling));
  pivots_.emplace(medium, plan, layout_, rows,
                  wavenumbers.weightsFor(plan, layout_, meeting_, mover_, planes), planning, transforms,
                  spaces);
}

template <class Real>
double Sweep<Real>::growthOfNoise(double wavenumber, Value* planes) const {
  const Index count = layout_.own.count(layout_.swept), planeSize = layout_.planeSize();
  forEachTask(count, size(), [&](Index j) {
    const Index row = (layout_.firstPlane() + j) * layout_.counts[layout_.across] + layout_.firstRow();
    for (Index i = 0, first = row * layout_.rowLength(); i < planeSize; ++i)
      planes[j * planeSize + i] = seededNoise<Real>(first + i);
  });
  solvePlanes({planes, false});
  std::vector<double> largest(count + 1);
  forEachTask(count, size(), [&](Index j) {
    Real most = 0, sum = 0;
    const auto* parts = reinterpret_cast<const Real*>(planes + j * planeSize);
#pragma omp simd reduction(max : most) reduction(+ : sum)
    for (Index i = 0; i < planeSize; ++i) {
      const Real square = parts[2 * i] * parts[2 * i] + parts[2 * i + 1] * parts[2 * i + 1];
      most = square > most ? square : most;
      sum += square;
    }
    largest[j] = std::isnan(sum) ? HUGE_VAL : most;
  });
  // A source makes a wave of 1 / (k h) times its size, and those of all planes add up at random.
  const double expected = static_cast<double>(cells_.size()) / (wavenumber * wavenumber * spacingSquared_);
  return std::sqrt(reduced(layout_.all, MPI_MAX, *std::max_element(largest.begin(), largest.end())) /
                   expected);
}

template <class Real>
double Sweep<Real>::transformsPerPlane() const {
  const double points = layout_.member() == 0 ? pivots_->transformedPoints() : 0;
  return reduced(layout_.all, MPI_SUM, points) / static_cast<double>(GridBox{{}, layout_.counts}.size());
}

// Plane j, which is this rank's or the nearest of the next team's.
template <class Real>
const std::complex<Real>* Sweep<Real>::fetch(const Pass& pass, Index j) const {
  if (holds(j)) return plane(pass, j);
  const int holder = layout_.rank + (j < layout_.firstPlane() ? -layout_.teamSize : layout_.teamSize);
  checkMpi(MPI_Recv(foreign_.data(), static_cast<int>(foreign_.size()), mpiComplex<Real>(), holder, planeTag,
                    layout_.all, MPI_STATUS_IGNORE));
  return foreign_.data();
}

// Gives plane j to the team that holds the adjacent plane `to`, if that is another.
template <class Real>
void Sweep<Real>::handOn(const Pass& pass, Index j, Index to) const {
  if (holds(to) || to < 0 || to >= sizeOf(cells_)) return;
  checkMpi(MPI_Send(plane(pass, j), static_cast<int>(layout_.planeSize()), mpiComplex<Real>(),
                    layout_.rank + static_cast<int>(to - j) * layout_.teamSize, planeTag, layout_.all));
}

template <class Real>
void Sweep<Real>::scaleByCells(const Pass& pass) const {
  forEachTask(layout_.own.count(layout_.swept), size(), [&](Index i) {
    const Index j = layout_.firstPlane() + i;
    if (cells_[j] != Real{1})
      addNeighbour<Real>(plane(pass, j), nullptr, cells_[j], plane(pass, j), layout_.planeSize());
  });
}

// Over this rank's planes on the side from which `step` leads to the meeting plane.
template <class Real>
void Sweep<Real>::eliminate(const Pass& pass, Index step) const {
  const Index outermost = step > 0 ? 0 : sizeOf(cells_) - 1;
  for (Index j = step > 0 ? layout_.firstPlane() : layout_.endPlane() - 1;
       holds(j) && (meeting_ - j) * step > 0; j += step) {
    Value* own = plane(pass, j);
    if (j == outermost)
      pivots_->apply({j, nullptr, 1, own, own, true, pass.transposed});
    else
      pivots_->apply({j, own, minusCoupling(j, j - step), fetch(pass, j - step), own, true, pass.transposed});
    handOn(pass, j, j + step);
  }
}

template <class Real>
void Sweep<Real>::meet(const Pass& pass) const {
  Value* own = plane(pass, meeting_);
  for (const Index j : {meeting_ - 1, meeting_ + 1})
    if (j >= 0 && j < sizeOf(cells_))
      addNeighbour(own, own, minusCoupling(j, meeting_), fetch(pass, j), layout_.planeSize());
  pivots_->apply({meeting_, nullptr, 1, own, own, true, pass.transposed});
  for (const Index j : {meeting_ - 1, meeting_ + 1}) handOn(pass, meeting_, j);
}

// Over this rank's planes on the side to which `step` leads from the meeting plane.
template <class Real>
void Sweep<Real>::substitute(const Pass& pass, Index step) const {
  for (Index j = step > 0 ? std::max(meeting_ + 1, layout_.firstPlane())
                          : std::min(meeting_, layout_.endPlane()) - 1;
       holds(j); j += step) {
    pivots_->apply({j, nullptr, minusCoupling(j, j - step), fetch(pass, j - step), plane(pass, j), false,
                    pass.transposed});
    handOn(pass, j, j + step);
  }
}

template <class Real>
void Sweep<Real>::solvePlanes(const Pass& pass) const {
  // A team that holds planes on both sides eliminates its larger part first, while the other team's plane is
  // awaited, and substitutes it last, while the other team goes on.
  const Index larger = meeting_ - layout_.firstPlane() > layout_.endPlane() - 1 - meeting_ ? -1 : 1;
  const std::array steps{-larger, larger};
  // Two threads that take a side each never wait for one another. More than two share each plane instead.
  const bool hasBothSides = layout_.teams() * layout_.teamSize == 1 && meeting_ > 0 && holds(meeting_ + 1);
  const Index sharing = std::min<Index>(usableThreads(), layout_.workOfPlane() / leastValuesOfThread);
  const Index work = hasBothSides && sharing <= 2 ? size() * workOfPoint : 0;
  forEachTask(2, work, [&](Index side) { eliminate(pass, steps[side]); });
  if (holds(meeting_)) meet(pass);
  forEachTask(2, work, [&](Index side) { substitute(pass, steps[side]); });
}

// The rows are symmetric but for their cells, so the transpose takes the same steps.
template <class Real>
void Sweep<Real>::solve(Value* planes, bool transposed) const {
  const Pass pass{planes, transposed};
  if (!transposed) scaleByCells(pass);
  solvePlanes(pass);
  if (transposed) scaleByCells(pass);
}

template class Sweep<float>;
template class Sweep<double>;

}  // namespace pseudodiff
