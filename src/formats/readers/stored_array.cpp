#include "formats/readers/stored_array.hpp"

#include "formats/input_error.hpp"

namespace helmholtz {
namespace {

constexpr Index longestAxis = (Index{1} << 31) - 1;
constexpr Index mostSamples = Index{1} << 40;

class PackedArray : public StoredArray {
 public:
  PackedArray(std::unique_ptr<ByteSource> source, Packing packing)
      : source_(std::move(source)), packing_(std::move(packing)) {}

  std::vector<double> read(const Box& box, SamplePart part) override {
    const SampleType& type = packing_.type;
    const Index length = box.count.back();
    std::vector<double> values(box.size());
    std::vector<char> row(length * type.bytes);
    double* next = values.data();
    forEachRow(packing_.shape, box, [&](Index first) {
      const Index gaps = (first / packing_.shape.back() + 1) * packing_.rowGap;
      source_->read(packing_.offset + gaps + first * type.bytes, sizeOf(row), row.data());
      type.decode(row.data(), length, part, next);
      next += length;
    });
    return values;
  }

 private:
  std::unique_ptr<ByteSource> source_;
  Packing packing_;
};

class ReversedArray : public StoredArray {
 public:
  explicit ReversedArray(std::unique_ptr<StoredArray> array) : array_(std::move(array)) {
    info = array_->info;
    info.shape = backwards(info.shape);
    info.spacing = backwards(info.spacing);
    info.origin = backwards(info.origin);
  }

  std::vector<double> read(const Box& box, SamplePart part) override {
    std::vector<double> stored = array_->read({backwards(box.first), backwards(box.count)}, part);
    const std::vector<int> axes = longAxes(box.count);
    if (axes.size() < 2) return stored;
    const Index nx = box.count[axes.front()], nz = box.count[axes.back()], ny = box.size() / (nx * nz);
    std::vector<double> values(stored.size());
    constexpr Index tile = 16;  // so that both sides use whole cache lines
    for (Index y = 0; y < ny; ++y)
      for (Index z0 = 0; z0 < nz; z0 += tile)
        for (Index x = 0; x < nx; ++x)
          for (Index z = z0; z < std::min(z0 + tile, nz); ++z)
            values[(x * ny + y) * nz + z] = stored[(z * ny + y) * nx + x];
    return values;
  }

 private:
  std::unique_ptr<StoredArray> array_;
};

class RescaledArray : public StoredArray {
 public:
  RescaledArray(std::unique_ptr<StoredArray> array, double slope, double intercept)
      : array_(std::move(array)), slope_(slope), intercept_(intercept) {
    info = array_->info;
    info.description += joined(", times ", slope, " plus ", intercept);
  }

  std::vector<double> read(const Box& box, SamplePart part) override {
    std::vector<double> values = array_->read(box, part);
    for (double& value : values) value = value * slope_ + (part == SamplePart::real ? intercept_ : 0);
    return values;
  }

 private:
  std::unique_ptr<StoredArray> array_;
  double slope_, intercept_;
};

}  // namespace

void checkShape(const std::string& name, const Shape& shape) {
  if (shape.empty() || *std::min_element(shape.begin(), shape.end()) < 1)
    refuse(name, " has no samples: its shape is (", shapeText(shape), "). Give an array with at least one.");
  Index samples = 1;
  for (const Index length : shape) {
    if (length > longestAxis || length > mostSamples / samples)
      refuse(name, " has the shape ", shapeText(shape),
             ", past the limit of 2^31 - 1 samples along an axis and ",
             "2^40 in all. If that shape is right, crop or coarsen the model.");
    samples *= length;
  }
}

std::vector<int> longAxes(const Shape& shape) {
  std::vector<int> axes;
  for (int axis = 0; axis < sizeOf(shape); ++axis)
    if (shape[axis] != 1) axes.push_back(axis);
  return axes;
}

void forEachRow(const Shape& shape, const Box& box, const std::function<void(Index)>& visit) {
  const int last = box.axes() - 1;
  std::vector<Index> at = box.first;
  for (Index rows = box.size() / box.count[last]; rows > 0; --rows) {
    Index first = 0;
    for (int axis = 0; axis <= last; ++axis) first = first * shape[axis] + at[axis];
    visit(first);
    for (int axis = last - 1; axis >= 0 && ++at[axis] == box.end(axis); --axis) at[axis] = box.first[axis];
  }
}

std::unique_ptr<StoredArray> packedArray(std::unique_ptr<ByteSource> source, const Packing& packing,
                                         const std::string& format) {
  checkShape(source->name(), packing.shape);
  const Index samples = samplesIn(packing.shape), rows = samples / packing.shape.back();
  source->requireSize(packing.offset + rows * packing.rowGap + samples * packing.type.bytes,
                      joined(samples, " samples of ", packing.type.name()));
  auto array = std::make_unique<PackedArray>(std::move(source), packing);
  array->info.shape = packing.shape;
  array->info.complex = packing.type.kind == SampleType::complex;
  array->info.description = format + ", " + packing.type.name();
  return array;
}

std::unique_ptr<StoredArray> withAxesReversed(std::unique_ptr<StoredArray> array) {
  return std::make_unique<ReversedArray>(std::move(array));
}

std::unique_ptr<StoredArray> rescaled(std::unique_ptr<StoredArray> array, double slope, double intercept) {
  if (slope == 1 && intercept == 0) return array;
  return std::make_unique<RescaledArray>(std::move(array), slope, intercept);
}

}  // namespace helmholtz
