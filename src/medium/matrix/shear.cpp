#include "medium/matrix/shear.hpp"

#include <algorithm>
#include <cmath>

namespace pseudodiff {

namespace {

// A shear that is steeper changes the other terms too. One of fewer radians in all costs no iterations.
constexpr double steepestShear = 0.15, leastShearPhase = 1;
// They find a median to 2e-5.
constexpr int medianHalvings = 14;
// The points before and behind a line that hold its filter's delay, and the tail of its response.
constexpr Index delayPoints = 2, tailPoints = 6;

// Delays a line by any number of steps with Thiran's all-pass filter of order 2. Unlike an interpolation it
// damps no wavenumber, so its transpose is its inverse.
class LineDelay {
 public:
  explicit LineDelay(double steps) : whole_(std::lround(steps)) {
    const double d = steps - static_cast<double>(whole_) + delayPoints;
    first_ = -2 * (d - 2) / (d + 1);
    second_ = (d - 1) * (d - 2) / ((d + 1) * (d + 2));
  }

  void widen(const Complex* narrow, Index count, Complex* wide, Index width) const {
    std::fill_n(wide, width, 0);
    std::copy_n(narrow, count, wide + whole_);
    filter(wide, width, 1);
  }
  // The transpose. It overwrites `wide`.
  void narrow(Complex* wide, Index width, Complex* narrow, Index count) const {
    filter(wide + width - 1, width, -1);
    std::copy_n(wide + whole_, count, narrow);
  }

 private:
  void filter(Complex* line, Index count, Index step) const {
    Complex next = 0, afterNext = 0;
    for (Index i = 0; i < count; ++i) {
      const Complex in = line[i * step], out = second_ * in + next;
      next = first_ * (in - out) + afterNext;
      afterNext = in - second_ * out;
      line[i * step] = out;
    }
  }

  Index whole_;
  double first_, second_;
};

class ShearedMap : public HostMap {
 public:
  ShearedMap(std::unique_ptr<HostMap> inner, std::vector<LineDelay> lines, Index count, Index width)
      : inner_(std::move(inner)), lines_(std::move(lines)), count_(count), width_(width), line_(width) {}

  void apply(const FieldOperator& inverse, Vec in, Vec out, bool transposed) override {
    wideIn_.resize(sizeOf(lines_) * width_);
    wideOut_.resize(wideIn_.size());
    const FieldOperator sheared = [&](const Complex* from, Complex* to, bool transpose) {
      widen(from, wideIn_.data());
      inverse(wideIn_.data(), wideOut_.data(), transpose);
      narrow(wideOut_.data(), to);
    };
    inner_->apply(sheared, in, out, transposed);
  }

  FieldOperator product() override {
    FieldOperator plain = inner_->product();
    if (!plain) return nullptr;
    narrowIn_.resize(sizeOf(lines_) * count_);
    narrowOut_.resize(narrowIn_.size());
    return [this, plain = std::move(plain)](const Complex* in, Complex* out, bool transposed) {
      narrow(in, narrowIn_.data());
      plain(narrowIn_.data(), narrowOut_.data(), transposed);
      widen(narrowOut_.data(), out);
    };
  }

 private:
  void widen(const Complex* from, Complex* to) const {
    for (Index z = 0; z < sizeOf(lines_); ++z)
      lines_[z].widen(from + z * count_, count_, to + z * width_, width_);
  }
  void narrow(const Complex* from, Complex* to) {
    for (Index z = 0; z < sizeOf(lines_); ++z) {
      std::copy_n(from + z * width_, width_, line_.begin());
      lines_[z].narrow(line_.data(), width_, to + z * count_, count_);
    }
  }

  std::unique_ptr<HostMap> inner_;
  std::vector<LineDelay> lines_;  // this rank's
  Index count_, width_;           // of a line, before and after
  std::vector<Complex> line_, wideIn_, wideOut_, narrowIn_, narrowOut_;
};

// The rows' mixed moment over their second one along z. The median of a line leaves out the bodies in it.
std::vector<double> slopesOfLines(const StencilRows& rows, const Outline& outline) {
  std::vector<std::pair<Index, double>> samples;
  const auto wanted = [&](const Shape& point) { return outline.isTypical(point) && rows.isSample(point); };
  rows.forEach(wanted, [&](const StencilRow& row) {
    Complex mixed = 0;
    for (const auto& [column, step, value] : row.couplings)
      mixed += value * static_cast<double>(step[0] * step[2]);
    if (const Complex across = 2.0 * row.secondMoment(2); across != 0.0)
      samples.emplace_back(row.point[2], (mixed / across).real());
  });
  std::vector<double> medians(rows.shape()[2]), votes(medians.size());
  for (int halvings = 0; halvings < medianHalvings; ++halvings) {
    std::fill(votes.begin(), votes.end(), 0);
    for (const auto& [line, slope] : samples) votes[line] += slope > medians[line] ? 1 : -1;
    reduceInPlace(rows.comm(), MPI_SUM, votes);
    for (Index line = 0; line < sizeOf(medians); ++line)
      medians[line] += std::clamp(votes[line], -1.0, 1.0) * std::ldexp(steepestShear, -halvings);
  }
  return medians;
}

}  // namespace

std::vector<double> lineShiftsOf(const StencilRows& rows, const Outline& outline, const Medium& medium,
                                 double wavenumber) {
  const AxisOutline& along = outline.axes[0];
  const bool mayGrow = along.walls[0].absorbingRows && along.walls[1].absorbingRows && along.stretch.empty();
  if (outline.dimension() != 2 || !mayGrow || outline.axes[2].periodic || !outline.axes[2].stretch.empty() ||
      onAnyRank(rows.comm(), !medium.decoupled.empty()))
    return {};
  std::vector<double> shifts;
  double shift = 0;
  for (const double slope : slopesOfLines(rows, outline)) {
    if (!(std::abs(slope) < steepestShear)) return {};
    shifts.push_back(shift - slope / 2);
    shift -= slope;
  }
  const double least = *std::min_element(shifts.begin(), shifts.end());
  for (double& steps : shifts) steps -= least;
  const double most = *std::max_element(shifts.begin(), shifts.end());
  if (most * medium.axes[0].spacing() * wavenumber < leastShearPhase) return {};
  return shifts;
}

void addShear(Reading& reading, const std::vector<double>& lineShifts) {
  Medium& medium = *reading.medium;
  const Slabs slabs = medium.slabs();
  const double most = *std::max_element(lineShifts.begin(), lineShifts.end());
  const Index count = slabs.shape()[0], width = count + std::lround(most) + delayPoints + tailPoints;
  medium.layout = Slabs(slabs.comm(), {width, 1, slabs.shape()[2]}, slabs.starts());
  medium.axes[0].count = width;
  for (std::vector<Complex>* field : {&medium.wavenumberSquared, &medium.rowScale, &medium.columnScale}) {
    if (field->empty()) continue;
    std::vector<Complex> wide(medium.slabs().localSize());
    medium.slabs().forEachPoint([&](Index local, const Shape& point) {
      // The rows at the ends have a scale of their own, which must not spread.
      const Index x =
          std::clamp<Index>(point[0] - std::lround(lineShifts[point[2]]) - delayPoints, 1, count - 2);
      wide[local] = (*field)[x + count * (point[2] - slabs.firstPlane())];
    });
    *field = std::move(wide);
  }
  std::vector<LineDelay> lines;
  for (Index z = slabs.firstPlane(); slabs.holds(z); ++z) lines.emplace_back(lineShifts[z]);
  reading.map = std::make_unique<ShearedMap>(std::move(reading.map), std::move(lines), count, width);
  reading.description.push_back(joined("grid sheared by ", std::round(10 * most) / 10, " steps along x"));
}

}  // namespace pseudodiff
