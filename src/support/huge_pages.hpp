// Huge pages make a large array quicker to touch first, and to walk across its planes.
#pragma once

#include <sys/mman.h>

#include <memory>
#include <vector>

namespace pseudodiff {

struct PageRange {
  char* first;
  std::size_t bytes;
};

// The huge pages that lie wholly inside a block.
inline PageRange hugePagesIn(void* block, std::size_t bytes) {
  constexpr std::size_t pageBytes = std::size_t{2} << 20;
  const bool holdsOne = std::align(pageBytes, pageBytes, block, bytes) != nullptr;
  return {static_cast<char*>(block), holdsOne ? bytes - bytes % pageBytes : 0};
}

// For a block that has not been written yet. It is only advice, so a refusal does no harm.
inline void adviseHugePages([[maybe_unused]] void* block, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  const PageRange pages = hugePagesIn(block, bytes);
  if (pages.bytes > 0) madvise(pages.first, pages.bytes, MADV_HUGEPAGE);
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
