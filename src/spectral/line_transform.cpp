#include "spectral/line_transform.hpp"

#include "spectral/fftw.hpp"
#include "spectral/real_kinds.hpp"

namespace pseudodiff {

namespace {

template <class Real>
std::shared_ptr<void> planLines(const SpectralAxis& axis, Direction direction, Index count, Lines<Real> from,
                                Lines<Real> to, bool measure) {
  using Library = Fftw<Real>;
  const unsigned flags = (measure ? FFTW_MEASURE : FFTW_ESTIMATE) | FFTW_DESTROY_INPUT;
  typename Library::Plan plan = nullptr;
  if (axis.periodic()) {
    const fftw_iodim64 line{axis.size, from.step, to.step}, lines{count, from.pitch, to.pitch};
    plan = Library::planFourier(1, &line, 1, &lines, reinterpret_cast<typename Library::Pair*>(from.data),
                                reinterpret_cast<typename Library::Pair*>(to.data),
                                direction == Direction::forward ? FFTW_FORWARD : FFTW_BACKWARD, flags);
  } else {
    const fftw_iodim64 line{axis.size, 2 * from.step, 2 * to.step};
    const fftw_iodim64 linesAndParts[] = {{count, 2 * from.pitch, 2 * to.pitch}, {2, 1, 1}};
    const fftw_r2r_kind kind = sineOrCosineKind(axis, direction);
    plan = Library::planReal(1, &line, 2, linesAndParts, reinterpret_cast<Real*>(from.data),
                             reinterpret_cast<Real*>(to.data), &kind, flags);
  }
  require(plan != nullptr, PETSC_ERR_LIB, "FFTW has no transform for an axis of ", axis.size,
          " points with these ends. Use more points.");
  return {plan, [](void* owned) { Library::destroy(static_cast<typename Library::Plan>(owned)); }};
}

}  // namespace

template <class Real>
LineTransform<Real>::LineTransform(const SpectralAxis& axis, Direction direction, Index count,
                                   Lines<Real> from, Lines<Real> to, bool measure)
    : fourier_(axis.periodic()), count_(count), from_(from), to_(to) {
  if (count >= batch) batchPlan_ = planLines(axis, direction, batch, from, to, measure);
  if (count % batch != 0) remainderPlan_ = planLines(axis, direction, count % batch, from, to, measure);
}

template <class Real>
void LineTransform<Real>::run(const Plan& plan, std::complex<Real>* from, std::complex<Real>* to) const {
  using Library = Fftw<Real>;
  const auto handle = static_cast<typename Library::Plan>(plan.get());
  if (fourier_)
    Library::executeFourier(handle, reinterpret_cast<typename Library::Pair*>(from),
                            reinterpret_cast<typename Library::Pair*>(to));
  else
    Library::executeReal(handle, reinterpret_cast<Real*>(from), reinterpret_cast<Real*>(to));
}

template <class Real>
void LineTransform<Real>::execute(std::complex<Real>* from, std::complex<Real>* to) const {
  Index line = 0;
  for (; line + batch <= count_; line += batch)
    run(batchPlan_, from + line * from_.pitch, to + line * to_.pitch);
  if (line < count_) run(remainderPlan_, from + line * from_.pitch, to + line * to_.pitch);
}

template class LineTransform<float>;
template class LineTransform<double>;

}  // namespace pseudodiff
