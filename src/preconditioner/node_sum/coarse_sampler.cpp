#include "preconditioner/node_sum/coarse_sampler.hpp"

#include "support/vectorised.hpp"
#include "tuning/constants.hpp"

namespace pseudodiff {

namespace {

constexpr double kernelReach = 3;  // in widths, where a Gaussian has fallen to 1%

double gaussian(double widths) { return std::exp(-widths * widths / 2); }

double lanczos(double widths) {
  const double angle = pi * widths;
  return angle == 0 ? 1 : kernelReach * std::sin(angle) * std::sin(angle / kernelReach) / (angle * angle);
}

double coarsening(const Domain& domain, int axis) {
  return domain.fine.axes[axis].length() / domain.coarse.axes[axis].length();
}

// The unknown whose weight holds at point i of the transform's axis, or beyond it.
Index nearestUnknown(const MediumAxis& axis, const SpectralAxis& spectral, Index offset, Index i) {
  if (spectral.periodic()) {
    i = (i % spectral.size + spectral.size) % spectral.size;
    if (2 * i >= spectral.size + axis.count) i = 0;
  }
  return axis.first + std::clamp<Index>(i - offset, 0, axis.count - 1);
}

PSEUDODIFF_VECTORISED void addWeighted(double* sum, const double* values, double weight, Index count) {
#pragma omp simd
  for (Index i = 0; i < count; ++i) sum[i] += weight * values[i];
}

}  // namespace

CoarseSampler::Filter CoarseSampler::filterAlong(const Medium& medium, const Domain& domain, int axis,
                                                 Kernel kernel, double width) {
  const SpectralAxis &fine = domain.fine.axes[axis], &coarse = domain.coarse.axes[axis];
  const double ratio = coarsening(domain, axis), gap = fine.gap(fine.low);
  Filter filter(coarse.size);
  for (Index j = 0; j < coarse.size; ++j) {
    const double centre = (static_cast<double>(j) + gap) * ratio - gap;
    const Index first = std::lround(std::ceil(centre - kernelReach * width - 1e-9));
    double total = 0;
    for (Index i = first; static_cast<double>(i) <= centre + kernelReach * width + 1e-9; ++i) {
      const double distance = width > 0 ? (static_cast<double>(i) - centre) / width : 0;
      filter[j].push_back(
          {nearestUnknown(medium.axes[axis], fine, domain.offset[axis], i), kernel(distance)});
      total += filter[j].back().weight;
    }
    for (Tap& tap : filter[j]) tap.weight /= total;
  }
  return filter;
}

CoarseSampler::CoarseSampler(const Medium& medium, const Domain& domain, Kernel kernel,
                             std::array<double, 3> widths)
    : slabs_(medium.slabs()), firstPlane_(domain.coarse.firstPlane()), planes_(domain.coarse.planes()) {
  for (int axis = 0; axis < 3; ++axis)
    filters_[axis] = filterAlong(medium, domain, axis, kernel, widths[axis]);
  std::vector<Index> wanted;
  for (Index z = firstPlane_; z < firstPlane_ + planes_; ++z)
    for (const Tap& tap : filters_[2][z]) wanted.push_back(tap.from);
  const Shape halfway{sizeOf(filters_[0]), sizeOf(filters_[1]), slabs_.shape()[2]};
  gather_ = PlaneGather(Slabs(slabs_.comm(), halfway, slabs_.starts()), wanted);
}

CoarseSampler CoarseSampler::blurring(const Medium& medium, const Domain& domain, double blur) {
  std::array<double, 3> widths{};
  for (int axis = 0; axis < 3; ++axis) {
    const double ratio = coarsening(domain, axis);
    const double asked = std::min(blur / medium.axes[axis].spacing(), domain.fine.axes[axis].length() / 4);
    widths[axis] = std::max(asked, ratio > 1 ? Tuning::leastCoarseBlur * ratio : 0);
  }
  return {medium, domain, gaussian, widths};
}

CoarseSampler CoarseSampler::bandLimiting(const Medium& medium, const Domain& domain) {
  std::array<double, 3> widths{};
  for (int axis = 0; axis < 3; ++axis)
    if (coarsening(domain, axis) > 1) widths[axis] = coarsening(domain, axis);
  return {medium, domain, lanczos, widths};
}

std::vector<Complex> CoarseSampler::sampleAlong(int axis, const std::vector<Complex>& values) const {
  std::vector<Complex> result;
  for (const std::vector<Tap>& taps : filters_[axis]) {
    Complex& sum = result.emplace_back();
    for (const Tap& tap : taps) sum += tap.weight * values[tap.from];
  }
  return result;
}

void CoarseSampler::samplePlane(const std::vector<double>& fine, double* coarse) const {
  const Index nx = slabs_.shape()[0];
  std::vector<double> line(nx);
  for (const std::vector<Tap>& alongY : filters_[1]) {
    std::fill(line.begin(), line.end(), 0);
    for (const Tap& tap : alongY) addWeighted(line.data(), &fine[tap.from * nx], tap.weight, nx);
    for (const std::vector<Tap>& alongX : filters_[0]) {
      double sum = 0;
      for (const Tap& tap : alongX) sum += tap.weight * line[tap.from];
      *coarse++ = sum;
    }
  }
}

std::vector<double> CoarseSampler::sample(const Source& source) const {
  const Index planeSize = sizeOf(filters_[0]) * sizeOf(filters_[1]);
  std::vector<double> fine(slabs_.planeSize()), halfway(slabs_.planes() * planeSize), halo;
  for (Index plane = 0; plane < slabs_.planes(); ++plane) {
    source(plane * sizeOf(fine), sizeOf(fine), fine.data());
    if (std::any_of(fine.begin(), fine.end(), [](double value) { return value != 0; }))
      samplePlane(fine, &halfway[plane * planeSize]);
  }
  gather_.fetch(halfway.data(), halo);
  std::vector<double> result(planes_ * planeSize);
  for (Index plane = 0; plane < planes_; ++plane)
    for (const Tap& tap : filters_[2][firstPlane_ + plane])
      addWeighted(&result[plane * planeSize], gather_.plane(tap.from, halfway.data(), halo), tap.weight,
                  planeSize);
  return result;
}

}  // namespace pseudodiff
