// A large array of zeros. Its pages cost nothing until they are written, which any thread may do first, and
// they go back to the system with it.
#pragma once

#include <cstring>
#include <new>
#include <utility>

#include "support/huge_pages.hpp"
#include "support/numbers.hpp"

namespace pseudodiff {

template <class Value>
class ZeroedArray {
 public:
  ZeroedArray() = default;
  explicit ZeroedArray(Index size) : size_(size) {
    if (size == 0) return;
    void* block = isMapped() ? mmap(nullptr, bytes(), PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANON, -1, 0)
                             : std::memset(operator new(bytes(), alignment), 0, bytes());
    if (block == MAP_FAILED) throw std::bad_alloc();
    adviseHugePages(block, bytes());
    values_ = static_cast<Value*>(block);
  }
  ZeroedArray(ZeroedArray&& other) noexcept { *this = std::move(other); }
  ZeroedArray& operator=(ZeroedArray&& other) noexcept {
    std::swap(values_, other.values_);
    std::swap(size_, other.size_);
    return *this;
  }
  ~ZeroedArray() {
    if (isMapped())
      munmap(values_, bytes());
    else
      operator delete(values_, alignment);
  }

  // At least this many values. The old ones may be lost.
  Value* atLeast(Index size) {
    if (size > size_) *this = ZeroedArray(size);
    return values_;
  }

  Value* data() const { return values_; }
  Index size() const { return size_; }
  bool empty() const { return size_ == 0; }
  Value& operator[](Index i) const { return values_[i]; }

 private:
  static constexpr std::align_val_t alignment{64};
  // A smaller array holds no huge page, and the allocator serves it sooner than the system.
  static constexpr std::size_t leastMappedBytes = std::size_t{2} << 20;

  std::size_t bytes() const { return size_ * sizeof(Value); }
  bool isMapped() const { return bytes() >= leastMappedBytes; }

  Value* values_ = nullptr;
  Index size_ = 0;
};

}  // namespace pseudodiff
