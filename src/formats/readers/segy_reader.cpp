// SEG-Y and Seismic Unix: traces, each after a header of 240 bytes.
#include <segyio/segy.h>

#include <cmath>
#include <map>

#include "formats/input_error.hpp"
#include "formats/readers/readers.hpp"

namespace helmholtz {
namespace {

constexpr Index traceHeaderBytes = SEGY_TRACE_HEADER_SIZE;
constexpr Index reelHeaderBytes = SEGY_TEXT_HEADER_SIZE + SEGY_BINARY_HEADER_SIZE;
// Seismic Unix keeps floats where SEG-Y has the midpoint and the line numbers.
enum SuField { suDepthStep = 181, suFirstDepth = 185, suTraceStep = 189, suFirstTrace = 193 };

class TraceFile {
 public:
  TraceFile(const std::string& path, bool bigEndian)
      : path_(path), size_(fileSize(path)), file_(segy_open(path.c_str(), "rb"), segy_close) {
    if (!file_) refuse("Cannot open ", path, ". Check its permissions.");
    // The format only matters for its byte order here: segyio reads the headers, not the samples.
    segy_set_format(file_.get(), SEGY_IEEE_FLOAT_4_BYTE | (bigEndian ? int{SEGY_MSB} : int{SEGY_LSB}));
    type.bigEndian = bigEndian;
  }

  const std::string& path() const { return path_; }
  Index traceBytes() const { return traceHeaderBytes + samples * type.bytes; }
  Index traces() const { return (size_ - start) / traceBytes(); }
  bool endsWithTrace() const { return samples > 0 && size_ > start && (size_ - start) % traceBytes() == 0; }

  int reelField(int field) const {
    std::array<char, SEGY_BINARY_HEADER_SIZE> header{};
    std::int32_t value = 0;
    if (segy_binheader(file_.get(), header.data()) != SEGY_OK)
      refuseAsDamaged(path_, "it ends within its header");
    segy_get_bfield(header.data(), field, &value);
    return value;
  }

  int field(Index trace, int field) const {
    std::array<char, traceHeaderBytes> header{};
    std::int32_t value = 0;
    if (segy_traceheader(file_.get(), 0, header.data(), start + trace * traceBytes(), 0) != SEGY_OK)
      refuseAsDamaged(path_, "it ends within the header of a trace");
    segy_get_field(header.data(), field, &value);
    return value;
  }

  // segyio takes every short field as signed, but counts and intervals go up to 65535.
  static Index asUnsigned(int shortField) { return shortField & 0xffff; }

  std::unique_ptr<StoredArray> array(const Shape& shape, const std::string& format) const {
    return packedArray(openBytes(path_), {type, shape, start, traceHeaderBytes}, format);
  }

  SampleType type;
  Index start = 0, samples = 0;

 private:
  std::string path_;
  Index size_;
  std::unique_ptr<segy_file, int (*)(segy_file*)> file_;
};

// Traces per line of a cube, by the inline and crossline numbers. Zero for a single line.
Index tracesPerLine(const TraceFile& file) {
  const Index traces = file.traces();
  if (traces < 4) return 0;
  const auto same = [&](Index a, Index b, int field) { return file.field(a, field) == file.field(b, field); };
  if (same(0, 1, SEGY_TR_INLINE) == same(0, 1, SEGY_TR_CROSSLINE)) return 0;
  const int slow = same(0, 1, SEGY_TR_INLINE) ? SEGY_TR_INLINE : SEGY_TR_CROSSLINE;
  const int fast = slow == SEGY_TR_INLINE ? SEGY_TR_CROSSLINE : SEGY_TR_INLINE;
  Index length = 2;
  while (length < traces && same(0, length, slow)) ++length;
  if (length == traces) return 0;
  bool regular = traces % length == 0;
  for (Index first = length; regular && first < traces; first += length)
    regular = same(first, first + length - 1, slow) && same(0, first, fast) &&
              same(length - 1, first + length - 1, fast);
  if (!regular)
    refuse(file.path(), " is truncated or is no regular cube: its ", traces, " traces do not form lines of ",
           length, ". Fill it to a box, or give -shape ", traces, ',', file.samples,
           " to read it as a section.");
  return length;
}

Shape traceShape(const TraceFile& file, const Shape& wanted) {
  if (file.samples == 0) refuseAsDamaged(file.path(), "its headers give no samples per trace");
  if (!file.endsWithTrace())
    refuseAsDamaged(file.path(),
                    joined("it does not hold a whole number of traces of ", file.samples, " samples"));
  if (!wanted.empty() && wanted.back() == file.samples && samplesIn(wanted) == file.traces() * file.samples)
    return wanted;
  const Index length = tracesPerLine(file);
  return length == 0 ? Shape{file.traces(), file.samples}
                     : Shape{file.traces() / length, length, file.samples};
}

// The even distance between `count` traces that are `stride` apart, from the first coordinates that vary.
double traceStep(const TraceFile& file, Index stride, Index count) {
  if (count < 2 || file.field(0, SEGY_TR_COORD_UNITS) > 1) return 0;  // Codes above 1 are angles.
  for (const int x : {SEGY_TR_CDP_X, SEGY_TR_GROUP_X, SEGY_TR_SOURCE_X}) {
    const auto position = [&](Index trace) {
      const double scalar = static_cast<std::int16_t>(file.field(trace, SEGY_TR_SOURCE_GROUP_SCALAR));
      const Complex stored(file.field(trace, x), file.field(trace, x + 4));
      return scalar < 0 ? stored / -scalar : stored * std::max(scalar, 1.0);
    };
    const auto meanStep = [&](Index steps) {
      return std::abs(position(steps * stride) - position(0)) / steps;
    };
    const double step = meanStep(count - 1);
    if (step > 0) return std::abs(meanStep(count / 2) - step) < 0.02 * step ? step : 0;
  }
  return 0;
}

// SEG-Y has no field for a depth step. By custom the time step holds it, in thousandths.
void takeTraceSpacing(const TraceFile& file, Index interval, double metres, ArrayInfo& info) {
  const double depthStep = interval * 1e-3;
  std::vector<double> spacing(info.shape.size(), depthStep * metres);
  Index stride = 1;
  for (Index axis = sizeOf(info.shape) - 2; axis >= 0; stride *= info.shape[axis--]) {
    const double step = traceStep(file, stride, info.shape[axis]);
    // Very unlike steps mean that one of them is in another unit.
    if (!(step > depthStep / 20 && step < depthStep * 20)) return;
    spacing[axis] = step * metres;
  }
  info.spacing = spacing;
  info.notes.push_back(joined("the spacing is from the traces' coordinates, and the sample interval ",
                              interval, " is taken as ", spacing.back(),
                              " m of depth; -spacing overrides both"));
}

bool takeSuAxes(const TraceFile& file, ArrayInfo& info) {
  const std::string header = openBytes(file.path())->head(traceHeaderBytes);
  const auto at = [&](SuField field) { return intendedValue(file.type.decodeOne(&header[field - 1])); };
  const auto isStep = [](double step) { return step > 1e-9 && step < 1e9; };
  if (info.shape.size() != 2 || !isStep(at(suTraceStep)) || !isStep(at(suDepthStep))) return false;
  info.spacing = {at(suTraceStep), at(suDepthStep)};
  info.origin = {at(suFirstTrace), at(suFirstDepth)};
  info.notes.emplace_back("spacing and origin are from d2, d1, f2 and f1, taken as metres");
  return true;
}

std::unique_ptr<StoredArray> traceArray(const TraceFile& file, const Shape& wanted,
                                        const std::string& format) {
  const Shape shape = traceShape(file, wanted);
  return file.array(shape, joined(format, ", ", file.traces(), " traces of ", file.samples, " samples"));
}

// How well an SU file reads in one byte order, which nothing in it declares.
double suFitness(const TraceFile& file) {
  if (file.samples == 0 || file.traces() == 0) return 0;
  const Index last = file.traces() - 1;
  if (TraceFile::asUnsigned(file.field(last, SEGY_TR_SAMPLE_COUNT)) != file.samples) return 0;
  const auto array = file.array({file.traces(), file.samples}, "");
  const double share = plausibleShare(array->read({{last, 0}, {1, file.samples}}, SamplePart::real));
  return (file.endsWithTrace() ? 3 : 1) + share;
}

}  // namespace

std::unique_ptr<StoredArray> openSegy(const std::string& path, const Shape& shape) {
  using T = SampleType;
  static const std::map<int, SampleType> types = {
      {1, {T::ibm, 4}},      {2, {T::integer, 4}},  {3, {T::integer, 2}}, {5, {T::real, 4}},
      {6, {T::real, 8}},     {8, {T::integer, 1}},  {9, {T::integer, 8}}, {10, {T::natural, 4}},
      {11, {T::natural, 2}}, {12, {T::natural, 8}}, {16, {T::natural, 1}}};
  const bool bigEndian = TraceFile::asUnsigned(TraceFile(path, true).reelField(SEGY_BIN_FORMAT)) < 256;
  TraceFile file(path, bigEndian);
  const int code = file.reelField(SEGY_BIN_FORMAT);
  if (types.count(code) == 0)
    refuse(path, " has the sample format ", code,
           ", which is not read. Save it as SEG-Y with IBM or IEEE floats; ",
           "if it is an SU or a raw file, name it .su or .bin.");
  file.type = {types.at(code).kind, types.at(code).bytes, bigEndian};
  const Index extended = std::max<Index>(static_cast<std::int16_t>(file.reelField(SEGY_BIN_EXT_HEADERS)), 0);
  file.start = reelHeaderBytes + extended * SEGY_TEXT_HEADER_SIZE;
  const auto reelOrTrace = [&](int reelField, int traceField) {
    const int value = file.reelField(reelField);
    return TraceFile::asUnsigned(value != 0 ? value : file.field(0, traceField));
  };
  file.samples = reelOrTrace(SEGY_BIN_SAMPLES, SEGY_TR_SAMPLE_COUNT);
  auto array = traceArray(file, shape, "SEG-Y");
  const double metres = file.reelField(SEGY_BIN_MEASUREMENT_SYSTEM) == 2 ? 0.3048 : 1;
  takeTraceSpacing(file, reelOrTrace(SEGY_BIN_INTERVAL, SEGY_TR_SAMPLE_INTER), metres, array->info);
  return array;
}

std::unique_ptr<StoredArray> openSu(const std::string& path, const Shape& shape) {
  TraceFile little(path, false), big(path, true);
  for (TraceFile* file : {&little, &big})
    file->samples = TraceFile::asUnsigned(file->field(0, SEGY_TR_SAMPLE_COUNT));
  const TraceFile& file = suFitness(big) > suFitness(little) ? big : little;
  if (suFitness(file) == 0)
    refuseAsDamaged(path, "its traces do not have the length that the first header gives");
  auto array = traceArray(file, shape, "SU");
  if (!takeSuAxes(file, array->info))
    takeTraceSpacing(file, TraceFile::asUnsigned(file.field(0, SEGY_TR_SAMPLE_INTER)), 1, array->info);
  return array;
}

}  // namespace helmholtz
