#include "app/allocator.hpp"

#include <algorithm>

#include "simulation/solver/pages.hpp"
#include "support/huge_pages.hpp"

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

}  // namespace helmholtz
