#include "preconditioner/sweeps/pivots.hpp"

namespace pseudodiff {

template <class Real>
Pivots<Real>::Pivots(const Medium& medium, const SweepPlan& plan, const PlaneLayout& layout,
                     const SweptRows& rows, PointWeights weights, const Planning& planning,
                     TransformStore<Real>& transforms, const Spaces& spaces)
    : layout_(layout), spaces_(spaces), weights_(std::move(weights)) {
  const auto zonesOn = [&](int axis) {
    return zonesOf(medium, axis, plan, plan.isGuided(layout.swept, axis));
  };
  const std::vector<Zone> zonesAlong = zonesOn(layout.along);
  zonesAlong_ = static_cast<int>(zonesAlong.size());
  const double highestAngle = plan.highWavenumber * medium.axes[layout.along].spacing();
  for (const Zone& across : zonesOn(layout.across))
    for (const Zone& along : zonesAlong) {
      const auto index = static_cast<int>(patches_.size());
      const Patch<Real>& patch = *patches_.emplace_back(
          std::make_unique<Patch<Real>>(layout, along, across, highestAngle, planning, transforms, weights_));
      patches_.back()->addNodes(medium, plan, rows);
      for (Index i = 0; i < patch.filter().rowBatches(); ++i) rowTasks_.push_back({index, i});
      for (Index i = 0; i < patch.filter().columnGroups(); ++i) columnTasks_.push_back({index, i});
    }
}

template <class Real>
double Pivots<Real>::transformedPoints() const {
  double points = 0;
  for (const auto& patch : patches_) points += patch->transformedPoints();
  return points;
}

template <class Real>
void Pivots<Real>::apply(const PlaneStep<Real>& step) const {
  const auto count = static_cast<int>(patches_.size());
  std::array<Index, mostPatches + 1> starts{};
  for (int i = 0; i < count; ++i)
    starts[i + 1] = starts[i] + patches_[i]->filter().roomFor(sizeOf(patches_[i]->termsIn(step.plane)));
  Value* columns = spaces_.own().columns.atLeast(starts[count]);
  const auto isActive = [&](int i) { return starts[i + 1] > starts[i]; };
  const auto jobOf = [&](int i) {
    return typename PlaneFilter<Real>::Job{patches_[i]->termsIn(step.plane), step.transposed,
                                           columns + starts[i]};
  };
  const auto exchange = [&](bool toColumns) {
    for (int i = 0; i < count && layout_.teamSize > 1; ++i)
      if (isActive(i)) patches_[i]->filter().exchange(jobOf(i), toColumns);
  };
  const Index work = layout_.workOfPlane();

  forEachTask(sizeOf(rowTasks_), work, [&](Index task) {
    const auto [i, batch] = rowTasks_[task];
    if (isActive(i)) patches_[i]->analyse(step, jobOf(i), batch, spaces_.own().scratch);
  });
  exchange(true);
  forEachTask(sizeOf(columnTasks_), work, [&](Index task) {
    const auto [i, group] = columnTasks_[task];
    if (isActive(i)) patches_[i]->filter().filterColumns(jobOf(i), group, spaces_.own().scratch);
  });
  exchange(false);

  // A task has its rows to itself, except in the transpose, where mirror images add to the rows that they
  // came from.
  if (step.replaces && step.transposed) std::fill_n(step.out, layout_.planeSize(), Value{});
  for (int first = 0; first < count; first += zonesAlong_)
    forEachTask(patches_[first]->filter().rowBatches(), step.transposed ? 0 : work, [&](Index batch) {
      if (first == 0 && step.replaces && !step.transposed) patches_[0]->clearRows(step.out, batch);
      for (int i = first; i < first + zonesAlong_; ++i)
        if (isActive(i)) patches_[i]->synthesise(step, jobOf(i), batch, spaces_.own().scratch);
    });
}

template class Pivots<float>;
template class Pivots<double>;

}  // namespace pseudodiff
