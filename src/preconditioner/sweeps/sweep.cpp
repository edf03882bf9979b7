#include "preconditioner/sweeps/sweep.hpp"

#include <algorithm>

#include "preconditioner/sweeps/sweep_kernels.hpp"
#include "support/noise.hpp"

namespace pseudodiff {

namespace {

constexpr int planeTag = 1;

}  // namespace

template <class Real>
Sweep<Real>::Sweep(const Medium& medium, const SweepPlan::Stage& stage, SweepSpace<Real>& space)
    : layout_(medium, stage.axis, stage.meetingPlane),
      space_(space),
      mover_(medium, layout_, space),
      meeting_(stage.meetingPlane),
      spacingSquared_(std::pow(medium.axes[stage.axis].spacing(), 2)),
      input_(layout_.planeSize()),
      foreign_(layout_.planeSize()) {}

template <class Real>
void Sweep<Real>::factor(const Medium& medium, const Wavenumbers& wavenumbers, const SweepPlan& plan,
                         const Planning& planning, TransformStore<Real>& transforms) {
  const SweptRows rows(medium, layout_.swept, meeting_);
  for (const Complex cell : rows.cell) cells_.emplace_back(inStandardTime(medium, cell));
  for (const Complex coupling : rows.coupling) couplings_.emplace_back(inStandardTime(medium, coupling));
  weights_ = wavenumbers.weightsFor(plan, layout_, meeting_, mover_, space_);
  for (const Zone& across : zonesOf(medium, layout_.across, plan))
    for (const Zone& along : zonesOf(medium, layout_.along, plan)) {
      auto plans = transforms.get(layout_.all, planning, sizeOf(along.slots), sizeOf(across.slots));
      patches_.push_back(std::make_unique<Patch<Real>>(layout_, along, across, std::move(plans), weights_));
      patches_.back()->addNodes(medium, plan, rows);
    }
}

template <class Real>
double Sweep<Real>::growthOfNoise(double wavenumber) {
  for (Index j = layout_.firstPlane(); holds(j); ++j) {
    const Index first = (j * layout_.counts[layout_.across] + layout_.firstRow()) * layout_.rowLength();
    for (Index i = 0; i < layout_.planeSize(); ++i) plane(j)[i] = seededNoise<Real>(first + i);
  }
  solvePlanes(false);
  Real largest = 0;
  for (Index i = 0; i < layout_.own.size(); ++i) {
    const Value value = space_.planes[i];
    const Real square = value.real() * value.real() + value.imag() * value.imag();
    if (!(square <= largest)) largest = std::isnan(square) ? HUGE_VAL : square;
  }
  // A source makes a wave of 1 / (k h) times its size, and those of all planes add up at random.
  const double expected = static_cast<double>(cells_.size()) / (wavenumber * wavenumber * spacingSquared_);
  return std::sqrt(reduced(layout_.all, MPI_MAX, largest) / expected);
}

template <class Real>
double Sweep<Real>::transformsPerPlane() const {
  double points = 0;
  for (const auto& patch : patches_) points += layout_.member() == 0 ? patch->transformedPoints() : 0;
  return reduced(layout_.all, MPI_SUM, points) / static_cast<double>(GridBox{{}, layout_.counts}.size());
}

// Plane j, which is this rank's or the nearest of the next team's.
template <class Real>
const std::complex<Real>* Sweep<Real>::fetch(Index j) {
  if (holds(j)) return plane(j);
  const int holder = layout_.rank + (j < layout_.firstPlane() ? -layout_.teamSize : layout_.teamSize);
  checkMpi(MPI_Recv(foreign_.data(), static_cast<int>(foreign_.size()), mpiComplex<Real>(), holder, planeTag,
                    layout_.all, MPI_STATUS_IGNORE));
  return foreign_.data();
}

// Gives plane j to the team that holds the adjacent plane `to`, if that is another.
template <class Real>
void Sweep<Real>::handOn(Index j, Index to) {
  if (holds(to) || to < 0 || to >= sizeOf(cells_)) return;
  checkMpi(MPI_Send(plane(j), static_cast<int>(layout_.planeSize()), mpiComplex<Real>(),
                    layout_.rank + static_cast<int>(to - j) * layout_.teamSize, planeTag, layout_.all));
}

template <class Real>
void Sweep<Real>::scaleByCells() {
  for (Index j = layout_.firstPlane(); j < layout_.endPlane(); ++j)
    if (cells_[j] != Real{1}) addNeighbour<Real>(plane(j), nullptr, cells_[j], plane(j), layout_.planeSize());
}

template <class Real>
void Sweep<Real>::addPivoted(Index j, bool transposed) {
  for (const auto& patch : patches_) patch->add(j, input_.data(), plane(j), transposed);
}

// Over this rank's planes on the side from which `step` leads to the meeting plane.
template <class Real>
void Sweep<Real>::eliminate(Index step, bool transposed) {
  const Index size = layout_.planeSize(), outermost = step > 0 ? 0 : sizeOf(cells_) - 1;
  for (Index j = step > 0 ? layout_.firstPlane() : layout_.endPlane() - 1;
       holds(j) && (meeting_ - j) * step > 0; j += step) {
    if (j == outermost)
      std::copy_n(plane(j), size, input_.data());
    else
      addNeighbour(input_.data(), plane(j), minusCoupling(j, j - step), fetch(j - step), size);
    std::fill_n(plane(j), size, Value{});
    addPivoted(j, transposed);
    handOn(j, j + step);
  }
}

template <class Real>
void Sweep<Real>::meet(bool transposed) {
  const Index size = layout_.planeSize();
  std::copy_n(plane(meeting_), size, input_.data());
  for (const Index j : {meeting_ - 1, meeting_ + 1})
    if (j >= 0 && j < sizeOf(cells_))
      addNeighbour(input_.data(), input_.data(), minusCoupling(j, meeting_), fetch(j), size);
  std::fill_n(plane(meeting_), size, Value{});
  addPivoted(meeting_, transposed);
  for (const Index j : {meeting_ - 1, meeting_ + 1}) handOn(meeting_, j);
}

// Over this rank's planes on the side to which `step` leads from the meeting plane.
template <class Real>
void Sweep<Real>::substitute(Index step, bool transposed) {
  for (Index j = step > 0 ? std::max(meeting_ + 1, layout_.firstPlane())
                          : std::min(meeting_, layout_.endPlane()) - 1;
       holds(j); j += step) {
    addNeighbour<Real>(input_.data(), nullptr, minusCoupling(j, j - step), fetch(j - step),
                       layout_.planeSize());
    addPivoted(j, transposed);
    handOn(j, j + step);
  }
}

template <class Real>
void Sweep<Real>::solvePlanes(bool transposed) {
  // A team that holds planes on both sides eliminates its larger part first, while the other team's plane is
  // awaited, and substitutes it last, while the other team goes on.
  const Index larger = meeting_ - layout_.firstPlane() > layout_.endPlane() - 1 - meeting_ ? -1 : 1;
  for (const Index step : {-larger, larger}) eliminate(step, transposed);
  if (holds(meeting_)) meet(transposed);
  for (const Index step : {-larger, larger}) substitute(step, transposed);
}

// The rows are symmetric but for their cells, so the transpose takes the same steps.
template <class Real>
void Sweep<Real>::solve(const Chunk& load, const Chunk& store, bool transposed) {
  mover_.toPlanes(load);
  if (!transposed) scaleByCells();
  solvePlanes(transposed);
  if (transposed) scaleByCells();
  mover_.toSlab(store);
}

template class Sweep<float>;
template class Sweep<double>;

}  // namespace pseudodiff
