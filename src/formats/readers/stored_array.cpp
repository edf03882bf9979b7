#include "formats/readers/stored_array.hpp"

#include <cmath>
#include <filesystem>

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
    info.axisNames = backwards(info.axisNames);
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

class AmendedArray : public StoredArray {
 public:
  using Amendment = std::function<void(std::vector<double>&, SamplePart)>;

  AmendedArray(std::unique_ptr<StoredArray> array, Amendment amend)
      : array_(std::move(array)), amend_(std::move(amend)) {
    info = array_->info;
  }

  std::vector<double> read(const Box& box, SamplePart part) override {
    std::vector<double> values = array_->read(box, part);
    amend_(values, part);
    return values;
  }

 private:
  std::unique_ptr<StoredArray> array_;
  Amendment amend_;
};

class ArrayInMemory : public StoredArray {
 public:
  explicit ArrayInMemory(std::vector<double> values) : values_(std::move(values)) {}

  std::vector<double> read(const Box& box, SamplePart) override {
    std::vector<double> part;
    part.reserve(box.size());
    forEachRow(info.shape, box, [&](Index first) {
      part.insert(part.end(), values_.begin() + first, values_.begin() + first + box.count.back());
    });
    return part;
  }

 private:
  std::vector<double> values_;
};

}  // namespace

void checkShape(const std::string& name, const ArrayShape& shape) {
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

std::vector<int> longAxes(const ArrayShape& shape) {
  std::vector<int> axes;
  for (int axis = 0; axis < sizeOf(shape); ++axis)
    if (shape[axis] != 1) axes.push_back(axis);
  return axes;
}

void forEachRow(const ArrayShape& shape, const Box& box, const std::function<void(Index)>& visit) {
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
  array->info.description += joined(", times ", slope, " plus ", intercept);
  return std::make_unique<AmendedArray>(std::move(array), [=](std::vector<double>& values, SamplePart part) {
    for (double& value : values) value = value * slope + (part == SamplePart::real ? intercept : 0);
  });
}

std::unique_ptr<StoredArray> withMissing(std::unique_ptr<StoredArray> array, std::vector<double> marks) {
  if (marks.empty()) return array;
  return std::make_unique<AmendedArray>(std::move(array),
                                        [marks = std::move(marks)](std::vector<double>& values, SamplePart) {
                                          for (const double mark : marks)
                                            std::replace(values.begin(), values.end(), mark, double{NAN});
                                        });
}

std::unique_ptr<StoredArray> arrayInMemory(const ArrayShape& shape, std::vector<double> values) {
  auto array = std::make_unique<ArrayInMemory>(std::move(values));
  array->info.shape = shape;
  return array;
}

// A header often names the folder in which its samples were made, and has been copied away with them since.
std::string samplesPathOf(const std::string& header, const std::string& given) {
  namespace fs = std::filesystem;
  const fs::path folder = fs::path(header).parent_path();
  std::error_code ignored;
  for (const fs::path& place :
       {folder / given, fs::path(given), folder / given.substr(given.find_last_of("/\\") + 1)})
    if (fs::is_regular_file(place, ignored)) return place;
  refuse(header, " keeps its samples in \"", given, "\", which is missing. Put that file beside the header.");
}

}  // namespace helmholtz
