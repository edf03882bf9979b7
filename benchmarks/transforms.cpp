// Prints, as JSON, times on the grid given as arguments, slowest axis first. "unit" is one transform by
// FFTW-MPI in double precision: the benchmarks' T. "theirs" and "ours" take an array of doubles through a
// forward and a backward transform in single precision, by FFTW-MPI and by SlabTransform.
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

ptrdiff_t localValues(const std::vector<ptrdiff_t>& sizes) {
  ptrdiff_t unused[4];
  return fftw_mpi_local_size_transposed(static_cast<int>(sizes.size()), sizes.data(), MPI_COMM_WORLD, unused,
                                        unused + 1, unused + 2, unused + 3);
}

double timeUnit(const std::vector<ptrdiff_t>& sizes) {
  AlignedArray<Complex> values(localValues(sizes));
  auto* data = reinterpret_cast<fftw_complex*>(values.data());
  fftw_plan plan = fftw_mpi_plan_dft(static_cast<int>(sizes.size()), sizes.data(), data, data, MPI_COMM_WORLD,
                                     FFTW_FORWARD, FFTW_MEASURE | FFTW_MPI_TRANSPOSED_OUT);
  std::fill(values.begin(), values.end(), 0);
  const double seconds = medianSeconds([&] { fftw_execute(plan); });
  fftw_destroy_plan(plan);
  return seconds;
}

template <class From, class To>
void convert(const std::complex<From>* from, Index count, std::complex<To>* to) {
#pragma omp simd
  for (Index i = 0; i < 2 * count; ++i)
    reinterpret_cast<To*>(to)[i] = static_cast<To>(reinterpret_cast<const From*>(from)[i]);
}

double timeTheirs(const std::vector<ptrdiff_t>& sizes) {
  AlignedArray<Complex> field(localValues(sizes));
  AlignedArray<std::complex<float>> values(field.size());
  auto* data = reinterpret_cast<fftwf_complex*>(values.data());
  const auto plan = [&](int sign, unsigned layout) {
    return fftwf_mpi_plan_dft(static_cast<int>(sizes.size()), sizes.data(), data, data, MPI_COMM_WORLD, sign,
                              FFTW_MEASURE | layout);
  };
  const std::array plans{plan(FFTW_FORWARD, FFTW_MPI_TRANSPOSED_OUT),
                         plan(FFTW_BACKWARD, FFTW_MPI_TRANSPOSED_IN)};
  const double seconds = medianSeconds([&] {
    convert(field.data(), sizeOf(field), values.data());
    std::for_each(plans.begin(), plans.end(), fftwf_execute);
    convert(values.data(), sizeOf(field), field.data());
  });
  std::for_each(plans.begin(), plans.end(), fftwf_destroy_plan);
  return seconds;
}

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
  const Index size = slabs.planeSize();
  AlignedArray<Complex> field(slabs.localSize());
  return medianSeconds([&] {
    transform.analyse([&](Index plane, std::complex<float>* values) {
      convert(&field[plane * size], size, values);
      return true;
    });
    transform.forEachBlock([&](Index first, Index count) {
      transform.transformBlock(first, count);
      transform.restoreBlock(first, count);
    });
    transform.synthesise(
        [&](Index plane, const std::complex<float>* values) { convert(values, size, &field[plane * size]); });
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
  const double unit = timeUnit(sizes), theirs = timeTheirs(sizes), ours = timeOurs(sizes);
  PetscCall(
      PetscPrintf(PETSC_COMM_WORLD, "{\"unit\": %e, \"theirs\": %e, \"ours\": %e}\n", unit, theirs, ours));
  PetscCall(PetscFinalize());
  return 0;
}
