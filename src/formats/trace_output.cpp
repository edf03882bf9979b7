#include "formats/trace_output.hpp"

#include <segyio/segy.h>

#include <cerrno>
#include <cstring>
#include <map>

#include "formats/pending_file.hpp"
#include "formats/writers/writers.hpp"

namespace helmholtz {
namespace {

// Readers differ on whether SEG-Y's 16-bit fields have a sign.
constexpr Index largestSegyCount = 32767;
constexpr int segyRevisionOne = 0x0100;

std::string segyText(const Gather& gather) {
  constexpr std::size_t lineLength = 80;
  std::string text;
  for (const char* line :
       {"C 1 SYNTHETIC PRESSURE IN PASCALS, FROM PSEUDODIFF",
        "C 2 POSITIONS ARE IN METRES. THE FIELD RECORD IS THE SHOT",
        gather.dimensions == 3 ? "C 3 THE DEPTH IS THE MODEL'S Z" : "C 3 THE DEPTH IS THE MODEL'S Y"})
    text += line + std::string(lineLength - std::strlen(line), ' ');
  text.resize(SEGY_TEXT_HEADER_SIZE, ' ');
  return text;
}

// The finest power of ten by which all coordinates fit 32 bits.
int segyDivisor(const Gather& gather) {
  double largest = 0;
  for (const Trace& trace : gather.traces)
    for (int axis = 0; axis < 3; ++axis)
      largest = std::max({largest, std::abs(trace.source[axis]), std::abs(trace.receiver[axis])});
  int divisor = 10000;
  while (divisor > 1 && largest * divisor > 2e9) divisor /= 10;
  return divisor;
}

void setSegyPlaces(char* header, const Trace& trace, int dimensions, int divisor) {
  const auto set = [&](int field, double metres) {
    segy_set_field(header, field, static_cast<std::int32_t>(std::llround(metres * divisor)));
  };
  segy_set_field(header, SEGY_TR_SOURCE_GROUP_SCALAR, -divisor);
  segy_set_field(header, SEGY_TR_ELEV_SCALAR, -divisor);
  set(SEGY_TR_SOURCE_X, trace.source[0]);
  set(SEGY_TR_GROUP_X, trace.receiver[0]);
  double offset = trace.receiver[0] - trace.source[0];
  if (dimensions == 3) {
    set(SEGY_TR_SOURCE_Y, trace.source[1]);
    set(SEGY_TR_GROUP_Y, trace.receiver[1]);
    offset = std::hypot(offset, trace.receiver[1] - trace.source[1]);
  }
  segy_set_field(header, SEGY_TR_OFFSET, static_cast<std::int32_t>(std::llround(offset)));
  const int depth = std::max(dimensions - 1, 1);
  set(SEGY_TR_SOURCE_DEPTH, trace.source[depth]);
  set(SEGY_TR_RECV_GROUP_ELEV, -trace.receiver[depth]);
}

void writeSegyGather(const std::string& path, const Gather& gather) {
  const auto succeed = [&](bool done) {
    if (!done) refuse("Cannot write ", path, ": ", std::strerror(errno), ". Write elsewhere.");
  };
  PendingFile pending(path);
  std::unique_ptr<segy_file, int (*)(segy_file*)> file(segy_open(pending.temporaryPath().c_str(), "w+b"),
                                                       segy_close);
  succeed(file != nullptr);
  const int samples = static_cast<int>(gather.shape().back()),
            interval = static_cast<int>(std::lround(gather.step * 1e6));
  char binary[SEGY_BINARY_HEADER_SIZE] = {};
  for (const auto& [field, value] : std::map<int, int>{{SEGY_BIN_INTERVAL, interval},
                                                       {SEGY_BIN_SAMPLES, samples},
                                                       {SEGY_BIN_FORMAT, SEGY_IEEE_FLOAT_4_BYTE},
                                                       {SEGY_BIN_MEASUREMENT_SYSTEM, 1},
                                                       {SEGY_BIN_SEGY_REVISION, segyRevisionOne},
                                                       {SEGY_BIN_TRACE_FLAG, 1}})
    segy_set_bfield(binary, field, value);
  succeed(segy_write_textheader(file.get(), 0, segyText(gather).c_str()) == SEGY_OK);
  succeed(segy_write_binheader(file.get(), binary) == SEGY_OK);
  const long start = segy_trace0(binary);
  const int bytes = segy_trace_bsize(samples), divisor = segyDivisor(gather);
  std::map<Index, int> inShot;
  for (int number = 0; number < sizeOf(gather.traces); ++number) {
    const Trace& trace = gather.traces[number];
    char header[SEGY_TRACE_HEADER_SIZE] = {};
    for (const auto& [field, value] :
         std::map<int, int>{{SEGY_TR_SEQ_LINE, number + 1},
                            {SEGY_TR_SEQ_FILE, number + 1},
                            {SEGY_TR_FIELD_RECORD, static_cast<int>(trace.shot) + 1},
                            {SEGY_TR_NUMBER_ORIG_FIELD, ++inShot[trace.shot]},
                            {SEGY_TR_TRACE_ID, 1},
                            {SEGY_TR_SAMPLE_COUNT, samples},
                            {SEGY_TR_SAMPLE_INTER, interval}})
      segy_set_field(header, field, value);
    setSegyPlaces(header, trace, gather.dimensions, divisor);
    std::vector<float> values(trace.pressure.begin(), trace.pressure.end());
    segy_from_native(SEGY_IEEE_FLOAT_4_BYTE, samples, values.data());
    succeed(segy_write_traceheader(file.get(), number, header, start, bytes) == SEGY_OK);
    succeed(segy_writetrace(file.get(), number, values.data(), start, bytes) == SEGY_OK);
  }
  succeed(segy_close(file.release()) == SEGY_OK);
  pending.commit();
}

}  // namespace

ArrayShape Gather::shape() const {
  std::map<Index, Index> counts;
  for (const Trace& trace : traces) ++counts[trace.shot];
  const Index samples = sizeOf(traces.at(0).pressure), receivers = counts.begin()->second;
  for (const auto& [shot, count] : counts)
    if (count != receivers) return {sizeOf(traces), samples};
  return {sizeOf(counts), receivers, samples};
}

void checkGatherOutput(const std::string& path, double step, Index samples) {
  const std::string extension = extensionOf(path);
  if (extension != ".npy" && extension != ".sgy" && extension != ".segy")
    refuse("Cannot write ", path, ": its extension names no format for traces. Use .npy, .sgy or .segy.");
  const double microseconds = std::round(step * 1e6);
  if (extension != ".npy" && (std::abs(microseconds / (step * 1e6) - 1) > 1e-9 ||
                              microseconds > largestSegyCount || samples > largestSegyCount))
    refuse("Cannot write ", path, ": SEG-Y takes a step of whole microseconds, and up to ", largestSegyCount,
           " of those and of samples. These traces have ", samples, " steps of ", step,
           " s. Change -time_step, or write .npy.");
  checkWritable(path);
}

void writeGather(const std::string& path, const Gather& gather) {
  checkGatherOutput(path, gather.step, gather.shape().back());
  if (extensionOf(path) != ".npy") return writeSegyGather(path, gather);
  std::string bytes = npyHeader(gather.shape(), false);
  for (const Trace& trace : gather.traces) bytes += bytesOf(trace.pressure.data(), sizeOf(trace.pressure));
  writeWholeFile(path, bytes);
}

}  // namespace helmholtz
