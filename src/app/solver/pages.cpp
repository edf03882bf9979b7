#include "app/solver/pages.hpp"

#include <algorithm>
#include <memory>

#include "support/handles.hpp"
#include "support/huge_pages.hpp"

#if defined(__linux__) && defined(__GLIBC__)
#include <malloc.h>
#include <sys/mman.h>

void helmholtz::releaseFreedMemory() { malloc_trim(0); }

// Released pages read as zeros.
static bool releasePages(void* first, std::size_t bytes) { return madvise(first, bytes, MADV_DONTNEED) == 0; }
#else
void helmholtz::releaseFreedMemory() {}
static bool releasePages(void*, std::size_t) { return false; }
#endif

namespace helmholtz {

namespace {

// Leaves whole pages untouched. GMRES allocates one vector that it never uses, which then costs nothing.
void clearLazily(void* block, std::size_t bytes) {
  pseudodiff::PageRange released = pseudodiff::hugePagesIn(block, bytes);
  if (released.bytes > 0 && !releasePages(released.first, released.bytes)) released.bytes = 0;
  char* const begin = static_cast<char*>(block);
  std::fill(begin, released.first, 0);
  std::fill(released.first + released.bytes, begin + bytes, 0);
}

}  // namespace

void putVectorsOnHugePages() {
  // Wrapping the allocator in force keeps -malloc_debug working, which PetscMallocSet would not.
  static const auto allocate = PetscTrMalloc;
  PetscTrMalloc = [](std::size_t bytes, PetscBool clear, int line, const char* function, const char* file,
                     void** block) {
    const PetscErrorCode code = allocate(bytes, PETSC_FALSE, line, function, file, block);
    if (code != 0) return code;
    pseudodiff::adviseHugePages(*block, bytes);
    if (clear) clearLazily(*block, bytes);
    return code;
  };
}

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
