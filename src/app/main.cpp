// The helmholtz program: starts PETSc, runs the command, and turns a failure into one message and a status.
#include <unistd.h>

#include <csignal>
#include <cstdio>

#include "app/commands.hpp"
#include "app/console.hpp"
#include "formats/input_error.hpp"
#include "app/options/arguments.hpp"
#include "app/options/catalogue.hpp"
#include "app/options/spelling.hpp"
#include "app/solver/krylov.hpp"
#include "app/solver/pages.hpp"

namespace helmholtz {

namespace {

enum ExitStatus { solvedStatus = 0, faultStatus = 1, badInputStatus = 2, notConvergedStatus = 3 };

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

struct Failure {
  ExitStatus status = solvedStatus;
  std::string message;
};

// Keeps PETSc's first message in place of printing a traceback on every rank.
PetscErrorCode keepPetscError(MPI_Comm, int, const char*, const char*, PetscErrorCode code,
                              PetscErrorType type, const char* message, void* kept) {
  if (type == PETSC_ERROR_INITIAL) *static_cast<std::string*>(kept) = message != nullptr ? message : "";
  return code;
}

Failure failureOfPetsc(PetscErrorCode code, const std::string& message) {
  if (code == PETSC_ERR_MEM) return {badInputStatus, "Out of memory. Use a smaller grid, or more machines."};
  const bool byOptions = code == PETSC_ERR_SUP || code == PETSC_ERR_USER || code == PETSC_ERR_USER_INPUT ||
                         code == PETSC_ERR_ARG_UNKNOWN_TYPE || code == PETSC_ERR_ARG_OUTOFRANGE ||
                         code == PETSC_ERR_ARG_WRONG || code == PETSC_ERR_ARG_INCOMP ||
                         code == PETSC_ERR_ARG_SIZ || code == PETSC_ERR_FILE_OPEN;
  if (byOptions) return {badInputStatus, message + "\nCheck PETSc's options; -help lists them."};
  return {faultStatus, joined("PETSc failed with code ", code, ": ", message)};
}

std::string optionsText() {
  char* all = nullptr;
  pseudodiff::check(PetscOptionsGetAll(nullptr, &all));
  std::string text = joined("helmholtz ", all);
  pseudodiff::check(PetscFree(all));
  text.pop_back();
  return text;
}

void runCommand(const CommandLine& line) {
  if (line.version) return say("helmholtz " PSEUDODIFF_VERSION);
  if (line.help) {
    say(helpText());
    pseudodiff::check(PetscOptionsSetValue(nullptr, "-help", nullptr));
    readSolverOptions();
    return pseudodiff::check(PetscOptionsClearValue(nullptr, "-help"));
  }
  refuseLostArguments({line.forPetsc.begin() + 1, line.forPetsc.end()});
  readSolverOptions();
  refuseUnknownOptions();
  if (line.info || isGiven("-info")) return describeJob(line.info.value_or(""));
  putVectorsOnHugePages();
  solveJob(optionsText());
}

Failure attempt(const CommandLine& line, const std::string& petscMessage) {
  try {
    runCommand(line);
    return {};
  } catch (const NotConverged& error) {
    return {notConvergedStatus, error.what()};
  } catch (const InputError& error) {
    return {badInputStatus, error.what()};
  } catch (const pseudodiff::PetscFailure& failure) {
    return failureOfPetsc(failure.code, petscMessage);
  } catch (const std::bad_alloc&) {
    return failureOfPetsc(PETSC_ERR_MEM, "");
  } catch (const std::exception& error) {
    return {faultStatus, error.what()};
  }
}

// Most failures reach all ranks at once. If the others do not come, they are busy or waiting for this one.
bool allRanksArrive(MPI_Comm comm) {
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Ibarrier(comm, &request);
  // Staggered, so that the first rank to give up ends the job before another repeats its message.
  const double deadline = MPI_Wtime() + 5 + 0.5 * std::min(rankIn(comm), 20);
  int arrived = 0;
  for (; MPI_Test(&request, &arrived, MPI_STATUS_IGNORE) == MPI_SUCCESS && arrived == 0; usleep(1000))
    if (MPI_Wtime() > deadline) break;
  return arrived != 0;
}

void reportFailure(const Failure& failure, MPI_Comm comm) {
  const bool together = allRanksArrive(comm);
  std::fflush(stdout);
  if (!together || rankIn(comm) == 0) std::fprintf(stderr, "helmholtz: error: %s\n", failure.message.c_str());
  if (!together) MPI_Abort(comm, failure.status);
}

}  // namespace

}  // namespace helmholtz

int main(int argc, char** argv) {
  using namespace helmholtz;
  const CommandLine line(argc, argv);
  std::vector<char*> words = line.forPetsc;
  int count = static_cast<int>(words.size());
  words.push_back(nullptr);
  char** arguments = words.data();
  std::string petscMessage;
  MPI_Init(&argc, &argv);
  MPI_Comm failures = MPI_COMM_NULL;
  MPI_Comm_dup(MPI_COMM_WORLD, &failures);
  static_cast<void>(PetscPushErrorHandler(keepPetscError, &petscMessage));
  const PetscErrorCode started = PetscInitialize(&count, &arguments, nullptr, nullptr);
  // PETSc would take a reader that stops early, such as head, for a crash.
  std::signal(SIGPIPE, SIG_DFL);
  const Failure failure = started == 0 ? attempt(line, petscMessage) : failureOfPetsc(started, petscMessage);
  if (failure.status != solvedStatus) reportFailure(failure, failures);
  const bool finished = started == 0 && PetscFinalize() == 0;
  if (!finished && failure.status == solvedStatus)
    std::fprintf(stderr, "helmholtz: error: %s\n", petscMessage.c_str());
  MPI_Comm_free(&failures);
  MPI_Finalize();
  return finished || failure.status != solvedStatus ? failure.status : faultStatus;
}
