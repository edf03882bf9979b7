// Loops on this rank's threads. A task calls neither MPI nor PETSc.
#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <exception>
#include <memory>

#include "pseudodiff/threads.h"
#include "support/numbers.hpp"

namespace pseudodiff {

// Starting threads takes about as long as plain work on a few thousand values, and far longer on a busy
// machine. So each gets at least this many.
inline constexpr Index leastValuesOfThread = 1 << 15;

// 1 inside a task.
inline int usableThreads() {
  PetscInt threads = 1;
  check(PseudodiffGetThreads(&threads));
  return static_cast<int>(threads);
}

// Calls task(i) for each i below `count`. Together they work on about so many `values`.
template <class Task>
void forEachTask(Index count, Index values, Task&& task) {
  if (count <= 1 || values < 2 * leastValuesOfThread) {
    for (Index i = 0; i < count; ++i) task(i);
    return;
  }
  struct Context {
    Task& task;
    std::atomic<bool> failed;
    std::exception_ptr failure;
  } context{task, {false}, nullptr};
  const auto run = [](PetscInt64 i, void* address) {
    auto& shared = *static_cast<Context*>(address);
    try {
      if (!shared.failed) shared.task(i);
    } catch (...) {
      if (!shared.failed.exchange(true)) shared.failure = std::current_exception();
    }
  };
  PseudodiffRunTasks(count, values, run, &context);
  if (context.failure) std::rethrow_exception(context.failure);
}

inline Index itemsInRange(Index size = 1) {
  return std::max<Index>(leastValuesOfThread / std::max<Index>(size, 1), 1);
}

// Calls visit(first, end) for ranges of `count` items of `size` values each. The ranges do not depend on the
// number of threads, so neither do sums that are formed by range.
template <class Visit>
void forEachRange(Index count, Index size, Visit&& visit) {
  const Index step = itemsInRange(size);
  forEachTask((count + step - 1) / step, count * size,
              [&](Index i) { visit(i * step, std::min((i + 1) * step, count)); });
}

template <class Visit>
void forEachIndex(Index count, Visit&& visit) {
  forEachRange(count, 1, [&](Index first, Index end) {
    for (Index i = first; i < end; ++i) visit(i);
  });
}

// 0 for the thread that calls the library.
int threadNumber();

// Within the library: one object for each thread that asks for it.
template <class Object>
class PerThread {
 public:
  template <class... Arguments>
  Object& own(const Arguments&... arguments) const {
    std::unique_ptr<Object>& object = objects_[threadNumber()];
    if (object == nullptr) object = std::make_unique<Object>(arguments...);
    return *object;
  }

 private:
  mutable std::array<std::unique_ptr<Object>, PSEUDODIFF_MAX_THREADS> objects_;
};

}  // namespace pseudodiff
