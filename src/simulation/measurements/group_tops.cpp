#include "simulation/measurements/group_tops.hpp"

namespace helmholtz {

namespace {

using Side = BoneShadow::Side;

// A start is climbed if it promises this share of the best top so far, and only the first few such are.
constexpr double leastPromise = 0.7;
constexpr int mostClimbs = 12;
// What passes the bone with less of the highest intensity than this is no focus.
constexpr double faintestFocus = 1e-5;

struct Ascent {
  Peak top;
  double highestStart = -1;
  int climbs = 0;

  bool wants(const Peak& start) const {
    return start.squared > top.squared || (climbs < mostClimbs && start.promise > leastPromise * top.squared);
  }
  void add(const Peak& start, const Peak& reached) {
    ++climbs;
    highestStart = std::max(highestStart, start.squared);
    if (reached.squared > top.squared) top = reached;
  }
};

using Ascents = std::map<std::pair<int, Side>, Ascent>;

// Telling the side of a start is slow, and a rank that holds only water would try all of its own. So the
// ranks descend together, and stop below the first top behind the bone.
void climbEitherSide(MPI_Comm comm, const std::vector<Peak>& starts, const BoneShadow& shadow,
                     const PeakSearch& search, Ascents& ascents) {
  const double highest = pseudodiff::reduced(comm, MPI_MAX, starts.empty() ? 0.0 : starts[0].promise);
  double bestBehind = 0;
  auto start = starts.begin();
  double level = highest;
  do {
    level /= 2;
    for (; start != starts.end() && start->promise >= level; ++start) {
      const Side side = shadow.sideOf(start->position);
      Ascent& ascent = ascents[{start->group, side}];
      if (ascent.wants(*start)) ascent.add(*start, search.climb(*start));
      if (side == Side::behind) bestBehind = std::max(bestBehind, ascent.top.squared);
    }
  } while (level >
           std::max(leastPromise * pseudodiff::reduced(comm, MPI_MAX, bestBehind), faintestFocus * highest));
}

std::vector<GroupTop> sharedTops(MPI_Comm comm, const std::vector<GroupTop>& own) {
  std::vector<GroupTop> tops = gatheredOnFirst(comm, own);
  Index count = sizeOf(tops);
  checkMpi(MPI_Bcast(&count, 1, MPI_INT64_T, 0, comm));
  tops.resize(count);
  checkMpi(MPI_Bcast(tops.data(), static_cast<int>(count * sizeof(GroupTop)), MPI_BYTE, 0, comm));
  std::stable_sort(tops.begin(), tops.end(),
                   [](const auto& a, const auto& b) { return a.peak.squared > b.peak.squared; });
  return tops;
}

}  // namespace

std::vector<GroupTop> groupTops(const PeakSearch& search, const FieldTally& tally, const ModelField& field,
                                bool samplesOnly) {
  std::vector<bool> hasSides(tally.groupCount());
  for (int group = 0; group < sizeOf(hasSides); ++group)
    hasSides[group] = tally.shadow && FieldTally::isInRegion(group);
  Ascents ascents;
  std::vector<Peak> ofEitherSide;
  for (const Peak& start : search.starts(hasSides, samplesOnly)) {
    if (hasSides[start.group])
      ofEitherSide.push_back(start);
    else if (Ascent& ascent = ascents[{start.group, Side::before}]; ascent.wants(start))
      ascent.add(start, samplesOnly ? start : search.climb(start));
  }
  if (tally.shadow) climbEitherSide(field.comm, ofEitherSide, *tally.shadow, search, ascents);
  std::vector<GroupTop> tops;
  for (const auto& [key, ascent] : ascents) {
    Peak peak = samplesOnly ? ascent.top : search.snapped(ascent.top, ascent.highestStart);
    if (key.second == Side::within) peak.group = tally.boneGroup;
    tops.push_back({peak, field.impedance[search.cellAt(peak.position)], key.second == Side::behind});
  }
  return sharedTops(field.comm, tops);
}

}  // namespace helmholtz
