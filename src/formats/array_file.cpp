#include "formats/array_file.hpp"

#include <cmath>

#include "formats/input_error.hpp"
#include "formats/readers/stored_array.hpp"

namespace helmholtz {
namespace {

template <class Value>
std::vector<Value> entriesAt(const std::vector<Value>& values, const std::vector<int>& axes) {
  std::vector<Value> kept;
  if (!values.empty())
    for (const int axis : axes) kept.push_back(values.at(axis));
  return kept;
}

void forgetUselessAxes(ArrayInfo& info) {
  const auto all = [](const std::vector<double>& values, auto&& holds) {
    return std::all_of(values.begin(), values.end(), holds);
  };
  if (!all(info.spacing, [](double step) { return std::isfinite(step) && step > 0; })) {
    info.notes.emplace_back("the file's spacing is not positive, and is ignored");
    info.spacing.clear();
    info.origin.clear();
  }
  if (!all(info.origin, [](double start) { return std::isfinite(start); })) info.origin.clear();
  if (info.frame && !info.frame->isSound()) {
    info.notes.emplace_back("the directions that the file gives its axes make no grid, and are ignored");
    info.frame.reset();
  }
}

}  // namespace

ArrayFile::ArrayFile(std::string name, std::unique_ptr<StoredArray> stored)
    : name_(std::move(name)), stored_(std::move(stored)), info_(stored_->info) {
  checkShape(name_, info_.shape);
  keptAxes_ = longAxes(info_.shape);
  if (keptAxes_.empty()) keptAxes_ = {0};
  if (keptAxes_.size() > 3)
    refuse(name_, " has ", keptAxes_.size(), " axes (", shapeText(info_.shape),
           "), and a model has at most three. Save one volume of it.");
  info_.shape = entriesAt(info_.shape, keptAxes_);
  info_.spacing = entriesAt(info_.spacing, keptAxes_);
  info_.origin = entriesAt(info_.origin, keptAxes_);
  info_.axisNames = entriesAt(info_.axisNames, keptAxes_);
  if (info_.frame) {
    info_.frame->directions = entriesAt(info_.frame->directions, keptAxes_);
    info_.frame->steps = entriesAt(info_.frame->steps, keptAxes_);
  }
  forgetUselessAxes(info_);
  if (info_.frame && info_.frame->space != FileFrame::Space::plain && !info_.placement &&
      !info_.spacing.empty())
    info_.placement = ScanPlacement::of(*info_.frame, info_.shape);
}

ArrayFile::~ArrayFile() = default;

void ArrayFile::subtract(double offset) { stored_ = rescaled(std::move(stored_), 1, -offset); }

Box ArrayFile::storedBox(const Box& box) const {
  if (box.axes() != sizeOf(keptAxes_)) throw std::logic_error("A box has other axes than " + name_);
  Box stored = Box::whole(stored_->info.shape);
  for (int axis = 0; axis < box.axes(); ++axis) {
    if (box.first[axis] < 0 || box.count[axis] < 0 || box.end(axis) > info_.shape[axis])
      throw std::logic_error("A box lies outside " + name_);
    stored.first[keptAxes_[axis]] = box.first[axis];
    stored.count[keptAxes_[axis]] = box.count[axis];
  }
  return stored;
}

std::vector<double> ArrayFile::read(const Box& box) {
  if (info_.complex) refuse(name_, " holds complex numbers where real ones are needed. Save its real part.");
  if (box.empty()) return {};
  return stored_->read(storedBox(box), SamplePart::real);
}

std::vector<Complex> ArrayFile::readComplex(const Box& box) {
  if (box.empty()) return {};
  std::vector<double> part = stored_->read(storedBox(box), SamplePart::real);
  std::vector<Complex> values(part.begin(), part.end());
  if (!info_.complex) return values;
  part = stored_->read(storedBox(box), SamplePart::imaginary);
  for (Index i = 0; i < sizeOf(values); ++i) values[i].imag(part[i]);
  return values;
}

}  // namespace helmholtz
