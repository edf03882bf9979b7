// SEG-Y and Seismic Unix: traces, each after a header of 240 bytes.
#pragma once

#include <segyio/segy.h>

#include "formats/readers/stored_array.hpp"

namespace helmholtz {

class TraceFile {
 public:
  TraceFile(const std::string& path, bool bigEndian);

  const std::string& path() const { return path_; }
  Index traceBytes() const { return headerBytes + samples * type.bytes; }
  Index traces() const { return (end - start) / traceBytes(); }
  bool endsWithTrace() const { return samples > 0 && end > start && (end - start) % traceBytes() == 0; }

  // Fields go by the standard's number for their first byte.
  int reelField(int field) const;
  int field(Index trace, int field) const;
  // For the fields that segyio does not know.
  double numberAt(int field, SampleType::Kind kind, int bytes) const;
  // segyio takes every short field as signed, but counts and intervals go up to 65535.
  static Index asUnsigned(int shortField) { return shortField & 0xffff; }

  std::unique_ptr<StoredArray> array(const ArrayShape& shape, const std::string& format) const;

  SampleType type;
  Index start = 0, end = 0;  // of the traces, in bytes
  Index headerBytes = SEGY_TRACE_HEADER_SIZE, samples = 0;

 private:
  std::string path_;
  std::unique_ptr<segy_file, int (*)(segy_file*)> file_;
};

// A section or a cube. `wanted` is the user's -shape.
ArrayShape traceShape(const TraceFile& file, const ArrayShape& wanted);

// Takes the spacing and the frame from the traces' coordinates and the sample interval.
void takeTraceAxes(const TraceFile& file, double interval, ArrayInfo& info);

}  // namespace helmholtz
