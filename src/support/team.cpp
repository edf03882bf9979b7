#include "support/team.hpp"

#include <pthread.h>
#include <strings.h>

#include <chrono>
#include <cstdlib>
#include <system_error>

#include "support/places.hpp"

namespace pseudodiff {

namespace {

// Most gaps between the loops of a solve are shorter, and waking from sleep can take as long as a loop.
constexpr std::chrono::milliseconds timeAwake{2};

bool mayWaitActively() {
  const char* policy = std::getenv("OMP_WAIT_POLICY");
  return policy == nullptr || strcasecmp(policy, "passive") != 0;
}

// As OpenMP would, or they would all share the caller's place.
void bindToPlaces([[maybe_unused]] std::vector<std::thread>& helpers) {
#ifdef __linux__
  const Places places = placesOfThread();
  const size_t count = places.cores.size(), threads = helpers.size() + 1;
  for (size_t number = 1; number < threads && count > 0; ++number) {
    const size_t place = places.spreads && threads < count ? number * count / threads : number % count;
    pthread_setaffinity_np(helpers[number - 1].native_handle(), sizeof(cpu_set_t), &places.cores[place]);
  }
#endif
}

}  // namespace

Team::Team(int size) : size_(size), spins_(mayWaitActively()) {
  helpers_.reserve(size - 1);
  for (int number = 1; number < size; ++number) {
    try {
      helpers_.emplace_back(&Team::help, this, number);
    } catch (const std::system_error&) {
      break;
    }
  }
  bindToPlaces(helpers_);
}

Team::~Team() {
  ends_ = true;
  wake(started_);
  for (std::thread& helper : helpers_) helper.join();
}

template <class Condition>
void Team::await(std::condition_variable& signal, Condition&& holds) {
  const auto bedtime = std::chrono::steady_clock::now() + timeAwake;
  while (spins_ && !holds() && std::chrono::steady_clock::now() < bedtime) std::this_thread::yield();
  if (holds()) return;
  std::unique_lock lock(mutex_);
  signal.wait(lock, holds);
}

void Team::wake(std::condition_variable& signal) {
  const std::lock_guard lock(mutex_);
  signal.notify_all();
}

void Team::run(int members, const Work& work) {
  work_ = &work;
  members_ = members;
  inside_ = 1;
  ++round_;
  wake(started_);
  work(0);
  --inside_;
  await(finished_, [&] { return inside_ == 0; });
}

bool Team::enter() {
  int count = inside_;
  while (count > 0 && !inside_.compare_exchange_weak(count, count + 1)) continue;
  return count > 0;
}

void Team::help(int number) {
  for (unsigned seen = 0;;) {
    await(started_, [&] { return ends_ || (round_ != seen && number < members_); });
    if (ends_) return;
    seen = round_;
    if (!enter()) continue;
    if (number < members_) (*work_)(number);  // the round may be a later one by now
    if (--inside_ == 0) wake(finished_);
  }
}

}  // namespace pseudodiff
