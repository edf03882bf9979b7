#include "operator/vector_storage.hpp"

#include <petsc/private/vecimpl.h>

#include "support/packs.hpp"
#include "support/threads.hpp"
#include "support/zeroed_array.hpp"

namespace pseudodiff {

namespace {

constexpr const char* vectorStoreName = "pseudodiff entries";

struct VectorStore {
  ZeroedArray<SingleScalar> narrow;
  ZeroedArray<PetscScalar> wide;  // of a single vector, the copy that is lent
  PetscErrorCode (*destroyRest)(Vec) = nullptr;
  int borrowers = 0;
};

VectorStore& vectorStoreOf(Vec vector) {
  PetscObject container = nullptr;
  void* store = nullptr;
  check(PetscObjectQuery(asObject(vector), vectorStoreName, &container));
  check(PetscContainerGetPointer(reinterpret_cast<PetscContainer>(container), &store));
  return *static_cast<VectorStore*>(store);
}

template <class To, class From>
void convertArray(const ZeroedArray<To>& to, const ZeroedArray<From>& from) {
  forEachRange(to.size(), 1,
               [&](Index first, Index end) { convertValues(&to[first], &from[first], end - first); });
}

template <class Scalar>
PetscErrorCode lendCopy(Vec vector, Scalar** array) {
  return guarded(vector, __func__, [&] {
    VectorStore& store = vectorStoreOf(vector);
    if (store.borrowers == 0)
      convertArray(store.wide = ZeroedArray<PetscScalar>(store.narrow.size()), store.narrow);
    ++store.borrowers;
    *array = store.wide.data();
  });
}

template <class Scalar>
PetscErrorCode takeCopyBack(Vec vector, Scalar**) {
  return guarded(vector, __func__, [&] {
    VectorStore& store = vectorStoreOf(vector);
    if (!std::is_const_v<Scalar>) convertArray(store.narrow, store.wide);
    if (--store.borrowers == 0) store.wide = {};
  });
}

PetscErrorCode destroyStored(Vec vector) {
  return guarded(vector, __func__, [&] {
    const std::unique_ptr<VectorStore> store(&vectorStoreOf(vector));
    check(store->destroyRest(vector));
  });
}

}  // namespace

OwnedVec storedVector(PetscLayout layout, bool single) {
  auto store = std::make_unique<VectorStore>(VectorStore{ZeroedArray<SingleScalar>(single ? layout->n : 0),
                                                         ZeroedArray<PetscScalar>(single ? 0 : layout->n)});
  OwnedVec owned;
  check(layout->size == 1
            ? VecCreateSeqWithArray(layout->comm, 1, layout->N, store->wide.data(), owned.out())
            : VecCreateMPIWithArray(layout->comm, 1, layout->n, layout->N, store->wide.data(), owned.out()));
  Vec vector = owned;
  store->destroyRest = vector->ops->destroy;
  Owned<PetscContainer, PetscContainerDestroy> container;
  check(PetscContainerCreate(PETSC_COMM_SELF, container.out()));
  check(PetscContainerSetPointer(container, store.get()));
  check(PetscObjectCompose(asObject(vector), vectorStoreName, asObject(container)));
  static_cast<void>(store.release());
  vector->ops->destroy = destroyStored;
  if (!single) return owned;
  vector->petscnative = PETSC_FALSE;
  vector->ops->getarray = vector->ops->getarraywrite = lendCopy<PetscScalar>;
  vector->ops->restorearray = vector->ops->restorearraywrite = takeCopyBack<PetscScalar>;
  vector->ops->getarrayread = lendCopy<const PetscScalar>;
  vector->ops->restorearrayread = takeCopyBack<const PetscScalar>;
  vector->ops->placearray = vector->ops->replacearray = nullptr;
  return owned;
}

bool isSingle(Vec vector) { return vector->ops->getarray == lendCopy<PetscScalar>; }

SingleScalar* singleEntries(Vec vector) { return vectorStoreOf(vector).narrow.data(); }

}  // namespace pseudodiff
