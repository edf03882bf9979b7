// What each format's reader provides, and the parts that they share.
#pragma once

#include <algorithm>

#include "formats/array_file.hpp"
#include "formats/readers/byte_source.hpp"
#include "formats/readers/sample_type.hpp"

namespace helmholtz {

// An array with all the axes that its file gives it, those of length 1 too.
class StoredArray {
 public:
  virtual ~StoredArray() = default;
  // `box` is not empty. The imaginary part is asked only of a complex array.
  virtual std::vector<double> read(const Box& box, SamplePart part) = 0;

  ArrayInfo info;
};

// Refuses an empty shape, and one past the limits. After it, counts of samples and bytes cannot overflow.
void checkShape(const std::string& name, const ArrayShape& shape);

// The axes that are longer than 1.
std::vector<int> longAxes(const ArrayShape& shape);

// Calls visit(index of the first sample) for each row of `box` along the last axis, in C order.
void forEachRow(const ArrayShape& shape, const Box& box, const std::function<void(Index)>& visit);

// Samples in C order, one after another.
struct Packing {
  SampleType type;
  ArrayShape shape;
  Index offset = 0;  // bytes before the first row
  Index rowGap = 0;  // bytes before each row of the last axis
};

// Refuses a source that is too short. `format` begins the description.
std::unique_ptr<StoredArray> packedArray(std::unique_ptr<ByteSource> source, const Packing& packing,
                                         const std::string& format);

// The view of a Fortran-order array that was opened as if it were in C order.
std::unique_ptr<StoredArray> withAxesReversed(std::unique_ptr<StoredArray> array);

std::unique_ptr<StoredArray> rescaled(std::unique_ptr<StoredArray> array, double slope, double intercept);

// Samples that equal one of `marks` become NaN.
std::unique_ptr<StoredArray> withMissing(std::unique_ptr<StoredArray> array, std::vector<double> marks);

// Real samples in C order, for the formats that cannot be read in parts.
std::unique_ptr<StoredArray> arrayInMemory(const ArrayShape& shape, std::vector<double> values);

// Where a header's samples are, if it names their file as `given`. Refuses a file that is missing.
std::string samplesPathOf(const std::string& header, const std::string& given);

template <class Value>
std::vector<Value> backwards(const std::vector<Value>& values) {
  return {values.rbegin(), values.rend()};
}

}  // namespace helmholtz
