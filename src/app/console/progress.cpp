#include "app/console/progress.hpp"

#include <cmath>
#include <cstdio>

#include "app/console/console.hpp"

namespace helmholtz {

namespace {

constexpr const char* clearLine = "\r\033[K";
// In seconds: between two lines, and until a log is told the time that is left.
constexpr double terminalInterval = 0.1, logInterval = 15, longSolve = 10;

// From the rate over the later half of the iterations, since the first ones are the quickest.
std::string timeLeftText(const Convergence& state, double elapsed) {
  const auto half = state.iterations / 2;
  const double fall = std::log(state.history[half] / state.history.back());
  if (state.iterations < 4 || !(fall > 0) || !(state.history.back() > state.tolerance)) return "";
  const double secondsOfFall =
      elapsed * (1 - static_cast<double>(half) / static_cast<double>(state.iterations));
  return ", about " + durationText(secondsOfFall * std::log(state.history.back() / state.tolerance) / fall) +
         " left";
}

}  // namespace

Progress::Progress(bool active, bool detailed)
    : active_(active), detailed_(detailed), terminal_(outputIsTerminal()) {}

Progress::~Progress() {
  if (active_ && terminal_) std::fputs(clearLine, stdout);
}

void Progress::show(const Convergence& state) {
  const double now = MPI_Wtime(), residual = state.history.back();
  if (state.iterations == 0) start_ = lastShown_ = now;
  if (active_ && state.plans.size() > plansShown_) {
    plansShown_ = state.plans.size();
    const std::string text = pseudodiff::joined("iteration ", state.iterations, ": ", state.plans.end()[-2],
                                                " stalled, trying ", state.plans.back());
    std::printf("%s%s\n", terminal_ ? clearLine : "", headed("Plan", text).c_str());
    std::fflush(stdout);
  }
  const bool milestone = detailed_ && !terminal_ && residual <= nextMilestone_ && residual > state.tolerance;
  if (!active_ || !(milestone || now - lastShown_ > (terminal_ ? terminalInterval : logInterval))) return;
  lastShown_ = now;
  if (milestone) nextMilestone_ = std::pow(10, std::ceil(std::log10(residual)) - 1);
  char line[80];
  std::snprintf(line, sizeof line, "iteration %lld, residual %.1e", static_cast<long long>(state.iterations),
                residual);
  const std::string left = terminal_ || now - start_ > longSolve ? timeLeftText(state, now - start_) : "";
  std::printf("%s%s%s", terminal_ ? clearLine : "", headed("", line + left).c_str(), terminal_ ? "" : "\n");
  std::fflush(stdout);
}

}  // namespace helmholtz
