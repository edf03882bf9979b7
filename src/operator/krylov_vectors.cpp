#include "operator/krylov_vectors.hpp"

#include <petsc/private/vecimpl.h>

#include <algorithm>
#include <array>
#include <optional>

#include "support/handles.hpp"
#include "support/packs.hpp"

namespace pseudodiff {

namespace {

// So many vectors go through memory in one pass.
constexpr int groupSize = 8;
using Group = std::array<const PetscScalar*, groupSize>;

template <int count>
PSEUDODIFF_VECTORISED void dotsOfGroup(const PetscScalar* x, const Group& group, Index size,
                                       PetscScalar* dots) {
  const Group y = group;
  // Lane by lane, x y and x y with x's parts swapped: their sum and difference make x conj(y).
  std::array<Pack::Doubles, count> straight{}, crossed{};
  PackAt at{0};
  for (; at.i + Pack::width <= size; at.i += Pack::width) {
    const Pack::Doubles values = at(x).parts, swapped = __builtin_shufflevector(values, values, 1, 0, 3, 2);
#pragma GCC unroll 8
    for (int j = 0; j < count; ++j) {
      straight[j] += values * at(y[j]).parts;
      crossed[j] += swapped * at(y[j]).parts;
    }
  }
  for (int j = 0; j < count; ++j) {
    const Pack::Doubles &s = straight[j], &c = crossed[j];
    dots[j] = toScalar(Complex(s[0] + s[1] + s[2] + s[3], c[0] - c[1] + c[2] - c[3]));
    for (Index i = at.i; i < size; ++i) dots[j] += x[i] * PetscConj(y[j][i]);
  }
}

template <int count>
PSEUDODIFF_VECTORISED void addGroup(PetscScalar* x, const Group& group, Index size,
                                    const PetscScalar* factors) {
  std::array<PetscScalar, count> copies{};
  std::copy_n(factors, count, copies.begin());
  forEachPack(size, [x, y = group, copies](auto at) PSEUDODIFF_BODY {
    auto sum = at(x);
#pragma GCC unroll 8
    for (int j = 0; j < count; ++j) sum = sum + at.constant(copies[j]) * at(y[j]);
    at.store(x, sum);
  });
}

// Calls visit(group, first vector, its size as a compile-time constant).
template <int count = groupSize, class Visit>
void forEachGroup(const Vec* vectors, PetscInt first, PetscInt end, Visit&& visit) {
  for (; first + count <= end; first += count) {
    std::array<std::optional<ReadEntries>, count> entries;
    Group group{};
    for (int j = 0; j < count; ++j) group[j] = entries[j].emplace(vectors[first + j]).data();
    visit(group, first, std::integral_constant<int, count>());
  }
  if constexpr (count > 1) forEachGroup<count - 1>(vectors, first, end, visit);
}

PetscErrorCode vectorMDot(Vec x, PetscInt count, const Vec y[], PetscScalar* dots) {
  return guarded(x, __func__, [&] {
    const ReadEntries entries(x);
    forEachGroup(y, 0, count, [&](const Group& group, PetscInt first, auto size) {
      dotsOfGroup<size>(entries.data(), group, entries.size(), dots + first);
    });
    checkMpi(MPI_Allreduce(MPI_IN_PLACE, dots, static_cast<int>(count), MPIU_SCALAR, MPIU_SUM,
                           PetscObjectComm(asObject(x))));
  });
}

PetscErrorCode vectorMAXPY(Vec x, PetscInt count, const PetscScalar* factors, Vec* y) {
  return guarded(x, __func__, [&] {
    const WriteEntries entries(x);
    forEachGroup(y, 0, count, [&](const Group& group, PetscInt first, auto size) {
      addGroup<size>(entries.data(), group, entries.size(), factors + first);
    });
  });
}

PetscErrorCode vectorDuplicate(Vec vector, Vec* duplicate) {
  return guarded(vector, __func__, [&] {
    DM da = nullptr;
    check(VecGetDM(vector, &da));
    check(DMCreateGlobalVector(da, duplicate));
    speedUpOrthogonalisation(*duplicate);
  });
}

}  // namespace

void speedUpOrthogonalisation(Vec vector) {
  PetscBool standard = PETSC_FALSE;
  check(PetscObjectTypeCompareAny(asObject(vector), &standard, VECSEQ, VECMPI, ""));
  if (!standard) return;
  vector->ops->mdot = vectorMDot;
  vector->ops->maxpy = vectorMAXPY;
  vector->ops->duplicate = vectorDuplicate;
}

}  // namespace pseudodiff
