// An array that starts on a cache line, as vector code wants.
#pragma once

#include <cstddef>
#include <new>
#include <vector>

#include "support/huge_pages.hpp"

namespace pseudodiff {

template <class Value>
struct CacheLineAllocator {
  using value_type = Value;
  static constexpr std::align_val_t alignment{64};

  CacheLineAllocator() = default;
  template <class Other>
  CacheLineAllocator(const CacheLineAllocator<Other>&) {}

  Value* allocate(std::size_t count) {
    void* block = operator new(count * sizeof(Value), alignment);
    adviseHugePages(block, count * sizeof(Value));
    return static_cast<Value*>(block);
  }
  void deallocate(Value* values, std::size_t) { operator delete(values, alignment); }
  bool operator==(const CacheLineAllocator&) const { return true; }
  bool operator!=(const CacheLineAllocator&) const { return false; }
};

template <class Value>
using AlignedArray = std::vector<Value, CacheLineAllocator<Value>>;

// A pitch for rows of `count` values. An odd number of cache lines spreads the rows over the cache's sets.
template <class Value>
constexpr std::ptrdiff_t oddCacheLines(std::ptrdiff_t count) {
  constexpr std::ptrdiff_t perLine = 64 / sizeof(Value);
  return ((count + perLine - 1) / perLine | 1) * perLine;
}

}  // namespace pseudodiff
