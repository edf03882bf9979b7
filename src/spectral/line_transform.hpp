// Fourier, sine or cosine transforms of many lines, from one array to another.
#pragma once

#include <memory>

#include "spectral/axis.hpp"

namespace pseudodiff {

enum class Direction { forward, backward };

template <class Real>
struct Lines {
  std::complex<Real>* data;  // on a cache line
  Index step;                // between the points of a line
  Index pitch;               // between lines
};

template <class Real>
class LineTransform {
 public:
  LineTransform() = default;
  // Overwrites both arrays if it measures. Executing may overwrite `from`.
  LineTransform(const SpectralAxis& axis, Direction direction, Index count, Lines<Real> from, Lines<Real> to,
                bool measure);

  // On arrays that are laid out and aligned alike.
  void execute(std::complex<Real>* from, std::complex<Real>* to) const;

 private:
  // FFTW plans a few lines far sooner than a whole plane, and runs them as fast.
  static constexpr Index batch = 16;
  using Plan = std::shared_ptr<void>;

  void run(const Plan& plan, std::complex<Real>* from, std::complex<Real>* to) const;

  bool fourier_ = true;
  Index count_ = 0;
  Lines<Real> from_{}, to_{};
  Plan batchPlan_, remainderPlan_;
};

}  // namespace pseudodiff
