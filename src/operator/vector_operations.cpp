#include "operator/vector_operations.hpp"

#include <petsc/private/vecimpl.h>

#include <list>

#include "operator/stored_values.hpp"
#include "operator/vector_kernels.hpp"
#include "operator/vector_storage.hpp"

namespace pseudodiff {

namespace {

using Summand = std::pair<PetscScalar, Vec>;

// Vectors that stay open for reading while this lives.
class OpenedVectors {
 public:
  ValuesView<PetscScalar> open(Vec vector) {
    if (isSingle(vector)) return singleEntries(vector);
    return entries_.emplace_back(vector).data();
  }

 private:
  std::list<ReadEntries> entries_;
};

// Room for a piece, which unlike an array of complex numbers is not cleared first.
template <class Value>
struct PieceRoom {
  alignas(64) unsigned char bytes[pieceLength * sizeof(Value)];
  Value* values() { return reinterpret_cast<Value*>(bytes); }
};

template <class Value>
void setEntriesToSum(Vec out, Value* entries, const std::vector<Summand>& summands) {
  OpenedVectors opened;
  std::vector<std::pair<Value, ValuesView<PetscScalar>>> terms;
  for (const auto& [factor, vector] : summands)
    if (factor != 0.0) terms.emplace_back(Value(factor), vector == out ? entries : opened.open(vector));
  forEachPiece(out->map->n, [&](Index first, Index count) {
    if (terms.empty()) std::memset(static_cast<void*>(entries + first), 0, count * sizeof(Value));
    PieceRoom<Value> rooms[termsPerPass];
    ScaledValues<Value> group[termsPerPass];
    for (Index done = 0; done < sizeOf(terms); done += termsPerPass) {
      const Index size = std::min<Index>(termsPerPass, sizeOf(terms) - done);
      for (Index j = 0; j < size; ++j)
        group[j] = {terms[done + j].first, (terms[done + j].second + first).as(rooms[j].values(), count)};
      combineValues(entries + first, group, size, 0, count, done > 0);
    }
  });
}

// Only the first summand may be `out` itself.
PetscErrorCode setToSum(Vec out, const std::vector<Summand>& summands) {
  return guarded(out, __func__, [&] {
    if (isSingle(out)) return setEntriesToSum(out, singleEntries(out), summands);
    setEntriesToSum(out, WriteEntries(out).data(), summands);
  });
}

// Those of x with each y, always in double precision.
std::vector<PetscScalar> dotsWith(Vec x, const std::vector<Vec>& ys) {
  OpenedVectors opened;
  const ValuesView<PetscScalar> left = opened.open(x);
  std::vector<ValuesView<PetscScalar>> rights(ys.size());
  std::transform(ys.begin(), ys.end(), rights.begin(), [&](Vec y) { return opened.open(y); });
  return sumsOverPieces(PetscObjectComm(asObject(x)), x->map->n, static_cast<int>(ys.size()),
                        [&](Index first, Index count, PetscScalar* sums) {
                          PieceRoom<PetscScalar> leftRoom, rightRoom;
                          const PetscScalar* a = (left + first).as(leftRoom.values(), count);
                          for (Index j = 0; j < sizeOf(ys); ++j)
                            sums[j] += dotOfValues(
                                a, ys[j] == x ? a : (rights[j] + first).as(rightRoom.values(), count), count);
                        });
}

PetscErrorCode vectorMDot(Vec x, PetscInt count, const Vec y[], PetscScalar* dots) {
  return guarded(x, __func__, [&] {
    if (count > 0) std::copy_n(dotsWith(x, {y, y + count}).begin(), count, dots);
  });
}

PetscErrorCode vectorDotNorm2(Vec s, Vec t, PetscScalar* dot, PetscScalar* squares) {
  return guarded(s, __func__, [&] {
    const std::vector<PetscScalar> dots = dotsWith(t, {s, t});
    *dot = PetscConj(dots[0]);
    *squares = dots[1];
  });
}

PetscErrorCode vectorNorm(Vec x, NormType type, PetscReal* norm) {
  return guarded(x, __func__, [&] {
    MPI_Comm comm = PetscObjectComm(asObject(x));
    if (type == NORM_1 || type == NORM_INFINITY || type == NORM_1_AND_2) {
      check(x->ops->norm_local(x, type == NORM_INFINITY ? type : NORM_1, norm));
      const bool isLargest = type == NORM_INFINITY, undefined = onAnyRank(comm, std::isnan(*norm));
      *norm = undefined ? NAN : reduced(comm, isLargest ? MPI_MAX : MPI_SUM, *norm);
      if (type != NORM_1_AND_2) return;
    }
    norm[type == NORM_1_AND_2 ? 1 : 0] = std::sqrt(std::real(dotsWith(x, {x})[0]));
  });
}

PetscErrorCode vectorMAXPY(Vec y, PetscInt count, const PetscScalar* factors, Vec* x) {
  std::vector<Summand> summands{{1, y}};
  for (PetscInt i = 0; i < count; ++i) summands.emplace_back(factors[i], x[i]);
  return setToSum(y, summands);
}

PetscErrorCode vectorSet(Vec x, PetscScalar value) {
  if (value == 0.0) return setToSum(x, {});
  return guarded(x, __func__, [&] {
    const WriteEntries entries(x);
    std::fill(entries.begin(), entries.end(), value);
  });
}

PetscErrorCode vectorCopy(Vec x, Vec y) {
  if (isSingle(x) || isSingle(y)) return setToSum(y, {{1, x}});
  // A product with 1 would turn an infinite part into NaN.
  return guarded(x, __func__, [&] {
    const ReadEntries from(x);
    const WriteEntries to(y);
    forEachRange(to.size(), 1,
                 [&](Index first, Index end) { std::copy(&from[first], from.data() + end, &to[first]); });
  });
}

PetscErrorCode vectorDuplicate(Vec vector, Vec* duplicate) {
  return guarded(vector, __func__, [&] {
    DM da = nullptr;
    check(VecGetDM(vector, &da));
    *duplicate = operatorVector(vector->map, da, isSingle(vector)).release();
  });
}

// Later versions of PETSc would make standard vectors in one block.
PetscErrorCode vectorDuplicateVecs(Vec vector, PetscInt count, Vec** duplicates) {
  return guarded(vector, __func__, [&] {
    check(PetscMalloc1(count, duplicates));
    for (PetscInt i = 0; i < count; ++i) check(VecDuplicate(vector, *duplicates + i));
  });
}

void takeOverOperations(_VecOps& operations) {
  operations.duplicate = vectorDuplicate;
  operations.duplicatevecs = vectorDuplicateVecs;
  operations.dot = [](Vec x, Vec y, PetscScalar* dot) { return vectorMDot(x, 1, &y, dot); };
  operations.mdot = vectorMDot;
  operations.dotnorm2 = vectorDotNorm2;
  operations.norm = vectorNorm;
  operations.set = vectorSet;
  operations.copy = vectorCopy;
  operations.scale = [](Vec x, PetscScalar a) { return setToSum(x, {{a, x}}); };
  operations.axpy = [](Vec y, PetscScalar a, Vec x) { return setToSum(y, {{1, y}, {a, x}}); };
  operations.aypx = [](Vec y, PetscScalar b, Vec x) { return setToSum(y, {{b, y}, {1, x}}); };
  operations.axpby = [](Vec y, PetscScalar a, PetscScalar b, Vec x) { return setToSum(y, {{b, y}, {a, x}}); };
  operations.waxpy = [](Vec w, PetscScalar a, Vec x, Vec y) { return setToSum(w, {{a, x}, {1, y}}); };
  operations.axpbypcz = [](Vec z, PetscScalar a, PetscScalar b, PetscScalar c, Vec x, Vec y) {
    return setToSum(z, {{c, z}, {a, x}, {b, y}});
  };
  operations.maxpy = vectorMAXPY;
}

}  // namespace

OwnedVec operatorVector(PetscLayout layout, DM da, bool single) {
  OwnedVec vector;
  if (single || da == nullptr) {
    vector = storedVector(layout, single);
    check(VecSetDM(vector, da));
  } else {
    check(DMCreateGlobalVector(da, vector.out()));
  }
  PetscBool standard = PETSC_FALSE;
  check(PetscObjectTypeCompareAny(asObject(vector), &standard, VECSEQ, VECMPI, ""));
  if (standard) takeOverOperations(*static_cast<Vec>(vector)->ops);
  return vector;
}

}  // namespace pseudodiff
