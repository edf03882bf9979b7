// Huge pages make a large array quicker to touch first, and to walk across its planes.
#pragma once

#include <sys/mman.h>

#include <memory>
#include <vector>

#include "support/threads.hpp"

namespace pseudodiff {

// For the huge pages that lie wholly inside a block, which has not been written yet. It is only advice, so a
// refusal does no harm.
inline void adviseHugePages([[maybe_unused]] void* block, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t pageBytes = std::size_t{2} << 20;
  if (std::align(pageBytes, pageBytes, block, bytes) != nullptr)
    madvise(block, bytes - bytes % pageBytes, MADV_HUGEPAGE);
#endif
}

// An empty vector with room for `count` values on huge pages.
template <class Value>
std::vector<Value> roomFor(std::size_t count) {
  std::vector<Value> values;
  values.reserve(count);
  adviseHugePages(values.data(), count * sizeof(Value));
  return values;
}

template <class Value>
std::vector<Value> largeVector(std::size_t count, Value value = {}) {
  std::vector<Value> values = roomFor<Value>(count);
  // The system clears a page when it is first written, which takes longer than filling it.
  constexpr Index pageBytes = 4096;
  auto* bytes = reinterpret_cast<volatile char*>(values.data());
  forEachRange(static_cast<Index>(count * sizeof(Value)) / pageBytes, pageBytes / sizeof(double),
               [&](Index first, Index end) {
                 for (Index page = first; page < end; ++page) bytes[page * pageBytes] = 0;
               });
  values.assign(count, value);
  return values;
}

template <class Value>
std::vector<Value> largeCopy(const Value* first, std::size_t count) {
  std::vector<Value> values = roomFor<Value>(count);
  values.assign(first, first + count);
  return values;
}

}  // namespace pseudodiff
