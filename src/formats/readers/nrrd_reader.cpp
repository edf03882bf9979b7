// NRRD, through Teem. Raw and gzipped samples are streamed, as the library would load them whole.
#include <teem/nrrd.h>

#include <cmath>
#include <filesystem>

#include "formats/input_error.hpp"
#include "formats/pending_file.hpp"
#include "formats/readers/readers.hpp"
#include "formats/text/lines.hpp"
#include "formats/text/units.hpp"

namespace helmholtz {
namespace {

constexpr Index mostLoadedSamples = Index{1} << 28;

// A header in a file of its own may have been through an editor, and Teem is strict.
int readNrrd(const std::string& path, Nrrd* nrrd, NrrdIoState* state) {
  constexpr size_t longestHeader = 1 << 22;
  const bool detached = extensionOf(path) == ".nhdr";
  std::string header;
  if (detached) {
    LineReader lines(path);
    for (Line line; lines.next(line);) {
      if (header.size() > longestHeader)
        refuse(path, " is past the limit of 4 MiB for a header. Check its name.");
      if (!trimmed(line.text).empty()) header.append(trimmed(line.text)) += '\n';
    }
  }
  // Teem reads pictures and text too.
  if (!startsWith(detached ? header : openBytes(path)->head(4), "NRRD"))
    refuse(path, " does not begin with the letters NRRD. Check its format and extension.");
  const std::filesystem::path whole = std::filesystem::absolute(path);
  if (!detached) return nrrdLoad(nrrd, whole.c_str(), state);
  state->path = airStrdup(whole.parent_path().c_str());
  const std::unique_ptr<FILE, int (*)(FILE*)> file(fmemopen(header.data(), header.size(), "r"), std::fclose);
  const int status = nrrdRead(nrrd, file.get(), state);
  // Without a file of samples, Teem would hand this one back.
  if (state->dataFile == file.get()) state->dataFile = nullptr;
  return status;
}

class LoadedNrrd {
 public:
  LoadedNrrd(const std::string& path, bool withSamples) {
    nrrdStateVerboseIO = 0;
    state->skipData = state->keepNrrdDataFileOpen = withSamples ? 0 : 1;
    if (readNrrd(path, nrrd.get(), state.get()) == 0) return;
    // Teem's last line has the cause, as "[nrrd] function: cause".
    const std::unique_ptr<char, void (*)(void*)> report(biffGetDone(NRRD), std::free);
    const std::string_view lines = trimmed(report.get()), last = lines.substr(lines.rfind('\n') + 1);
    const size_t colon = last.find(": ");
    refuseAsDamaged(path, std::string(last.substr(colon == std::string_view::npos ? 0 : colon + 2, 300)));
  }
  ~LoadedNrrd() { airFclose(state->dataFile); }

  ArrayShape shapeInCOrder() const {
    ArrayShape shape;
    for (unsigned axis = 0; axis < nrrd->dim; ++axis)
      shape.push_back(static_cast<Index>(nrrd->axis[axis].size));
    return backwards(shape);
  }

  std::unique_ptr<Nrrd, Nrrd* (*)(Nrrd*)> nrrd{nrrdNew(), nrrdNuke};
  std::unique_ptr<NrrdIoState, NrrdIoState* (*)(NrrdIoState*)> state{nrrdIoStateNew(), nrrdIoStateNix};
};

std::unique_ptr<StoredArray> wholeNrrd(const std::string& path, const ArrayShape& shape) {
  if (samplesIn(shape) > mostLoadedSamples)
    refuse(path, " is past the limit of 2^28 samples for its encoding. Convert it with unu save -e gzip.");
  const LoadedNrrd file(path, true);
  std::vector<double> values(samplesIn(shape));
  for (size_t i = 0; i < values.size(); ++i) values[i] = nrrdDLookup[file.nrrd->type](file.nrrd->data, i);
  auto array = arrayInMemory(shape, std::move(values));
  array->info.description = joined("NRRD, ", airEnumStr(nrrdType, file.nrrd->type));
  return array;
}

std::unique_ptr<StoredArray> nrrdSamples(const std::string& path, const LoadedNrrd& header) {
  const NrrdIoState& state = *header.state;
  const ArrayShape shape = header.shapeInCOrder();
  checkShape(path, shape);
  const int type = header.nrrd->type;
  if (type == nrrdTypeBlock) refuse(path, " holds blocks of bytes. Save it as integers or floats.");
  const bool gzipped = state.encoding == nrrdEncodingGzip && state.byteSkip >= 0;
  // Teem leaves a single file of samples open where they begin.
  if (state.dataFile == nullptr || state.dataFNFormat != nullptr ||
      !(gzipped || state.encoding == nrrdEncodingRaw))
    return wholeNrrd(path, shape);
  const auto kind = nrrdTypeIsIntegral[type] == 0   ? SampleType::real
                    : nrrdTypeIsUnsigned[type] != 0 ? SampleType::natural
                                                    : SampleType::integer;
  const SampleType samples{kind, static_cast<int>(nrrdTypeSize[type]), state.endian == airEndianBig};
  const std::string file = state.dataFNArr->len == 0 ? path : samplesPathOf(path, state.dataFN[0]);
  const Index start = std::ftell(state.dataFile);
  if (start < 0 || state.byteSkip > INT32_MAX) refuseAsDamaged(path, "it skips past its samples");
  if (!gzipped) return packedArray(openBytes(file), {samples, shape, start}, "NRRD");
  return packedArray(openDeflated(file, start, fileSize(file) - start), {samples, shape, state.byteSkip},
                     "compressed NRRD");
}

// Without a unit, lengths are millimetres, as ITK and 3D Slicer take them.
double nrrdMetres(const std::string& path, const char* unit, ArrayInfo& info) {
  if (unit == nullptr || *unit == 0) {
    const std::string note = "the header has no unit of length, so its spacing is taken as millimetres";
    if (info.notes.empty()) info.notes.push_back(note);
    return 1e-3;
  }
  if (const std::optional<double> metres = unitFactor(unit, "m")) return *metres;
  refuse(path, " has its lengths in ", excerpt(unit), ", which is unknown. Change the header to mm or m.");
}

void takeNrrdFrame(const std::string& path, const Nrrd& nrrd, ArrayInfo& info) {
  const auto inMetres = [&](const double* lengths) {
    Triple metres{};
    for (unsigned i = 0; i < std::min(nrrd.spaceDim, 3U); ++i)
      metres[i] = lengths[i] * nrrdMetres(path, nrrd.spaceUnits[i], info);
    return metres;
  };
  FileFrame frame;
  if (nrrd.space == nrrdSpaceRightAnteriorSuperior || nrrd.space == nrrdSpaceRightAnteriorSuperiorTime)
    frame.space = FileFrame::Space::ras;
  if (nrrd.space == nrrdSpaceLeftPosteriorSuperior || nrrd.space == nrrdSpaceLeftPosteriorSuperiorTime)
    frame.space = FileFrame::Space::lps;
  if (std::isfinite(nrrd.spaceOrigin[0])) frame.origin = inMetres(nrrd.spaceOrigin);
  for (unsigned axis = 0; axis < nrrd.dim; ++axis) frame.addAxis(inMetres(nrrd.axis[axis].spaceDirection));
  for (const int axis : longAxes(info.shape))
    if (std::isnan(frame.steps[axis])) return;
  info.spacing = frame.steps;
  info.frame = frame;
}

void takeNrrdSpacing(const std::string& path, const Nrrd& nrrd, ArrayInfo& info) {
  std::vector<double> spacing(nrrd.dim, 1);
  for (const int axis : longAxes(info.shape)) {
    const NrrdAxisInfo& own = nrrd.axis[axis];
    if (std::isnan(own.spacing)) return;
    spacing[axis] = std::abs(own.spacing) * nrrdMetres(path, own.units, info);
  }
  info.spacing = spacing;
}

}  // namespace

std::unique_ptr<StoredArray> openNrrd(const std::string& path) {
  const LoadedNrrd header(path, false);
  const Nrrd& nrrd = *header.nrrd;
  auto array = withAxesReversed(nrrdSamples(path, header));
  for (const int axis : longAxes(array->info.shape))
    if (const int kind = nrrd.axis[axis].kind; kind != nrrdKindUnknown && nrrdKindIsDomain(kind) == 0)
      refuse(path, " has several numbers per sample (", airEnumStr(nrrdKind, kind),
             "). Save one of them, or in 3D Slicer export a segmentation as a labelmap.");
  if (nrrd.sampleUnits != nullptr) array->info.unit = nrrd.sampleUnits;
  (nrrd.spaceDim > 0 ? takeNrrdFrame : takeNrrdSpacing)(path, nrrd, array->info);
  return array;
}

}  // namespace helmholtz
