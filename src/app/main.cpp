// The helmholtz program: starts PETSc, runs the command, and turns a failure into one message and a status.
#include <unistd.h>

#include <csignal>
#include <cstdio>

#include "app/commands.hpp"
#include "app/console/console.hpp"
#include "app/job/failure.hpp"
#include "app/options/catalogue.hpp"
#include "app/options/options_file.hpp"
#include "app/options/readers.hpp"
#include "app/options/spelling.hpp"
#include "formats/input_error.hpp"
#include "simulation/solver/krylov.hpp"

namespace helmholtz {

namespace {

// PETSc has its own -help, -info and -version, and would act on them as it starts.
struct CommandLine {
  std::vector<char*> forPetsc;
  bool help = false, version = false;
  std::optional<std::string> info;

  CommandLine(int count, char** words) : forPetsc{words[0]}, help(count == 1) {
    for (int i = 1; i < count; ++i) {
      const std::string word = lowerCase(words[i]);
      if (word == "-help" || word == "--help" || word == "-h")
        help = true;
      else if (word == "-version" || word == "--version")
        version = true;
      else if (word == "-info")
        info = i + 1 < count && words[i + 1][0] != '-' ? words[++i] : "";
      else
        forPetsc.push_back(words[i]);
    }
  }
};

void runCommand(const CommandLine& line) {
  if (line.version) return say("helmholtz " PSEUDODIFF_VERSION);
  const Options options = Options::global({line.forPetsc.begin() + 1, line.forPetsc.end()});
  if (line.help) {
    say(helpText());
    pseudodiff::check(PetscOptionsSetValue(nullptr, "-help", nullptr));
    tryOutSolver(options.comm(), readSolverSettings(options));
    return pseudodiff::check(PetscOptionsClearValue(nullptr, "-help"));
  }
  checkSpelling(options);
  chooseThreads(options);
  if (line.info || options.has("-info")) return describeJob(options, line.info.value_or(""));
  solveJob(options);
}

Failure attempt(const CommandLine& line, const FailureWatch& watch) {
  try {
    runCommand(line);
    return {};
  } catch (const std::exception&) {
    return watch.current();
  }
}

// Most failures reach all ranks at once. If the others do not come, they are busy or waiting for this one.
bool allRanksArrive(MPI_Comm comm) {
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Ibarrier(comm, &request);
  constexpr double patience = 5, stagger = 0.5;  // seconds
  // Staggered, so that the first rank to give up ends the job before another repeats its message.
  const double deadline = MPI_Wtime() + patience + stagger * std::min(rankIn(comm), 20);
  int arrived = 0;
  for (; MPI_Test(&request, &arrived, MPI_STATUS_IGNORE) == MPI_SUCCESS && arrived == 0; usleep(1000))
    if (MPI_Wtime() > deadline) break;
  return arrived != 0;
}

void reportFailure(const Failure& failure, MPI_Comm comm) {
  const bool together = allRanksArrive(comm);
  std::fflush(stdout);
  if (!together || rankIn(comm) == 0) std::fprintf(stderr, "helmholtz: error: %s\n", failure.message.c_str());
  if (!together) MPI_Abort(comm, static_cast<int>(failure.kind));
}

}  // namespace

}  // namespace helmholtz

int main(int argc, char** argv) {
  using namespace helmholtz;
  const CommandLine line(argc, argv);
  int threading = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &threading);
  MPI_Comm failures = MPI_COMM_NULL;
  MPI_Comm_dup(MPI_COMM_WORLD, &failures);
  const FailureWatch watch;
  Failure failure;
  std::vector<std::string> spelt{argv[0]};
  try {
    spelt = withOddFilesSpeltOut(MPI_COMM_WORLD, {line.forPetsc.begin(), line.forPetsc.end()});
  } catch (const InputError&) {
    failure = watch.current();
  }
  std::vector<char*> words(spelt.size() + 1);
  std::transform(spelt.begin(), spelt.end(), words.begin(), [](std::string& word) { return word.data(); });
  int count = static_cast<int>(spelt.size());
  char** arguments = words.data();
  const PetscErrorCode started = PetscInitialize(&count, &arguments, nullptr, nullptr);
  // PETSc would take a reader that stops early, such as head, for a crash.
  std::signal(SIGPIPE, SIG_DFL);
  if (failure.kind == FailureKind::none)
    failure = started == 0 ? attempt(line, watch) : watch.ofPetsc(started);
  if (failure.kind != FailureKind::none) reportFailure(failure, failures);
  const PetscErrorCode ended = started == 0 ? PetscFinalize() : started;
  if (ended != 0 && failure.kind == FailureKind::none) {
    failure = watch.ofPetsc(ended);
    std::fprintf(stderr, "helmholtz: error: %s\n", failure.message.c_str());
  }
  MPI_Comm_free(&failures);
  MPI_Finalize();
  return static_cast<int>(failure.kind);
}
