#include "formats/readers/trace_file.hpp"

#include <cmath>

#include "formats/input_error.hpp"

namespace helmholtz {
namespace {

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

// Positive scalars multiply, and negative ones divide.
double scaledBy(double stored, int shortField) {
  const double scalar = static_cast<std::int16_t>(shortField);
  return scalar < 0 ? stored / -scalar : stored * std::max(scalar, 1.0);
}

// Easting and northing, from the pair of fields that begins at `x`.
Complex tracePosition(const TraceFile& file, Index trace, int x) {
  const int scalar = file.field(trace, SEGY_TR_SOURCE_GROUP_SCALAR);
  return {scaledBy(file.field(trace, x), scalar), scaledBy(file.field(trace, x + 4), scalar)};
}

struct TraceLine {
  Complex first, step;
};

// Of `count` traces that are `stride` apart, by the first coordinates that vary. Nothing if they are uneven.
std::optional<TraceLine> traceLine(const TraceFile& file, Index stride, Index count) {
  if (count < 2 || file.field(0, SEGY_TR_COORD_UNITS) > 1) return {};  // Codes above 1 are angles.
  for (const int x : {SEGY_TR_CDP_X, SEGY_TR_GROUP_X, SEGY_TR_SOURCE_X}) {
    const Complex first = tracePosition(file, 0, x);
    const auto meanStep = [&](Index steps) {
      return (tracePosition(file, steps * stride, x) - first) / static_cast<double>(steps);
    };
    const double step = std::abs(meanStep(count - 1));
    if (step == 0) continue;
    if (std::abs(std::abs(meanStep(count / 2)) - step) >= 0.02 * step) return {};
    return TraceLine{first, meanStep(count - 1)};
  }
  return {};
}

}  // namespace

TraceFile::TraceFile(const std::string& path, bool bigEndian)
    : end(fileSize(path)), path_(path), file_(segy_open(path.c_str(), "rb"), segy_close) {
  if (!file_) refuse("Cannot open ", path, ". Check its permissions.");
  // The format only matters for its byte order here: segyio reads the headers, not the samples.
  segy_set_format(file_.get(), SEGY_IEEE_FLOAT_4_BYTE | (bigEndian ? int{SEGY_MSB} : int{SEGY_LSB}));
  type.bigEndian = bigEndian;
}

int TraceFile::reelField(int field) const {
  std::array<char, SEGY_BINARY_HEADER_SIZE> header{};
  std::int32_t value = 0;
  if (segy_binheader(file_.get(), header.data()) != SEGY_OK)
    refuseAsDamaged(path_, "it ends within its header");
  segy_get_bfield(header.data(), field, &value);
  return value;
}

int TraceFile::field(Index trace, int field) const {
  std::array<char, SEGY_TRACE_HEADER_SIZE> header{};
  std::int32_t value = 0;
  if (segy_traceheader(file_.get(), 0, header.data(), start + trace * traceBytes(), 0) != SEGY_OK)
    refuseAsDamaged(path_, "it ends within the header of a trace");
  segy_get_field(header.data(), field, &value);
  return value;
}

double TraceFile::numberAt(int field, SampleType::Kind kind, int bytes) const {
  std::array<char, 8> stored{};
  openBytes(path_)->read(field - 1, bytes, stored.data());
  return SampleType{kind, bytes, type.bigEndian}.decodeOne(stored.data());
}

std::unique_ptr<StoredArray> TraceFile::array(const ArrayShape& shape, const std::string& format) const {
  return packedArray(openBytes(path_), {type, shape, start, headerBytes},
                     joined(format, ", ", traces(), " traces of ", samples, " samples"));
}

ArrayShape traceShape(const TraceFile& file, const ArrayShape& wanted) {
  if (file.samples == 0) refuseAsDamaged(file.path(), "its headers give no samples per trace");
  if (!file.endsWithTrace())
    refuseAsDamaged(file.path(),
                    joined("it does not hold a whole number of traces of ", file.samples, " samples"));
  // Traces of several lengths may add up to a whole number by chance.
  const int stated = file.field(0, SEGY_TR_SAMPLE_COUNT);
  for (const Index trace : {file.traces() / 2, file.traces() - 1})
    if (TraceFile::asUnsigned(stated) == file.samples && file.field(trace, SEGY_TR_SAMPLE_COUNT) != stated)
      refuse(file.path(),
             " is damaged, or its traces differ in length. Pad them to one length, as with suvlength.");
  if (!wanted.empty() && wanted.back() == file.samples && samplesIn(wanted) == file.traces() * file.samples)
    return wanted;
  const Index length = tracesPerLine(file);
  return length == 0 ? ArrayShape{file.traces(), file.samples}
                     : ArrayShape{file.traces() / length, length, file.samples};
}

// SEG-Y has no fields for depth. By custom the time step holds its step, and the delay its start.
void takeTraceAxes(const TraceFile& file, double interval, ArrayInfo& info) {
  const double metres = info.inFeet ? 0.3048 : 1, depthStep = interval * 1e-3;
  const Index lateralAxes = sizeOf(info.shape) - 1;
  FileFrame frame;
  bool alike = true;
  for (Index axis = 0, stride = file.traces(); axis < lateralAxes; ++axis) {
    const std::optional<TraceLine> line = traceLine(file, stride /= info.shape[axis], info.shape[axis]);
    if (!line) return;
    frame.origin = {line->first.real() * metres, line->first.imag() * metres, 0};
    frame.addAxis({line->step.real() * metres, line->step.imag() * metres, 0});
    // Very unlike steps mean that one of them is in another unit.
    alike = alike && std::abs(line->step) > depthStep / 20 && std::abs(line->step) < depthStep * 20;
  }
  const double delay = static_cast<std::int16_t>(file.field(0, SEGY_TR_DELAY_REC_TIME));
  frame.origin[2] = metres * scaledBy(delay, file.field(0, SEGY_TR_SCALAR_TRACE_HEADER));
  frame.directions.push_back({0, 0, 1});
  frame.steps.push_back(alike ? depthStep * metres : 0);
  info.frame = frame;
  if (!alike) return;
  info.spacing = frame.steps;
  info.notes.push_back(joined("the spacing is from the traces' coordinates, and the sample interval ",
                              interval, " is taken as ", frame.steps.back(),
                              " m of depth; -spacing overrides both"));
}

}  // namespace helmholtz
