#include "spectral/planning.hpp"

#include <unistd.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iterator>

#include "spectral/fftw.hpp"
#include "support/broadcast.hpp"

namespace pseudodiff {

namespace {

template <class Real>
std::string currentWisdom() {
  std::string text;
  Fftw<Real>::exportWisdom([](char letter, void* to) { static_cast<std::string*>(to)->push_back(letter); },
                           &text);
  return text;
}

template <class Real>
void replaceWisdom(const std::string& text) {
  Fftw<Real>::forgetWisdom();
  // FFTW rejects, whole, a text that is damaged or from another build; we then plan afresh.
  if (!text.empty()) Fftw<Real>::importWisdom(text.c_str());
}

template <class Real>
struct HostWisdomKeeper {
  std::string saved = currentWisdom<Real>();
  ~HostWisdomKeeper() { replaceWisdom<Real>(saved); }
};

std::string readWisdom(const std::filesystem::path& path) {
  std::ifstream file(path);
  return {std::istreambuf_iterator<char>(file), std::istreambuf_iterator<char>()};
}

// Renaming is atomic, so jobs that run at once see one whole file or another. A failure only costs time.
void storeWisdom(const std::filesystem::path& path, const std::string& text) {
  std::error_code ignored;
  std::filesystem::create_directories(path.parent_path(), ignored);
  std::string draft = path.string() + ".XXXXXX";
  const int descriptor = mkstemp(draft.data());
  if (descriptor < 0) return;
  const bool written = write(descriptor, text.data(), text.size()) == sizeOf(text);
  if (close(descriptor) == 0 && written) std::filesystem::rename(draft, path, ignored);
  std::filesystem::remove(draft, ignored);
}

}  // namespace

std::string defaultWisdomFolder() {
  if (const char* cache = std::getenv("XDG_CACHE_HOME"); cache != nullptr && *cache != 0)
    return std::string(cache) + "/pseudodiff";
  const char* home = std::getenv("HOME");
  return home != nullptr && *home != 0 ? std::string(home) + "/.cache/pseudodiff" : "";
}

template <class Real>
void planTogether(MPI_Comm comm, const Planning& planning, const std::function<void()>& makePlans) {
  const HostWisdomKeeper<Real> keeper;
  if (!planning.measure) return makePlans();
  int rank = 0;
  checkMpi(MPI_Comm_rank(comm, &rank));
  std::string wisdom;
  if (rank == 0) {
    const bool cached = !planning.wisdomFolder.empty();
    const auto path = std::filesystem::path(planning.wisdomFolder) / joined("wisdom-", Fftw<Real>::name);
    const std::string known = cached ? readWisdom(path) : "";
    replaceWisdom<Real>(known);
    makePlans();
    wisdom = currentWisdom<Real>();
    if (cached && wisdom.size() != known.size()) storeWisdom(path, wisdom);
  }
  broadcast(comm, wisdom);
  if (rank == 0) return;
  replaceWisdom<Real>(wisdom);
  makePlans();
}

template void planTogether<float>(MPI_Comm, const Planning&, const std::function<void()>&);
template void planTogether<double>(MPI_Comm, const Planning&, const std::function<void()>&);

}  // namespace pseudodiff
