#include "grid/plane_gather.hpp"

#include <algorithm>

#include "grid/mpi_block.hpp"

namespace pseudodiff {

PlaneGather::PlaneGather(const Slabs& slabs, std::vector<Index> wanted) : slabs_(slabs) {
  std::sort(wanted.begin(), wanted.end());
  wanted.erase(std::unique(wanted.begin(), wanted.end()), wanted.end());
  std::vector<PetscSFNode> roots;
  for (const Index z : wanted) {
    if (slabs.holds(z)) continue;
    const int owner = slabs.ownerOf(z);
    foreign_.push_back(z);
    roots.push_back({owner, static_cast<PetscInt>(z - slabs.starts()[owner])});
  }
  if (slabs.ranks() == 1) return;
  check(PetscSFCreate(slabs.comm(), forest_.out()));
  check(PetscSFSetGraph(forest_, static_cast<PetscInt>(slabs.planes()), static_cast<PetscInt>(roots.size()),
                        nullptr, PETSC_COPY_VALUES, roots.data(), PETSC_COPY_VALUES));
}

Index PlaneGather::slotOf(Index z) const {
  return std::lower_bound(foreign_.begin(), foreign_.end(), z) - foreign_.begin();
}

void PlaneGather::fetchBytes(const void* slab, void* halo, Index bytesPerValue) const {
  if (slabs_.ranks() == 1) return;
  const MpiBlock plane(slabs_.planeSize() * bytesPerValue / Index{sizeof(int)}, MPI_INT);
  check(PetscSFBcastBegin(forest_, plane, slab, halo, MPI_REPLACE));
  check(PetscSFBcastEnd(forest_, plane, slab, halo, MPI_REPLACE));
}

}  // namespace pseudodiff
