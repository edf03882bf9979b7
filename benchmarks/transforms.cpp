// Times one forward transform of the grid given as arguments, slowest axis first, and prints JSON: FFTW-MPI's
// in double precision, which is the benchmarks' unit T, FFTW-MPI's in single precision, and ours.
#include <fftw3-mpi.h>

#include <algorithm>
#include <numeric>
#include <string>

#include "grid/slabs.hpp"
#include "spectral/slab_transform.hpp"

namespace {

using namespace pseudodiff;

template <class Work>
double medianSeconds(Work&& work) {
  std::vector<double> times(9);
  for (double& time : times) {
    MPI_Barrier(MPI_COMM_WORLD);
    const double start = MPI_Wtime();
    work();
    time = reduced(MPI_COMM_WORLD, MPI_MAX, MPI_Wtime() - start);
  }
  std::sort(times.begin(), times.end());
  return times[times.size() / 2];
}

template <class Pair, class Plan, class Execute, class Destroy>
double timeFftwMpi(const std::vector<ptrdiff_t>& sizes, Plan plan, Execute execute, Destroy destroy) {
  const int dimension = static_cast<int>(sizes.size());
  ptrdiff_t unused[4];
  const ptrdiff_t count = fftw_mpi_local_size_transposed(dimension, sizes.data(), MPI_COMM_WORLD, unused,
                                                         unused + 1, unused + 2, unused + 3);
  AlignedArray<char> memory(count * sizeof(Pair));
  auto* data = reinterpret_cast<Pair*>(memory.data());
  const auto handle = plan(dimension, sizes.data(), data, data, MPI_COMM_WORLD, FFTW_FORWARD,
                           FFTW_MEASURE | FFTW_MPI_TRANSPOSED_OUT);
  std::fill(memory.begin(), memory.end(), 0);
  const double seconds = medianSeconds([&] { execute(handle); });
  destroy(handle);
  return seconds;
}

// From an array and into one, so that it does all that FFTW-MPI's does.
double timeOurs(const std::vector<ptrdiff_t>& sizes) {
  const Slabs slabs(MPI_COMM_WORLD, {sizes.back(), sizes.size() == 3 ? sizes[1] : 1, sizes.front()});
  const Shape& shape = slabs.shape();
  TransformLayout layout{slabs.comm(), {{{shape[0]}, {shape[1]}, {shape[2]}}}, slabs.starts(), {}};
  const std::vector<Index> starts = evenStarts(shape[0], slabs.ranks());
  for (int rank = 0; rank < slabs.ranks(); ++rank) {
    std::vector<Index>& modes = layout.modes.emplace_back(starts[rank + 1] - starts[rank]);
    std::iota(modes.begin(), modes.end(), starts[rank]);
  }
  SlabTransform<float> transform(layout, {true, ""});
  std::vector<std::complex<float>> data(std::max(slabs.localSize(), layout.columns() * shape[2]));
  return medianSeconds([&] {
    transform.analyse([&](Index plane, std::complex<float>* values) {
      std::copy_n(&data[plane * slabs.planeSize()], slabs.planeSize(), values);
      return true;
    });
    transform.forEachBlock([&](Index first, Index count) {
      transform.transformBlock(first, count);
      std::copy_n(transform.blockSpectrum(), count * shape[2], &data[first * shape[2]]);
    });
  });
}

}  // namespace

int main(int argc, char** argv) {
  PetscCall(PetscInitializeNoArguments());
  PetscCheck(argc == 3 || argc == 4, PETSC_COMM_WORLD, PETSC_ERR_USER_INPUT, "Usage: transforms N1 N2 [N3]");
  fftw_mpi_init();
  fftwf_mpi_init();
  std::vector<ptrdiff_t> sizes;
  for (int i = 1; i < argc; ++i) sizes.push_back(std::stol(argv[i]));
  const double inDouble =
      timeFftwMpi<fftw_complex>(sizes, fftw_mpi_plan_dft, fftw_execute, fftw_destroy_plan);
  const double inSingle =
      timeFftwMpi<fftwf_complex>(sizes, fftwf_mpi_plan_dft, fftwf_execute, fftwf_destroy_plan);
  PetscCall(PetscPrintf(PETSC_COMM_WORLD, "{\"double\": %e, \"single\": %e, \"ours\": %e}\n", inDouble,
                        inSingle, timeOurs(sizes)));
  PetscCall(PetscFinalize());
  return 0;
}
