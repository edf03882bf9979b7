#include "plugin/idr/shadow_space.hpp"

#include <petscdmda.h>

#include <random>

#include "operator/vector_kernels.hpp"
#include "support/handles.hpp"

namespace pseudodiff::idr {

namespace {

// A power of two, so that an odd stride gives each shadow vector another window. The table fits the cache.
constexpr std::uint64_t windowCount = 1024;

// The standard fixes this engine's numbers, unlike those of its distributions.
const std::vector<PetscScalar>& shadowTable() {
  static const std::vector<PetscScalar> table = [] {
    std::mt19937 engine;
    const auto draw = [&] { return std::ldexp(static_cast<double>(engine()), -31) - 1; };
    std::vector<PetscScalar> values(windowCount + pieceLength);
    for (PetscScalar& value : values) value = toScalar(Complex{draw(), draw()});
    return values;
  }();
  return table;
}

std::uint64_t scrambled(std::uint64_t bits) {
  for (int round = 0; round < 3; ++round) {
    bits = (bits + 1) * 0x9e3779b97f4a7c15;
    bits ^= bits >> 32;
  }
  return bits;
}

}  // namespace

ShadowSpace::ShadowSpace(Vec model, DM dm, int dimension) : dimension_(dimension), runs_(runsOf(model, dm)) {}

std::vector<ShadowSpace::Run> ShadowSpace::runsOf(Vec model, DM dm) {
  PetscInt first = 0, end = 0;
  check(VecGetOwnershipRange(model, &first, &end));
  PetscBool isDMDA = PETSC_FALSE;
  if (dm != nullptr) check(PetscObjectTypeCompare(asObject(dm), DMDA, &isDMDA));
  DMDALocalInfo box{};
  if (isDMDA) check(DMDAGetLocalInfo(dm, &box));
  const Index unknowns = box.dof, inRow = unknowns * box.xm;
  if (onAnyRank(PetscObjectComm(asObject(model)), inRow * box.ym * box.zm != end - first))
    return {{0, first, end - first}};
  std::vector<Run> runs;
  for (Index z = box.zs; z < box.zs + box.zm; ++z)
    for (Index y = box.ys; y < box.ys + box.ym; ++y) {
      const Index number = unknowns * (box.xs + box.mx * (y + box.my * z));
      if (runs.empty() || runs.back().number + runs.back().count != number)
        runs.push_back({runs.empty() ? 0 : runs.back().local + runs.back().count, number, 0});
      runs.back().count += inRow;
    }
  return runs;
}

std::vector<PetscScalar> ShadowSpace::project(Vec vector) const {
  const ReadEntries entries(vector);
  const PetscScalar* table = shadowTable().data();
  const auto addPiece = [&](Index first, Index length, PetscScalar* products) {
    auto run = std::partition_point(runs_.begin(), runs_.end(),
                                    [first](const Run& r) { return r.local + r.count <= first; });
    for (const Index end = first + length; first < end;) {
      const Index number = run->number + first - run->local, within = number % pieceLength;
      const Index count = std::min({end - first, run->local + run->count - first, pieceLength - within});
      const std::uint64_t bits = scrambled(scrambled(seed_) + number / pieceLength), stride = bits >> 32 | 1;
      for (int j = 0; j < dimension_; ++j)
        products[j] +=
            dotOfValues(&entries[first], table + (bits + j * stride) % windowCount + within, count);
      first += count;
      if (first == run->local + run->count) ++run;
    }
  };
  return sumsOverPieces(PetscObjectComm(asObject(vector)), entries.size(), dimension_, addPiece);
}

}  // namespace pseudodiff::idr
