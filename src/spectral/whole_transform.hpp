// A distributed transform in one call of FFTW-MPI: plain and slower, and a check of SlabTransform's own path.
#pragma once

#include <functional>

#include "spectral/line_transform.hpp"
#include "spectral/transform_layout.hpp"
#include "support/aligned_array.hpp"

namespace pseudodiff {

// The functions mean what those of SlabTransform do.
template <class Real>
class WholeTransform {
 public:
  using Value = std::complex<Real>;

  // FFTW-MPI takes two axes or more, and does not mix Fourier transforms with sines and cosines.
  static bool expresses(const TransformLayout& layout);
  explicit WholeTransform(TransformLayout layout);

  void analyse(const std::function<bool(Index, Value*)>& load);
  void synthesise(const std::function<void(Index, const Value*)>& store,
                  const std::function<bool(Index)>& needed);
  Value& mode(Index column, Index kz);

 private:
  // Where a plane of z, or a slice of one kx, lies. A rank of -1 holds the zeros that pad an axis.
  struct Place {
    int rank = -1;
    Index slot = 0;
  };
  using Places = std::vector<Place>;

  Places placesOfBlocks(Index own) const;
  void move(const Places& from, const Value* in, const Places& to, Value* out, Index size) const;
  void transform(Direction direction);

  TransformLayout layout_;
  std::vector<SpectralAxis> axes_;  // z, x and, if there is one, y
  std::vector<std::ptrdiff_t> sizes_;
  Places ourPlanes_, fftwPlanes_, ourSlices_, fftwSlices_;
  AlignedArray<Value> plane_;   // [y][x]
  AlignedArray<Value> planes_;  // [our plane][x][y]
  AlignedArray<Value> work_;    // FFTW's: [z][x][y], and then [kx][kz][ky]
  AlignedArray<Value> slices_;  // [our kx][kz][ky]
};

}  // namespace pseudodiff
