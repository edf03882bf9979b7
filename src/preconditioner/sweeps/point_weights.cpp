#include "preconditioner/sweeps/point_weights.hpp"

#include <algorithm>

#include "grid/threaded_points.hpp"
#include "support/packs.hpp"

namespace pseudodiff {

namespace {

constexpr double lastPosition = 65535;
// Steps of k h in the table of turns. Linear interpolation then errs by less than the packing does.
constexpr double turnTableStep = 4e-3;
// A grid cannot carry a wave of a larger k h.
constexpr double largestStep = 4;
// Stands for the wavenumber of a point that is held.
constexpr float heldMark = -1;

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
    return static_cast<std::uint16_t>(static_cast<std::uint32_t>(value * turnUnit + lift));
  };
  const std::array parts{part(turn.real()), part(turn.imag())};
  PackedTurn both = 0;
  std::memcpy(&both, parts.data(), sizeof both);
  return both;
}

// Adds the loss for the jumps from each k to its neighbour, unless that is held.
void addEdgeLoss(float* losses, const float* k, const float* neighbours, float perSharp, float lossPerJump,
                 Index count) {
  onWidestVectors([=](auto) PSEUDODIFF_BODY {
    float* sums = losses;
    const float *own = k, *other = neighbours, sharpness = perSharp, loss = lossPerJump;
    const Index end = count;
#pragma omp simd
    for (Index i = 0; i < end; ++i) {
      const float square = (other[i] - own[i]) * (other[i] - own[i]), sharp = square * sharpness;
      // Written without branches, which would keep the loop from vectors.
      const float capped = (sharp + 1 - std::abs(sharp - 1)) / 2,
                  isFree = 0.5F + std::copysign(0.5F, other[i]);
      sums[i] += loss * isFree * square * capped;
    }
  });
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
    : medium_(medium), phases_(medium.slabs().localSize()), losses_(phases_.size()) {
  const Slabs& slabs = medium.slabs();
  const bool hasSponge = std::any_of(medium.axes.begin(), medium.axes.end(),
                                     [](const MediumAxis& axis) { return !axis.sponge.empty(); });
  forEachLineOnThreads(slabs, [&](Index start, Index y, Index z) {
    Complex previous = NAN, k;
    for (Index x = 0; x < slabs.shape()[0]; ++x) {
      Complex square = inStandardTime(medium, medium.wavenumberSquared[start + x]);
      if (hasSponge) square *= Complex(1, medium.spongeAt({x, y, z}));
      if (square != previous) k = decayingRoot(previous = square);
      phases_[start + x] = std::abs(static_cast<float>(k.real()));
      if (k.imag() != 0) losses_[start + x] = static_cast<float>(k.imag());
    }
  });
  for (const DecoupledRow& row : medium.decoupled) phases_[row.local] = heldMark;
  const Index last = slabs.shape()[2] - 1;
  gather_ = PlaneGather(slabs, {std::clamp<Index>(slabs.firstPlane() - 1, 0, last),
                                std::min(slabs.firstPlane() + slabs.planes(), last)});
  gather_.fetch<float>(phases_.data(), halo_);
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
    return gather_.plane<float>(std::clamp<Index>(z, 0, shape[2] - 1), phases_.data(), halo_) +
           std::clamp<Index>(y, 0, shape[1] - 1) * nx;
  };
  std::vector<float> atEdges(nx);
  for (Index line = first / nx; line < (first + count) / nx; ++line, steps += nx) {
    const Index y = line % shape[1], z = medium_.slabs().firstPlane() + line / shape[1];
    const float *own = lineAt(y, z), *losses = &losses_[line * nx];
    std::fill(atEdges.begin(), atEdges.end(), 0.0F);
    const auto add = [&](int axis, Index from, const float* neighbours, Index length) {
      if (lossPerJump[axis] > 0)
        addEdgeLoss(atEdges.data() + from, own + from, neighbours, static_cast<float>(perSharp),
                    static_cast<float>(lossPerJump[axis]), length);
    };
    add(0, 1, own, nx - 1);
    add(0, 0, own + 1, nx - 1);
    for (const Index side : {-1, 1}) {
      add(1, 0, lineAt(y + side, z), nx);
      add(2, 0, lineAt(y, z + side), nx);
    }
    const auto step = static_cast<Real>(spacing);
    for (Index x = 0; x < nx; ++x) steps[x] = {own[x] * step, losses[x] * step + atEdges[x]};
  }
}

template <class Real>
PointWeights Wavenumbers::weightsFor(const SweepPlan& plan, const PlaneLayout& layout, Index meetingPlane,
                                     const PlaneMover<Real>& mover, std::complex<Real>* planes) const {
  mover.toPlanes([&](Index first, Index count,
                     std::complex<Real>* steps) { loadSteps(plan, layout.swept, first, count, steps); },
                 planes);
  const MediumAxis& axis = medium_.axes[layout.swept];
  const ThreePointRow row(axis);
  std::vector<Complex> turns;
  for (Index i = 0; static_cast<double>(i - 2) * turnTableStep < largestStep; ++i) {
    const double step = static_cast<double>(i) * turnTableStep;
    turns.push_back(inStandardTime(medium_, std::polar(1.0, row.phase(step * step))));
  }
  const PositionScale positionOf(plan);
  const double perSpacing = 1 / axis.spacing();
  PointWeights weights{ZeroedArray<std::uint16_t>(layout.own.size()),
                       ZeroedArray<PackedTurn>(layout.own.size())};
  const auto turnFor = [&](Complex step) {
    const double place = std::min(step.real(), largestStep) * (1 / turnTableStep);
    const auto below = static_cast<Index>(place);
    const Complex turn =
        turns[below] + (place - static_cast<double>(below)) * (turns[below + 1] - turns[below]);
    return step.imag() * turnUnit > 0.5 ? turn * double{std::exp(-static_cast<float>(step.imag()))} : turn;
  };
  forEachTask(layout.own.count(layout.swept), layout.own.size() * workOfPoint, [&](Index plane) {
    const bool meets = layout.firstPlane() + plane == meetingPlane;
    std::complex<Real> step = NAN;
    std::uint16_t position = 0;
    PackedTurn turn = 0;
    for (Index local = plane * layout.planeSize(), end = local + layout.planeSize(); local < end; ++local) {
      if (planes[local] != step) {
        step = planes[local];
        const bool held = step.real() < 0;
        position = held ? 0 : static_cast<std::uint16_t>(positionOf(step.real() * perSpacing));
        turn = held ? 0 : packed(meets ? 1 : turnFor(step));
      }
      weights.positions[local] = position;
      weights.turns[local] = turn;
    }
  });
  return weights;
}

template PointWeights Wavenumbers::weightsFor(const SweepPlan&, const PlaneLayout&, Index,
                                              const PlaneMover<float>&, std::complex<float>*) const;
template PointWeights Wavenumbers::weightsFor(const SweepPlan&, const PlaneLayout&, Index,
                                              const PlaneMover<double>&, Complex*) const;

}  // namespace pseudodiff
