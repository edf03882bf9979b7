#include "preconditioner/sweeps/patch.hpp"

#include <algorithm>
#include <utility>

#include "preconditioner/sweeps/sweep_kernels.hpp"

namespace pseudodiff {

namespace {

std::vector<int> holdersOf(const PlaneLayout& layout, const Zone& across) {
  std::vector<int> holders;
  for (const Zone::Source& source : across.slots)
    holders.push_back(source.point < 0 ? -1 : layout.memberWithRow(source.point));
  return holders;
}

template <class Real>
PlaneFilter<Real> filterFor(const PlaneLayout& layout, const Zone& along, const Zone& across,
                            double highAngle, const Planning& planning, TransformStore<Real>& transforms) {
  const Index rows = sizeOf(across.slots);
  auto ofRows = transforms.get(layout.all, planning, sizeOf(along.slots), rows == 1);
  auto ofColumns = rows == 1 ? nullptr : transforms.get(layout.all, planning, rows, false);
  // A PML's stretch lets high modes travel.
  const double lowShare = along.side ? 1 : std::min(highAngle / pi, 1.0);
  const auto highestLowMode =
      static_cast<Index>(std::ceil(lowShare * static_cast<double>(along.slots.size()) / 2));
  return {layout, std::move(ofRows), std::move(ofColumns), holdersOf(layout, across), highestLowMode};
}

double angleOfMode(Index mode, Index size) {
  return 2 * pi * static_cast<double>(mode) / static_cast<double>(size);
}

}  // namespace

template <class Real>
Patch<Real>::Patch(const PlaneLayout& layout, Zone along, Zone across, double highAngle,
                   const Planning& planning, TransformStore<Real>& transforms, const PointWeights& weights)
    : layout_(layout),
      along_(std::move(along)),
      across_(std::move(across)),
      filter_(filterFor(layout, along_, across_, highAngle, planning, transforms)),
      weights_(weights),
      planes_(layout.endPlane() - layout.firstPlane()) {
  for (const Zone::Level& level : along_.levels)
    sharesAlong_.emplace_back(level.shares.begin(), level.shares.end());
  for (Index slot = 0; slot < sizeOf(along_.slots); ++slot) {
    const auto [point, sign] = along_.slots[slot];
    const Index step = slot > 0 ? point - along_.slots[slot - 1].point : 0;
    const bool continues = slot > 0 && runs_.back().sign == static_cast<Real>(sign) && std::abs(step) <= 1 &&
                           (runs_.back().length == 1 || runs_.back().step == step);
    if (!continues) runs_.push_back({slot, point, 0, 1, static_cast<Real>(sign)});
    if (++runs_.back().length > 1) runs_.back().step = step;
  }
}

// As [hat][plane], among the rows that the patch serves. The range is empty if a hat has no weight there.
template <class Real>
std::vector<std::pair<Index, Index>> Patch<Real>::rowsWithWeight(const std::vector<NodeHat>& hats) const {
  const Index planes = layout_.endPlane() - layout_.firstPlane();
  std::vector<double> extremes(2 * sizeOf(hats) * planes,
                               static_cast<double>(-across_.count));  // -first, end
  forEachTask(planes, planes * along_.count * std::min(across_.count, layout_.rows()), [&](Index plane) {
    for (Index row = 0; row < layout_.rows(); ++row) {
      const Index served = layout_.firstRow() + row - across_.first;
      if (served < 0 || served >= across_.count) continue;
      const Index start = plane * layout_.planeSize() + row * layout_.rowLength() + along_.first;
      const auto [least, most] =
          positionRange(&weights_.positions[start], &weights_.turns[start], along_.count);
      for (Index hat = 0; hat < sizeOf(hats); ++hat) {
        if (most < least || most <= hats[hat].low || least >= hats[hat].high) continue;
        double* range = &extremes[2 * (hat * planes + plane)];
        range[0] = std::max(range[0], static_cast<double>(-served));
        range[1] = static_cast<double>(served + 1);
      }
    }
  });
  reduceInPlace(layout_.team, MPI_MAX, extremes);
  std::vector<std::pair<Index, Index>> ranges;
  for (Index i = 0; i < sizeOf(extremes); i += 2)
    ranges.emplace_back(-std::llround(extremes[i]), std::llround(extremes[i + 1]));
  return ranges;
}

// `masses` stop at the highest mode across the rows, since symbols are even. Those of the high modes follow.
template <class Real>
void Patch<Real>::addNode(const Medium& medium, const SweptRows& rows, const std::vector<Complex>& masses,
                          double layerLoss, Complex ownTurn, const Weight& weight,
                          const std::pair<Index, Index>* rowsByPlane) {
  const Index size = sizeOf(across_.slots), half = size / 2 + 1, modes = sizeOf(filter_.tabledModes());
  const double gain = static_cast<double>(size * sizeOf(along_.slots));
  forEachPivot(rows, masses, layerLoss, [&](Index pivotsPlane, const std::vector<Complex>& pivots) {
    bool tabled = false;
    for (Index plane = layout_.firstPlane(); plane < layout_.endPlane(); ++plane) {
      const auto [first, end] = rowsByPlane[plane - layout_.firstPlane()];
      if (first >= end || pivotsPlane != (rows.isSettled(plane) ? -1 : plane)) continue;
      if (!std::exchange(tabled, true)) {
        // Each point brings its own turn in place of the node's.
        const Complex factor = (plane == rows.meeting ? 1.0 : 1.0 / ownTurn) / gain;
        AlignedArray<Value>& symbol = symbols_.emplace_back(modes * size + filter_.highModes());
        for (Index i = 0; i < filter_.highModes(); ++i)
          symbol[modes * size + i] =
              Value(inStandardTime(medium, factor * static_cast<double>(size) * pivots[modes * half + i]));
        for (Index mode = 0; mode < modes; ++mode)
          for (Index i = 0; i < half; ++i)
            symbol[mode * size + i] = symbol[mode * size + (i == 0 ? 0 : size - i)] =
                Value(inStandardTime(medium, factor * pivots[mode * half + i]));
      }
      PlaneTerms& terms = planes_[plane - layout_.firstPlane()];
      terms.terms.push_back({symbols_.back().data(), across_.firstSlot + first, across_.firstSlot + end});
      terms.weights.push_back(weight);
    }
  });
}

template <class Real>
void Patch<Real>::addNodes(const Medium& medium, const SweepPlan& plan, const SweptRows& rows) {
  std::array<std::vector<double>, 2> angles, highAngles{{{}, {plan.angleAcrossHighModes}}};
  for (Index i = 0; i < filter_.highModes(); ++i)
    highAngles[0].push_back(angleOfMode(filter_.firstHighMode() + i, sizeOf(along_.slots)));
  for (const Index mode : filter_.tabledModes()) angles[0].push_back(angleOfMode(mode, sizeOf(along_.slots)));
  for (Index mode = 0; mode <= sizeOf(across_.slots) / 2; ++mode)
    angles[1].push_back(angleOfMode(mode, sizeOf(across_.slots)));

  const MediumAxis& axis = medium.axes[layout_.swept];
  const ThreePointRow row(axis);
  const std::vector<double>& wavenumbers =
      along_.side || across_.side ? plan.layerWavenumbers : plan.wavenumbers;
  const std::vector<NodeHat> hats = nodeHatsOf(wavenumbers, plan);
  const std::vector<std::pair<Index, Index>> ranges = rowsWithWeight(hats);
  for (Index hat = 0; hat < sizeOf(hats); ++hat) {
    const auto* byPlane = ranges.data() + hat * sizeOf(planes_);
    if (std::all_of(byPlane, byPlane + sizeOf(planes_),
                    [](auto range) { return range.first >= range.second; }))
      continue;
    const double kh2 = std::pow(wavenumbers[hat] * axis.spacing(), 2);
    const Complex ownTurn = std::polar(1.0, row.phase(kh2));
    for (Index a = 0; a < sizeOf(along_.levels); ++a)
      for (Index b = 0; b < sizeOf(across_.levels); ++b) {
        const SweepNode node{wavenumbers[hat],
                             {stretchFactorsOf(medium.axes[layout_.along], along_, a, wavenumbers[hat]),
                              stretchFactorsOf(medium.axes[layout_.across], across_, b, wavenumbers[hat])}};
        std::vector<Complex> masses = massesOf(medium, layout_, row, node, plan, angles);
        for (const Complex mass : massesOf(medium, layout_, row, node, plan, highAngles))
          masses.push_back(mass);
        addNode(medium, rows, masses, plan.layerLoss * kh2, ownTurn, {hats[hat], a, b}, byPlane);
      }
  }
}

template <class Real>
double Patch<Real>::transformedPoints() const {
  Index transforms = 0;
  for (const PlaneTerms& plane : planes_) transforms += plane.terms.empty() ? 0 : 1 + sizeOf(plane.terms);
  return static_cast<double>(transforms * sizeOf(along_.slots) * sizeOf(across_.slots));
}

template <class Real>
void Patch<Real>::gather(const PlaneStep<Real>& step, Index row, Value* slots) const {
  const Zone::Source& source = across_.slots[row];
  const Index start = (source.point - layout_.firstRow()) * layout_.rowLength();
  for (const Run& run : runs_) {
    const Real sign = run.sign * static_cast<Real>(source.sign);
    Value* to = slots + run.slot;
    if (sign == 0) {
      std::fill_n(to, run.length, Value{});
      continue;
    }
    const Index lowest = start + run.point + std::min<Index>(run.step, 0) * (run.length - 1);
    addNeighbour(to, step.own != nullptr ? step.own + lowest : nullptr, step.factor, step.neighbour + lowest,
                 run.step == 0 ? 1 : run.length);
    if (run.step == 0) std::fill_n(to + 1, run.length - 1, *to);
    if (run.step < 0) std::reverse(to, to + run.length);
    if (sign != 1) addNeighbour<Real>(to, nullptr, sign, to, run.length);
  }
}

template <class Real>
void Patch<Real>::scatter(const Value* slots, Index row, Value* plane) const {
  const Zone::Source& source = across_.slots[row];
  Value* points = plane + (source.point - layout_.firstRow()) * layout_.rowLength();
  for (const Run& run : runs_) {
    const Real sign = run.sign * static_cast<Real>(source.sign);
    for (Index i = 0; sign != 0 && i < run.length; ++i)
      points[run.point + i * run.step] += sign * slots[run.slot + i];
  }
}

// Within a plane, of the points that a row of slots serves.
template <class Real>
Index Patch<Real>::startOf(Index row) const {
  return (across_.slots[row].point - layout_.firstRow()) * layout_.rowLength() + along_.first;
}

template <class Real>
void Patch<Real>::weigh(Index plane, Index term, Index row, const Value* from, Value* to) const {
  const Weight& weight = planes_[plane - layout_.firstPlane()].weights[term];
  const double share = across_.levels[weight.levelAcross].shares[row - across_.firstSlot];
  const Index start = (plane - layout_.firstPlane()) * layout_.planeSize() + startOf(row);
  if (share > 0)
    addWeighted(to, from, weight.hat, &weights_.positions[start], &weights_.turns[start],
                static_cast<Real>(share), sharesAlong_[weight.levelAlong].data(), along_.count);
}

template <class Real>
void Patch<Real>::analyse(const PlaneStep<Real>& step, const typename Filter::Job& job, Index batch,
                          typename Filter::Scratch& scratch) const {
  const auto loadPlain = [&](Index, Index row, Value* slots) { gather(step, row, slots); };
  if (!step.transposed) return filter_.analyseRows(job, batch, std::ref(loadPlain), scratch);
  std::vector<Value> input(along_.count);
  const auto loadWeighted = [&](Index term, Index row, Value* slots) {
    std::fill_n(slots, along_.slots.size(), Value{});
    if (row < job.terms[term].firstRow || row >= job.terms[term].endRow) return;
    addNeighbour(input.data(), step.own != nullptr ? step.own + startOf(row) : nullptr, step.factor,
                 step.neighbour + startOf(row), along_.count);
    weigh(step.plane, term, row, input.data(), slots + along_.firstSlot);
  };
  filter_.analyseRows(job, batch, std::ref(loadWeighted), scratch);
}

template <class Real>
void Patch<Real>::synthesise(const PlaneStep<Real>& step, const typename Filter::Job& job, Index batch,
                             typename Filter::Scratch& scratch) const {
  const auto store = [&](Index term, Index row, Value* slots) {
    if (step.transposed) return scatter(slots, row, step.out);
    weigh(step.plane, term, row, slots + along_.firstSlot, step.out + startOf(row));
  };
  filter_.synthesiseRows(job, batch, std::ref(store), scratch);
}

template <class Real>
void Patch<Real>::clearRows(Value* plane, Index batch) const {
  const Index start = batch * linesInBatch - across_.firstSlot + across_.first - layout_.firstRow();
  const Index first = std::clamp<Index>(start, 0, layout_.rows());
  const Index end = std::clamp<Index>(start + linesInBatch, 0, layout_.rows());
  std::memset(static_cast<void*>(plane + first * layout_.rowLength()), 0,
              (end - first) * layout_.rowLength() * sizeof(Value));
}

template class Patch<float>;
template class Patch<double>;

}  // namespace pseudodiff
