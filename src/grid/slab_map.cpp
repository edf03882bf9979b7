#include "grid/slab_map.hpp"

#include <algorithm>
#include <numeric>

#include "grid/dmda_layout.hpp"
#include "support/huge_pages.hpp"

namespace pseudodiff {

namespace {

// Where each rank's part starts, if the parts follow one another in rank order.
std::vector<Index> startsOfParts(MPI_Comm comm, Index localCount) {
  int ranks = 0;
  checkMpi(MPI_Comm_size(comm, &ranks));
  std::vector<Index> starts(ranks + 1);
  checkMpi(MPI_Allgather(&localCount, 1, MPI_INT64_T, &starts[1], 1, MPI_INT64_T, comm));
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  return starts;
}

}  // namespace

std::shared_ptr<SlabMap> SlabMap::forDMDA(DM da) {
  const DmdaLayout layout(da);
  MPI_Comm comm = PetscObjectComm(asObject(da));
  if (layout.isSlabs()) return std::make_shared<SlabMap>(Slabs(comm, layout.shape(), layout.starts(2)));
  return std::make_shared<SlabMap>(comm, layout.shape(), layout.naturalIndices());
}

std::shared_ptr<SlabMap> SlabMap::forNaturalOrder(MPI_Comm comm, const Shape& shape, Index localSize) {
  const Slabs even(comm, shape);
  std::vector<Index> starts = startsOfParts(comm, localSize);
  if (std::all_of(starts.begin(), starts.end(), [&](Index start) { return start % even.planeSize() == 0; })) {
    for (Index& start : starts) start /= even.planeSize();
    return std::make_shared<SlabMap>(Slabs(comm, shape, starts));
  }
  std::vector<Index> natural(localSize);
  std::iota(natural.begin(), natural.end(), starts[even.rank()]);
  return std::make_shared<SlabMap>(comm, shape, natural);
}

SlabMap::SlabMap(Slabs slabs) : slabs_(std::move(slabs)), entryCount_(slabs_.localSize()) {}

SlabMap::SlabMap(MPI_Comm comm, const Shape& shape, const std::vector<Index>& natural)
    : slabs_(comm, shape), entryCount_(sizeOf(natural)) {
  std::vector<PetscSFNode> roots(natural.size());
  for (Index i = 0; i < entryCount_; ++i) {
    const int owner = slabs_.ownerOf(natural[i] / slabs_.planeSize());
    roots[i].rank = owner;
    roots[i].index = static_cast<PetscInt>(natural[i] - slabs_.starts()[owner] * slabs_.planeSize());
  }
  check(PetscSFCreate(comm, forest_.out()));
  check(PetscSFSetGraph(forest_, static_cast<PetscInt>(slabs_.localSize()),
                        static_cast<PetscInt>(entryCount_), nullptr, PETSC_COPY_VALUES, roots.data(),
                        PETSC_COPY_VALUES));
}

void SlabMap::gather(const PetscScalar* entries, PetscScalar* slab) const {
  check(PetscSFReduceBegin(forest_, MPIU_SCALAR, entries, slab, MPI_REPLACE));
  check(PetscSFReduceEnd(forest_, MPIU_SCALAR, entries, slab, MPI_REPLACE));
}

std::vector<PetscScalar> SlabMap::toSlab(const PetscScalar* entries) const {
  if (!redistributes()) return largeCopy(entries, entryCount_);
  std::vector<PetscScalar> slab(slabs_.localSize());
  gather(entries, slab.data());
  return slab;
}

void SlabMap::requireLayout(Vec vector) const {
  PetscInt size = 0;
  check(VecGetLocalSize(vector, &size));
  require(!onAnyRank(slabs_.comm(), size != entryCount_), PETSC_ERR_ARG_SIZ,
          "A vector is not laid out as the grid is. Make it with MatCreateVecs or DMCreateGlobalVector.");
}

std::vector<PetscScalar> SlabMap::toSlab(Vec vector) const {
  requireLayout(vector);
  return toSlab(ReadEntries(vector).data());
}

void SlabMap::readSlab(Vec vector, const std::function<void(const PetscScalar*)>& read) const {
  if (redistributes()) return read(toSlab(vector).data());
  requireLayout(vector);
  read(ReadEntries(vector).data());
}

void SlabMap::fromSlab(const PetscScalar* slab, PetscScalar* entries) const {
  if (!redistributes()) {
    std::copy_n(slab, entryCount_, entries);
    return;
  }
  check(PetscSFBcastBegin(forest_, MPIU_SCALAR, slab, entries, MPI_REPLACE));
  check(PetscSFBcastEnd(forest_, MPIU_SCALAR, slab, entries, MPI_REPLACE));
}

std::vector<Complex> SlabMap::toComplexSlab(std::vector<Complex> entries) const {
  if (!redistributes()) return entries;
  std::vector<Complex> slab(slabs_.localSize());
  gatherComplex(entries.data(), slab.data());
  return slab;
}

void SlabMap::gatherComplex(const Complex* entries, Complex* slab) const {
  check(PetscSFReduceBegin(forest_, MPIU_COMPLEX, entries, slab, MPI_REPLACE));
  check(PetscSFReduceEnd(forest_, MPIU_COMPLEX, entries, slab, MPI_REPLACE));
}

void SlabMap::scatterComplex(const Complex* slab, Complex* entries) const {
  check(PetscSFBcastBegin(forest_, MPIU_COMPLEX, slab, entries, MPI_REPLACE));
  check(PetscSFBcastEnd(forest_, MPIU_COMPLEX, slab, entries, MPI_REPLACE));
}

void SlabMap::apply(Vec in, Vec out, const SlabAction& action) const {
  apply(ReadEntries(in).data(), WriteEntries(out).data(), action);
}

void SlabMap::apply(const PetscScalar* in, PetscScalar* out, const SlabAction& action) const {
  if (!redistributes()) return action(in, out);
  slabIn_.resize(slabs_.localSize());
  slabOut_.resize(slabs_.localSize());
  gather(in, slabIn_.data());
  action(slabIn_.data(), slabOut_.data());
  fromSlab(slabOut_.data(), out);
}

}  // namespace pseudodiff
