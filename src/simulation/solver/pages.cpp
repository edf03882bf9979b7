#include "simulation/solver/pages.hpp"

#include <algorithm>
#include <memory>

#include "support/handles.hpp"

#if defined(__linux__) && defined(__GLIBC__)
#include <malloc.h>
#include <sys/mman.h>

void helmholtz::releaseFreedMemory() { malloc_trim(0); }

bool helmholtz::releasePages(void* first, std::size_t bytes) {
  return madvise(first, bytes, MADV_DONTNEED) == 0;
}
#else
void helmholtz::releaseFreedMemory() {}
bool helmholtz::releasePages(void*, std::size_t) { return false; }
#endif

namespace helmholtz {

void releaseZeroPages(Vec vector) {
  constexpr std::size_t blockBytes = 1 << 16, blockValues = blockBytes / sizeof(PetscScalar);
  const pseudodiff::WriteEntries entries(vector);
  void* start = entries.data();
  std::size_t bytes = entries.size() * sizeof(PetscScalar);
  if (std::align(blockBytes, blockBytes, start, bytes) == nullptr) return;
  for (auto* block = static_cast<PetscScalar*>(start); bytes >= blockBytes;
       block += blockValues, bytes -= blockBytes)
    if (std::all_of(block, block + blockValues, [](const PetscScalar& value) { return value == 0.0; }))
      releasePages(block, blockBytes);
}

}  // namespace helmholtz
