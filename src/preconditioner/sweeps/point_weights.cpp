#include "preconditioner/sweeps/point_weights.hpp"

#include <algorithm>

#include "support/huge_pages.hpp"

namespace pseudodiff {

namespace {

constexpr double lastPosition = 65535;
// Steps of k h in the table of turns. Linear interpolation then errs by less than the packing does.
constexpr double turnTableStep = 4e-3;
// A grid cannot carry a wave of a larger k h.
constexpr double largestStep = 4;
// Stands for the wavenumber of a point that is held.
constexpr double heldMark = -1;

// Positions are linear in the speed, as is the phase of a wave near the swept axis once its turn is taken
// out.
class PositionScale {
 public:
  explicit PositionScale(const SweepPlan& plan)
      : slowest_(1 / plan.wavenumbers.front()),
        perSpeed_(lastPosition / std::max(1 / plan.wavenumbers.back() - slowest_, 1e-6 * slowest_)) {}

  double operator()(double wavenumber) const {
    return std::clamp((1 / std::max(wavenumber, 1e-30) - slowest_) * perSpeed_, 0.0, lastPosition);
  }

 private:
  double slowest_, perSpeed_;
};

// The root whose wave decays. Several times faster than the standard one, which guards against overflow.
Complex decayingRoot(Complex square) {
  if (square.imag() <= 0 && square.real() >= 0) return std::sqrt(square.real());
  const double size = std::sqrt(std::norm(square));
  return {std::sqrt(std::max(size + square.real(), 0.0) / 2),
          std::sqrt(std::max(size - square.real(), 0.0) / 2)};
}

PackedTurn packed(Complex turn) {
  const auto part = [](double value) {
    constexpr double lift = (1 << 16) + 0.5;  // makes the cast round to the nearest
    return static_cast<std::uint32_t>(value * turnUnit + lift) & 0xFFFFU;
  };
  return static_cast<PackedTurn>(part(turn.real()) | part(turn.imag()) << 16U);
}

}  // namespace

std::vector<NodeHat> nodeHatsOf(const std::vector<double>& wavenumbers, const SweepPlan& plan) {
  const PositionScale positionOf(plan);
  std::vector<NodeHat> hats(wavenumbers.size());
  for (Index next = 1; next < sizeOf(hats); ++next) {
    const double from = positionOf(wavenumbers[next - 1]);
    const double gap = std::max(positionOf(wavenumbers[next]) - from, 2.0), flat = plan.flatShare * gap;
    hats[next].low = static_cast<float>(from + flat);
    hats[next - 1].high = static_cast<float>(from + gap - flat);
    hats[next].rise = hats[next - 1].fall = static_cast<float>(1 / (gap - 2 * flat));
  }
  return hats;
}

Wavenumbers::Wavenumbers(const Medium& medium)
    : medium_(medium), values_(roomFor<Complex>(medium.slabs().localSize())) {
  const Slabs& slabs = medium.slabs();
  slabs.forEachPoint([&](Index local, const Shape& point) {
    const Complex square = inStandardTime(medium, medium.wavenumberSquared[local]);
    values_.push_back(decayingRoot(square * Complex(1, medium.spongeAt(point))));
  });
  for (const DecoupledRow& row : medium.decoupled) values_[row.local] = heldMark;
  const Index last = slabs.shape()[2] - 1;
  gather_ = PlaneGather(slabs, {std::clamp<Index>(slabs.firstPlane() - 1, 0, last),
                                std::min(slabs.firstPlane() + slabs.planes(), last)});
  gather_.fetch(values_.data(), halo_);
}

template <class Real>
void Wavenumbers::loadSteps(const SweepPlan& plan, int swept, Index first, Index count,
                            std::complex<Real>* steps) const {
  const Shape& shape = medium_.slabs().shape();
  const Index nx = shape[0];
  const double spacing = medium_.axes[swept].spacing(), largest = plan.wavenumbers.front();
  const double perSharp = std::pow(plan.sharpJump * largest, -2);
  std::array<double, 3> lossPerJump{};
  for (int axis = 0; axis < 3; ++axis)
    if (axis != swept)
      lossPerJump[axis] = plan.edgeLoss * spacing / (medium_.axes[axis].spacing() * largest * largest);
  const auto lineAt = [&](Index y, Index z) {
    return gather_.plane(std::clamp<Index>(z, 0, shape[2] - 1), values_.data(), halo_) +
           std::clamp<Index>(y, 0, shape[1] - 1) * nx;
  };
  for (Index line = first / nx; line < (first + count) / nx; ++line, steps += nx) {
    const Index y = line % shape[1], z = medium_.slabs().firstPlane() + line / shape[1];
    const Complex *own = lineAt(y, z), *before = lineAt(y - 1, z), *after = lineAt(y + 1, z);
    const Complex *below = lineAt(y, z - 1), *above = lineAt(y, z + 1);
    for (Index x = 0; x < nx; ++x) {
      const auto jump = [k = own[x].real(), perSharp](Complex other) {
        const double square = other.real() < 0 ? 0 : (other.real() - k) * (other.real() - k);
        return square * std::min(1.0, square * perSharp);
      };
      const double loss =
          lossPerJump[0] * (jump(own[std::max<Index>(x - 1, 0)]) + jump(own[std::min(x + 1, nx - 1)])) +
          lossPerJump[1] * (jump(before[x]) + jump(after[x])) +
          lossPerJump[2] * (jump(below[x]) + jump(above[x]));
      steps[x] = own[x].real() < 0 ? Complex(heldMark) : own[x] * spacing + Complex(0, loss);
    }
  }
}

template <class Real>
PointWeights Wavenumbers::weightsFor(const SweepPlan& plan, const PlaneLayout& layout, Index meetingPlane,
                                     const PlaneMover<Real>& mover, const SweepSpace<Real>& space) const {
  mover.toPlanes([&](Index first, Index count, std::complex<Real>* steps) {
    loadSteps(plan, layout.swept, first, count, steps);
  });
  const MediumAxis& axis = medium_.axes[layout.swept];
  const ThreePointRow row(axis);
  std::vector<Complex> turns;
  for (Index i = 0; static_cast<double>(i - 2) * turnTableStep < largestStep; ++i) {
    const double step = static_cast<double>(i) * turnTableStep;
    turns.push_back(inStandardTime(medium_, std::polar(1.0, row.phase(step * step))));
  }
  const PositionScale positionOf(plan);
  const double perSpacing = 1 / axis.spacing();
  PointWeights weights;
  weights.positions.resize(layout.own.size());
  weights.turns.resize(layout.own.size());
  Index local = 0;
  for (Index plane = layout.firstPlane(); plane < layout.endPlane(); ++plane)
    for (const Index end = local + layout.planeSize(); local < end; ++local) {
      const Complex step = space.planes[local];
      if (step.real() < 0) continue;
      weights.positions[local] = static_cast<std::uint16_t>(positionOf(step.real() * perSpacing));
      const double place = std::min(step.real(), largestStep) * (1 / turnTableStep);
      const auto below = static_cast<Index>(place);
      Complex turn = turns[below] + (place - static_cast<double>(below)) * (turns[below + 1] - turns[below]);
      if (step.imag() * turnUnit > 0.5) turn *= std::exp(-static_cast<float>(step.imag()));
      weights.turns[local] = packed(plane == meetingPlane ? 1 : turn);
    }
  return weights;
}

template PointWeights Wavenumbers::weightsFor(const SweepPlan&, const PlaneLayout&, Index,
                                              const PlaneMover<float>&, const SweepSpace<float>&) const;
template PointWeights Wavenumbers::weightsFor(const SweepPlan&, const PlaneLayout&, Index,
                                              const PlaneMover<double>&, const SweepSpace<double>&) const;

}  // namespace pseudodiff
