#include "spectral/slab_transform.hpp"

#include <fftw3-mpi.h>
#include <catch2/catch.hpp>
#include <filesystem>
#include <fstream>

#include "grid/slabs.hpp"

namespace pseudodiff {

namespace {

TransformLayout evenLayout(const std::array<SpectralAxis, 3>& axes) {
  int ranks = 0;
  MPI_Comm_size(PETSC_COMM_WORLD, &ranks);
  TransformLayout layout{PETSC_COMM_WORLD, axes, evenStarts(axes[2].size, ranks), {}};
  layout.modes.resize(ranks);
  for (Index mode = 0; mode < axes[0].size; ++mode) layout.modes[mode % ranks].push_back(mode);
  return layout;
}

// The eigenfunction of the second difference that has the axis's ends.
Complex eigenfunction(const SpectralAxis& axis, Index mode, Index i) {
  const double phase = axis.angle(mode) * (static_cast<double>(i) + axis.gap(axis.low));
  return axis.periodic()             ? std::polar(1.0, phase)
         : axis.low == Symmetry::odd ? std::sin(phase)
                                     : std::cos(phase);
}

std::string hostWisdom() {
  std::string text;
  fftwf_export_wisdom([](char letter, void* to) { static_cast<std::string*>(to)->push_back(letter); }, &text);
  return text;
}

}  // namespace

TEST_CASE("An eigenfunction becomes one mode and comes back, for every pair of ends") {
  std::vector<SpectralAxis> kinds{{}};
  for (const bool cell : {false, true})
    for (const Symmetry low : {Symmetry::odd, Symmetry::even})
      for (const Symmetry high : {Symmetry::odd, Symmetry::even}) kinds.push_back({1, low, high, cell});
  const std::size_t first = GENERATE(range(0, 9));
  std::array<SpectralAxis, 3> axes{kinds[first], kinds[(first + 2) % 9], kinds[(first + 5) % 9]};
  axes[0].size = 19, axes[1].size = 7, axes[2].size = 3;
  const Shape mode{12, 3, 1};
  SlabTransform<double> transform(evenLayout(axes), {});
  const TransformLayout& layout = transform.layout();
  const auto exact = [&](Index plane, Index i) {
    return eigenfunction(axes[0], mode[0], i % 19) * eigenfunction(axes[1], mode[1], i / 19) *
           eigenfunction(axes[2], mode[2], layout.firstPlane() + plane);
  };

  transform.analyse([&](Index plane, Complex* values) {
    for (Index i = 0; i < layout.planeSize(); ++i) values[i] = exact(plane, i);
    return true;
  });
  double stray = 0, error = 0;
  transform.forEachBlock([&](Index firstColumn, Index count) {
    transform.transformBlock(firstColumn, count);
    for (Index i = 0; i < 3 * count; ++i) {
      const Index column = firstColumn + i / 3;
      if (Shape{layout.modes[layout.rank()][column / 7], column % 7, i % 3} != mode)
        stray += std::abs(transform.blockSpectrum()[i]);
    }
    transform.restoreBlock(firstColumn, count);
  });
  transform.synthesise([&](Index plane, const Complex* values) {
    for (Index i = 0; i < layout.planeSize(); ++i)
      error += std::abs(values[i] / layout.gain() - exact(plane, i));
  });
  CHECK(stray < 1e-9);
  CHECK(error < 1e-11);
}

TEST_CASE("The fused path matches FFTW-MPI's whole transforms, on padded and uneven slabs") {
  const bool walls = GENERATE(false, true);
  const Index ny = GENERATE(1, 5);
  std::array<SpectralAxis, 3> axes{{{6}, {ny}, {11}}};
  if (walls)
    axes[0] = {6, Symmetry::odd, Symmetry::even, true}, axes[2] = {11, Symmetry::even, Symmetry::even};
  if (walls && ny > 1) axes[1] = {ny, Symmetry::odd, Symmetry::odd};
  TransformLayout layout = evenLayout(axes);
  for (Index& start : layout.planeStarts) start = 1 + start * start / 14;
  const auto filterThrough = [&](bool whole) {
    SlabTransform<double> transform(layout, {false, "", whole});
    CHECK(transform.isWhole() == whole);
    std::vector<Complex> seen;
    transform.analyse([&](Index plane, Complex* values) {
      for (Index i = 0; i < layout.planeSize(); ++i)
        values[i] = std::polar(1.0, static_cast<double>(i * i + 7 * i * (layout.firstPlane() + plane)));
      return layout.firstPlane() + plane != 2;
    });
    transform.forEachBlock([&](Index first, Index count) {
      transform.transformBlock(first, count);
      for (Index i = 0; i < 11 * count; ++i)
        seen.push_back(transform.blockSpectrum()[i] /= static_cast<double>(1 + i % 7));
      transform.restoreBlock(first, count);
    });
    transform.synthesise(
        [&](Index, const Complex* values) { seen.insert(seen.end(), values, values + layout.planeSize()); });
    return seen;
  };
  const std::vector<Complex> fused = filterThrough(false), whole = filterThrough(true);
  CHECK(std::equal(fused.begin(), fused.end(), whole.begin(), whole.end(),
                   [](Complex a, Complex b) { return std::abs(a - b) < 1e-10; }));
}

TEST_CASE("Fast sizes have small factors, waste little and map to themselves") {
  for (Index least = 1; least < 3000; ++least) {
    Index size = fastSize(least);
    REQUIRE((size >= least && size <= least + least / 5 + 1 && fastSize(size) == size));
    for (const Index factor : {2, 3, 5, 7})
      while (size % factor == 0) size /= factor;
    REQUIRE(size == 1);
  }
}

TEST_CASE("Measured plans are cached, a damaged cache is replaced, and the host's wisdom is untouched") {
  const TransformLayout layout = evenLayout({{{12}, {1}, {10}}});
  const std::filesystem::path folder = joined(defaultWisdomFolder(), "/test-on-", layout.modes.size());
  if (layout.rank() == 0) {
    std::filesystem::create_directories(folder);
    std::ofstream(folder / "wisdom-float") << "(fftw-3 damaged";
  }
  fftwf_mpi_init();  // which renames the planner in its wisdom
  const std::string before = hostWisdom();
  const SlabTransform<float> transform(layout, {true, folder});
  CHECK(hostWisdom() == before);
  if (layout.rank() != 0) return;
  CHECK(fftwf_import_wisdom_from_filename((folder / "wisdom-float").c_str()) == 1);
  CHECK(hostWisdom().size() > before.size());
  fftwf_forget_wisdom();
  CHECK(std::filesystem::remove_all(folder) == 2);
}

}  // namespace pseudodiff
