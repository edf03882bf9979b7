// Threads that wait to help the one that made them. They are not OpenMP's, whose runtime a process shares
// with other libraries, and which waits for ever in a forked child if any of those has used it.
#pragma once

#include <atomic>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace pseudodiff {

class Team {
 public:
  using Work = std::function<void(int number)>;

  // The caller is one of the `size`. If the system refuses a thread, the others do its work.
  explicit Team(int size);
  ~Team();

  int size() const { return size_; }
  // Calls work(0), and meanwhile work(number) on those of the first `members` that wake in time. So work(0)
  // must do all that the others leave, and a further call must find nothing to do.
  void run(int members, const Work& work);

 private:
  void help(int number);
  bool enter();
  template <class Condition>
  void await(std::condition_variable& signal, Condition&& holds);
  void wake(std::condition_variable& signal);

  int size_;
  bool spins_;
  std::vector<std::thread> helpers_;
  const Work* work_ = nullptr;  // valid for a helper that has entered
  std::atomic<int> members_{0};
  std::atomic<unsigned> round_{0};
  std::atomic<int> inside_{0};  // the caller and the helpers that have entered; none can enter at 0
  std::atomic<bool> ends_{false};
  std::mutex mutex_;
  std::condition_variable started_, finished_;
};

}  // namespace pseudodiff
