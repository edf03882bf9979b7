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

double angleOfMode(Index mode, Index size) {
  return 2 * pi * static_cast<double>(mode) / static_cast<double>(size);
}

}  // namespace

template <class Real>
Patch<Real>::Patch(const PlaneLayout& layout, Zone along, Zone across,
                   typename TransformStore<Real>::Shared transforms, const PointWeights& weights)
    : layout_(layout),
      along_(std::move(along)),
      across_(std::move(across)),
      filter_(layout, std::move(transforms), holdersOf(layout, across_)),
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
  for (Index plane = 0; plane < planes; ++plane)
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
  reduceInPlace(layout_.team, MPI_MAX, extremes);
  std::vector<std::pair<Index, Index>> ranges;
  for (Index i = 0; i < sizeOf(extremes); i += 2)
    ranges.emplace_back(-std::llround(extremes[i]), std::llround(extremes[i + 1]));
  return ranges;
}

// `masses` stop at the highest mode across the rows, since symbols are even.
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
        AlignedArray<Value>& symbol = symbols_.emplace_back(modes * size);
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
  std::array<std::vector<double>, 2> angles;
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
        addNode(medium, rows, massesOf(medium, layout_, row, node, plan, angles), plan.layerLoss * kh2,
                ownTurn, {hats[hat], a, b}, byPlane);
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
void Patch<Real>::gather(const Value* plane, Index row, Value* slots) const {
  const Zone::Source& source = across_.slots[row];
  const Value* points = plane + (source.point - layout_.firstRow()) * layout_.rowLength();
  for (const Run& run : runs_) {
    const Real sign = run.sign * static_cast<Real>(source.sign);
    if (sign == 0)
      std::fill_n(slots + run.slot, run.length, Value{});
    else if (sign == 1 && run.step == 1)
      std::copy_n(points + run.point, run.length, slots + run.slot);
    else
      for (Index i = 0; i < run.length; ++i) slots[run.slot + i] = sign * points[run.point + i * run.step];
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

template <class Real>
void Patch<Real>::add(Index plane, const Value* in, Value* out, bool transposed) {
  const PlaneTerms& nodes = planes_[plane - layout_.firstPlane()];
  if (nodes.terms.empty()) return;
  const Index planeStart = (plane - layout_.firstPlane()) * layout_.planeSize();
  const auto startOf = [&](Index row) {
    return (across_.slots[row].point - layout_.firstRow()) * layout_.rowLength() + along_.first;
  };
  const auto weigh = [&](Index term, Index row, const Value* from, Value* to) {
    const Weight& weight = nodes.weights[term];
    const double share = across_.levels[weight.levelAcross].shares[row - across_.firstSlot];
    const Index start = planeStart + startOf(row);
    if (share > 0)
      addWeighted(to, from, weight.hat, &weights_.positions[start], &weights_.turns[start],
                  static_cast<float>(share), sharesAlong_[weight.levelAlong].data(), along_.count);
  };
  const auto loadPlain = [&](Index, Index row, Value* slots) { gather(in, row, slots); };
  const auto storeWeighted = [&](Index term, Index row, Value* slots) {
    weigh(term, row, slots + along_.firstSlot, out + startOf(row));
  };
  const auto loadWeighted = [&](Index term, Index row, Value* slots) {
    std::fill_n(slots, along_.slots.size(), Value{});
    if (row >= nodes.terms[term].firstRow && row < nodes.terms[term].endRow)
      weigh(term, row, in + startOf(row), slots + along_.firstSlot);
  };
  const auto storePlain = [&](Index, Index row, Value* slots) { scatter(slots, row, out); };
  if (transposed)
    filter_.collect(nodes.terms, std::ref(loadWeighted), std::ref(storePlain));
  else
    filter_.spread(nodes.terms, std::ref(loadPlain), std::ref(storeWeighted));
}

template class Patch<float>;
template class Patch<double>;

}  // namespace pseudodiff
