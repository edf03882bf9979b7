// The functions of pseudodiff/threads.h.
#include "support/threads.hpp"

#include <pthread.h>

#include <cfenv>
#include <cstdlib>
#include <ctime>

#include "support/team.hpp"

namespace pseudodiff {

namespace {

int threadsOfEnvironment() {
  const char* text = std::getenv("OMP_NUM_THREADS");
  return text != nullptr ? static_cast<int>(std::clamp<long>(std::atol(text), 1, PSEUDODIFF_MAX_THREADS)) : 1;
}

int chosenThreads = threadsOfEnvironment();

thread_local int ownNumber = 0;
thread_local bool inTask = false;

int threadsHere() { return inTask ? 1 : chosenThreads; }

thread_local std::unique_ptr<Team> ownTeam;

// A forked child has none of its parent's threads, so it can neither use nor end their team.
void abandonTeam() { [[maybe_unused]] const Team* const lost = ownTeam.release(); }

Team& teamOf(int threads) {
  [[maybe_unused]] static const int watched = pthread_atfork(nullptr, nullptr, abandonTeam);
  if (ownTeam == nullptr || ownTeam->size() != threads) ownTeam = std::make_unique<Team>(threads);
  return *ownTeam;
}

struct alignas(64) TaskBlock {
  std::atomic<Index> next;
  Index end;
  double secondsOfWork;  // of the thread that starts here
};

double secondsOn(clockid_t clock) {
  timespec time{};
  clock_gettime(clock, &time);
  return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

// Where other programs hold the cores, a short loop waits longer for its threads than one thread would take.
// Such loops then go without them for a while. No result depends on that.
class Contention {
 public:
  bool advisesOneThread(Index values) const {
    return values < shortLoop && secondsOn(CLOCK_MONOTONIC) < until_;
  }
  void note(double start, double secondsOfWork) {
    const double now = secondsOn(CLOCK_MONOTONIC), lost = now - start - secondsOfWork;
    if (lost > leastLoss) until_ = now + std::min(pausePerLoss * lost, longestPause);
  }

 private:
  static constexpr Index shortLoop = 1 << 21;
  // In seconds. Waking a thread on an idle machine takes less.
  static constexpr double leastLoss = 5e-4, longestPause = 0.2;
  // So trying again wastes about a twentieth of the time.
  static constexpr double pausePerLoss = 20;

  std::atomic<double> until_{0};
} contention;

}  // namespace

int threadNumber() { return ownNumber; }

}  // namespace pseudodiff

using namespace pseudodiff;

PetscErrorCode PseudodiffSetThreads(PetscInt threads) {
  return guarded(nullptr, __func__, [&] {
    require(threads >= 1 && threads <= PSEUDODIFF_MAX_THREADS, PETSC_ERR_ARG_OUTOFRANGE,
            "A rank cannot have ", threads, " threads. Use 1 to ", PSEUDODIFF_MAX_THREADS, ".");
    chosenThreads = static_cast<int>(threads);
  });
}

PetscErrorCode PseudodiffGetThreads(PetscInt* threads) {
  return guarded(nullptr, __func__, [&] {
    require(threads != nullptr, PETSC_ERR_ARG_NULL, "The address for the number of threads is NULL.");
    *threads = threadsHere();
  });
}

void PseudodiffRunTasks(PetscInt64 count, PetscInt64 values, void (*task)(PetscInt64, void*), void* context) {
  const int threads = threadsHere();
  const auto sharing = static_cast<int>(std::min<Index>({threads, count, values / leastValuesOfThread}));
  if (sharing <= 1 || contention.advisesOneThread(values)) {
    for (PetscInt64 i = 0; i < count; ++i) task(i, context);
    return;
  }
  Team& team = teamOf(threads);
  // All treat denormal numbers as the caller does, or results would depend on who takes a task.
  std::fenv_t callers;
  std::fegetenv(&callers);
  // Each thread starts on a block of its own, and so on pages of its own. Then it helps with the others.
  std::vector<TaskBlock> blocks(sharing);
  for (int i = 0; i < sharing; ++i)
    blocks[i].next = i * count / sharing, blocks[i].end = (i + 1) * count / sharing;
  const double start = secondsOn(CLOCK_MONOTONIC);
  team.run(sharing, [&](int number) {
    const double before = secondsOn(CLOCK_THREAD_CPUTIME_ID);
    std::fenv_t own;
    std::fegetenv(&own);
    std::fesetenv(&callers);
    ownNumber = number, inTask = true;
    for (int further = 0; further < sharing; ++further) {
      TaskBlock& block = blocks[(number + further) % sharing];
      for (Index i = block.next++; i < block.end; i = block.next++) task(i, context);
    }
    ownNumber = 0, inTask = false;
    std::fesetenv(&own);
    blocks[number].secondsOfWork += secondsOn(CLOCK_THREAD_CPUTIME_ID) - before;
  });
  double work = 0;
  for (const TaskBlock& block : blocks) work += block.secondsOfWork;
  contention.note(start, work);
}
