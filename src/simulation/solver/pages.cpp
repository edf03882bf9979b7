#include "simulation/solver/pages.hpp"

#include <algorithm>
#include <memory>

#include "support/handles.hpp"

#if defined(__linux__) && defined(__GLIBC__)
#include <malloc.h>
#include <sys/mman.h>

namespace helmholtz {

void releaseFreedMemory() { malloc_trim(0); }

void releaseZeroPages(Vec vector) {
  constexpr std::size_t blockBytes = 1 << 16, blockValues = blockBytes / sizeof(PetscScalar);
  const pseudodiff::WriteEntries entries(vector);
  void* start = entries.data();
  std::size_t bytes = entries.size() * sizeof(PetscScalar);
  if (std::align(blockBytes, blockBytes, start, bytes) == nullptr) return;
  for (auto* block = static_cast<PetscScalar*>(start); bytes >= blockBytes;
       block += blockValues, bytes -= blockBytes)
    if (std::all_of(block, block + blockValues, [](const PetscScalar& value) { return value == 0.0; }))
      madvise(block, blockBytes, MADV_DONTNEED);
}

}  // namespace helmholtz
#else
void helmholtz::releaseFreedMemory() {}
void helmholtz::releaseZeroPages(Vec) {}
#endif
