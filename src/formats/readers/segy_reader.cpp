// Finds the traces of a SEG-Y or an SU file.
#include <cmath>
#include <map>

#include "formats/input_error.hpp"
#include "formats/readers/readers.hpp"
#include "formats/readers/trace_file.hpp"
#include "formats/text/encoding.hpp"

namespace helmholtz {
namespace {

constexpr Index stanzaBytes = SEGY_TEXT_HEADER_SIZE;
constexpr Index reelHeaderBytes = SEGY_TEXT_HEADER_SIZE + SEGY_BINARY_HEADER_SIZE;
// Seismic Unix keeps floats where SEG-Y has the midpoint and the line numbers.
enum SuField { suDepthStep = 181, suFirstDepth = 185, suTraceStep = 189, suFirstTrace = 193 };

enum Revision2Field {
  longSampleCount = 3269,
  exactInterval = 3273,
  byteOrderMark = 3297,
  majorRevision = 3501,
  extraTraceHeaders = 3507,
  traceCount = 3513,
  firstTraceOffset = 3521,
  trailerStanzas = 3529
};

bool takeSuAxes(const TraceFile& file, ArrayInfo& info) {
  const auto at = [&](SuField field) { return intendedValue(file.numberAt(field, SampleType::real, 4)); };
  const auto isStep = [](double step) { return step > 1e-9 && step < 1e9; };
  if (info.shape.size() != 2 || !isStep(at(suTraceStep)) || !isStep(at(suDepthStep))) return false;
  info.spacing = {at(suTraceStep), at(suDepthStep)};
  info.origin = {at(suFirstTrace), at(suFirstDepth)};
  info.notes.emplace_back("spacing and origin are from d2, d1, f2 and f1, taken as metres");
  return true;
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

SampleType segyType(const TraceFile& file) {
  using T = SampleType;
  static const std::map<int, SampleType> types = {
      {1, {T::ibm, 4}},      {2, {T::integer, 4}},  {3, {T::integer, 2}},  {5, {T::real, 4}},
      {6, {T::real, 8}},     {7, {T::integer, 3}},  {8, {T::integer, 1}},  {9, {T::integer, 8}},
      {10, {T::natural, 4}}, {11, {T::natural, 2}}, {12, {T::natural, 8}}, {15, {T::natural, 3}},
      {16, {T::natural, 1}}};
  const int code = file.reelField(SEGY_BIN_FORMAT);
  if (types.count(code) == 0)
    refuse(file.path(), " has the sample format ", code,
           ", which is not read. Save it as SEG-Y with IBM or IEEE floats; ",
           "if it is an SU or a raw file, name it .su or .bin.");
  return {types.at(code).kind, types.at(code).bytes, file.type.bigEndian};
}

// Some little-endian writers swap the major and the minor number.
int segyRevision(const TraceFile& file) {
  const double major = file.numberAt(majorRevision, SampleType::natural, 1);
  return static_cast<int>(major > 0 ? major : file.numberAt(majorRevision + 1, SampleType::natural, 1));
}

// Whether a stanza, in ASCII or EBCDIC, is the last.
bool endsText(const std::string& stanza) {
  std::string_view bytes = stanza;
  return lowerCase(stanza + TextDecoder("IBM500").decode(bytes)).find("endtext") != std::string::npos;
}

// A count of -1 means that they go on until one says EndText.
Index extendedStanzas(const TraceFile& file) {
  constexpr Index mostStanzas = 10000;
  const Index stated = static_cast<std::int16_t>(file.reelField(SEGY_BIN_EXT_HEADERS));
  if (stated != -1) return std::max<Index>(stated, 0);
  const auto source = openBytes(file.path());
  std::string stanza(stanzaBytes, '\0');
  for (Index count = 0; count < mostStanzas; ++count) {
    if (source->readUpTo(reelHeaderBytes + count * stanzaBytes, stanzaBytes, stanza.data()) < stanzaBytes)
      break;
    if (endsText(stanza)) return count + 1;
  }
  // Before revision 1 the field was free for any use.
  if (segyRevision(file) == 0) return 0;
  refuseAsDamaged(file.path(), "its extended textual headers have no EndText");
}

Index revision2Count(const TraceFile& file, Revision2Field field, int bytes) {
  const double count = file.numberAt(field, SampleType::natural, bytes);
  if (count > file.end) refuseAsDamaged(file.path(), joined("byte ", field, " promises more than it holds"));
  return static_cast<Index>(count);
}

// Revision 2 has longer counts, more headers before each trace, and text after the last.
void applyRevision2(TraceFile& file) {
  constexpr double swappedInPairs = 0x02010403;
  if (file.numberAt(byteOrderMark, SampleType::natural, 4) == swappedInPairs)
    refuse(file.path(), " has its bytes swapped in pairs, which is not read. Save it big-endian.");
  // Revision 2.1 has only two bytes for this count, and the type of survey in the other two.
  const bool shortCount = file.numberAt(majorRevision + 1, SampleType::natural, 1) == 1 ||
                          file.numberAt(extraTraceHeaders, SampleType::natural, 4) > UINT16_MAX;
  file.headerBytes *= 1 + revision2Count(file, extraTraceHeaders, shortCount ? 2 : 4);
  if (const Index samples = revision2Count(file, longSampleCount, 4)) file.samples = samples;
  const Index traces = revision2Count(file, traceCount, 8);
  const double trailers = file.numberAt(trailerStanzas, SampleType::integer, 4);
  if (trailers < 0 && traces == 0)
    refuse(file.path(),
           " does not say where its traces end. Save it with their number, or without trailers.");
  const double promised = file.start + static_cast<double>(traces) * file.traceBytes();
  file.end -= static_cast<Index>(std::max(trailers, 0.0)) * stanzaBytes;
  if (traces == 0) return;
  if (promised > file.end || (trailers >= 0 && promised < file.end))
    refuseAsDamaged(file.path(),
                    joined("its header promises ", traces, " traces, but it holds ", file.traces()));
  file.end = static_cast<Index>(promised);
}

}  // namespace

std::unique_ptr<StoredArray> openSegy(const std::string& path, const ArrayShape& shape) {
  const bool bigEndian = TraceFile::asUnsigned(TraceFile(path, true).reelField(SEGY_BIN_FORMAT)) < 256;
  TraceFile file(path, bigEndian);
  file.type = segyType(file);
  const bool revision2 = segyRevision(file) == 2;
  file.start = revision2 ? revision2Count(file, firstTraceOffset, 8) : 0;
  if (file.start < reelHeaderBytes) file.start = reelHeaderBytes + extendedStanzas(file) * stanzaBytes;
  const auto reelOrTrace = [&](int reelField, int traceField) {
    const int value = file.reelField(reelField);
    return TraceFile::asUnsigned(value != 0 ? value : file.field(0, traceField));
  };
  file.samples = reelOrTrace(SEGY_BIN_SAMPLES, SEGY_TR_SAMPLE_COUNT);
  if (revision2) applyRevision2(file);
  auto array = file.array(traceShape(file, shape), "SEG-Y");
  array->info.inFeet = file.reelField(SEGY_BIN_MEASUREMENT_SYSTEM) == 2;
  const double exact = revision2 ? file.numberAt(exactInterval, SampleType::real, 8) : 0;
  takeTraceAxes(file, exact > 0 ? exact : reelOrTrace(SEGY_BIN_INTERVAL, SEGY_TR_SAMPLE_INTER), array->info);
  return array;
}

std::unique_ptr<StoredArray> openSu(const std::string& path, const ArrayShape& shape) {
  TraceFile little(path, false), big(path, true);
  for (TraceFile* file : {&little, &big})
    file->samples = TraceFile::asUnsigned(file->field(0, SEGY_TR_SAMPLE_COUNT));
  const TraceFile& file = suFitness(big) > suFitness(little) ? big : little;
  if (suFitness(file) == 0)
    refuseAsDamaged(path, "its traces do not have the length that the first header gives");
  auto array = file.array(traceShape(file, shape), "SU");
  if (!takeSuAxes(file, array->info))
    takeTraceAxes(file, TraceFile::asUnsigned(file.field(0, SEGY_TR_SAMPLE_INTER)), array->info);
  return array;
}

}  // namespace helmholtz
