#include "formats/readers/dicom_file.hpp"

#include <dcmtk/dcmdata/dccodec.h>
#include <dcmtk/dcmdata/dcdatset.h>
#include <dcmtk/dcmdata/dcdeftag.h>
#include <dcmtk/dcmdata/dcfcache.h>
#include <dcmtk/dcmdata/dcfilefo.h>
#include <dcmtk/dcmdata/dcmetinf.h>
#include <dcmtk/dcmdata/dcpixel.h>
#include <dcmtk/dcmdata/dcpixseq.h>
#include <dcmtk/dcmdata/dcpxitem.h>
#include <dcmtk/dcmdata/dcrledrg.h>
#include <dcmtk/dcmdata/dcuid.h>
#include <dcmtk/dcmjpeg/djdecode.h>
#include <dcmtk/dcmjpls/djdecode.h>

#include <cmath>
#include <cstring>

#include "formats/input_error.hpp"
#include "formats/readers/jpeg2000.hpp"
#include "formats/readers/stored_array.hpp"
#include "formats/text/strings.hpp"

namespace helmholtz {
namespace {

constexpr Index mostPixelsInSlice = Index{1} << 26;
// The Hounsfield units of air, which scanners mean by the padding around their field of view.
constexpr double paddingHounsfield = -1000;

// DCMTK may be built with strings of its own.
std::string textOf(const OFString& value) { return {value.begin(), value.end()}; }

// Pixels stay on the disk until they are asked for.
DcmDataset& loadDicom(DcmFileFormat& file, const std::string& path) {
  [[maybe_unused]] static const bool prepared = [] {
    OFLog::configure(OFLogger::OFF_LOG_LEVEL);
    DcmRLEDecoderRegistration::registerCodecs();
    DJDecoderRegistration::registerCodecs();
    DJLSDecoderRegistration::registerCodecs();
    return true;
  }();
  const OFCondition status = file.loadFile((path == "-" ? "./-" : path).c_str());
  if (status.bad()) refuseAsDamaged(path, lowerCase(status.text()));
  return *file.getDataset();
}

// An enhanced file keeps each frame's attributes in a group of its own, or in one that all share.
class FrameAttributes {
 public:
  FrameAttributes(DcmDataset& dataset, Index frame) : dataset_(dataset) {
    dataset.findAndGetSequenceItem(DCM_PerFrameFunctionalGroupsSequence, groups_[0], frame);
    dataset.findAndGetSequenceItem(DCM_SharedFunctionalGroupsSequence, groups_[1]);
  }

  std::string text(const DcmTagKey& tag, unsigned place = 0) const {
    OFString value;
    for (DcmItem* group : groups_)
      if (group != nullptr && group->findAndGetOFString(tag, value, place, true).good()) return textOf(value);
    dataset_.findAndGetOFString(tag, value, place);
    return textOf(value);
  }

  // NaN for a value that is there but is no number.
  double number(const DcmTagKey& tag, double usual, unsigned place = 0) const {
    const std::string digits = text(tag, place);
    if (digits.empty()) return usual;
    OFBool valid = false;
    const double value = OFStandard::atof(digits.c_str(), &valid);
    return valid && digits.find_first_not_of("0123456789+-.eE ") == std::string::npos ? value : NAN;
  }

  std::optional<Triple> triple(const DcmTagKey& tag, double unit, unsigned first = 0) const {
    if (text(tag).empty()) return {};
    return Triple{unit * number(tag, NAN, first), unit * number(tag, NAN, first + 1),
                  unit * number(tag, NAN, first + 2)};
  }

 private:
  DcmDataset& dataset_;
  std::array<DcmItem*, 2> groups_{};
};

struct PixelLayout {
  Uint16 columns = 0, rows = 0, channels = 1, bits = 0, usedBits = 0, isSigned = 0;

  explicit PixelLayout(DcmDataset& dataset) {
    dataset.findAndGetUint16(DCM_Columns, columns);
    dataset.findAndGetUint16(DCM_Rows, rows);
    dataset.findAndGetUint16(DCM_SamplesPerPixel, channels);
    dataset.findAndGetUint16(DCM_BitsAllocated, bits);
    dataset.findAndGetUint16(DCM_BitsStored, usedBits);
    dataset.findAndGetUint16(DCM_PixelRepresentation, isSigned);
    if (usedBits == 0 || usedBits > bits) usedBits = bits;
  }

  Index frameBytes() const { return Index{columns} * rows * (bits / 8); }

  // The bits above those in use may hold an overlay.
  double valueOf(std::uint32_t stored) const {
    const Index range = Index{1} << usedBits, value = stored & (range - 1);
    return isSigned != 0 && value >= range / 2 ? value - range : value;
  }
};

bool isJpeg2000(DcmDataset& dataset) {
  return dataset.getOriginalXfer() == EXS_JPEG2000 || dataset.getOriginalXfer() == EXS_JPEG2000LosslessOnly;
}

// A frame's stream may be cut into fragments, of which the first has its signature. Empty if there is none.
std::string jpeg2000Stream(DcmDataset& dataset, DcmElement& element, Index frame) {
  auto* pixels = dynamic_cast<DcmPixelData*>(&element);
  DcmPixelSequence* fragments = nullptr;
  if (pixels == nullptr ||
      pixels->getEncapsulatedRepresentation(dataset.getOriginalXfer(), nullptr, fragments).bad())
    return "";
  std::string stream;
  DcmPixelItem* fragment = nullptr;
  // The first item is a table of offsets.
  for (Index item = 1, current = -1; current <= frame && fragments->getItem(fragment, item).good(); ++item) {
    std::string bytes(4, '\0');
    fragment->getPartialValue(bytes.data(), 0, bytes.size());
    if (bytes == "\xff\x4f\xff\x51" || bytes == std::string("\0\0\0\x0c", 4)) ++current;
    if (current != frame) continue;
    bytes.resize(fragment->getLength());
    if (fragment->getPartialValue(bytes.data(), 0, bytes.size()).good()) stream += bytes;
  }
  return stream;
}

std::string pixelFault(DcmDataset& dataset, const PixelLayout& layout) {
  const DcmXfer syntax(dataset.getOriginalXfer());
  if (layout.channels > 1) return " is a colour picture. Export the scan's own series.";
  if ((layout.bits != 8 && layout.bits != 16 && layout.bits != 32) ||
      dataset.tagExists(DCM_ModalityLUTSequence))
    return " has packed pixels or a table of grey levels, which are not read. Convert it with dcm2niix.";
  // Writers disagree on the order of these bytes.
  if (layout.bits == 32 && syntax.isBigEndian())
    return " has big-endian pixels of 32 bits, which are not read. Export it again, little-endian.";
  if (Index{layout.columns} * layout.rows > mostPixelsInSlice)
    return " is past the limit of 2^26 pixels for a slice. If its size is right, crop it.";
  if (syntax.isEncapsulated() && !isJpeg2000(dataset) &&
      !DcmCodecList::canChangeCoding(syntax.getXfer(), EXS_LittleEndianExplicit))
    return joined(" is compressed as ", syntax.getXferName(),
                  ", which is not read. Unpack it with gdcmconv --raw, or convert it with dcm2niix.");
  return "";
}

DicomSlice sliceOf(const FrameAttributes& own, const PixelLayout& layout) {
  constexpr double millimetre = 1e-3;
  DicomSlice slice;
  slice.columns = layout.columns;
  slice.rows = layout.rows;
  slice.instance = own.number(DCM_InstanceNumber, 0);
  slice.position = own.triple(DCM_ImagePositionPatient, millimetre);
  const auto along = own.triple(DCM_ImageOrientationPatient, 1),
             down = own.triple(DCM_ImageOrientationPatient, 1, 3);
  if (along && down) slice.directions = {*along, *down};
  // DICOM gives the distance between rows first.
  slice.pixel = {millimetre * own.number(DCM_PixelSpacing, 0, 1),
                 millimetre * own.number(DCM_PixelSpacing, 0)};
  slice.distance =
      millimetre * std::abs(own.number(DCM_SpacingBetweenSlices, own.number(DCM_SliceThickness, 0)));
  slice.slope = own.number(DCM_RescaleSlope, 1);
  slice.intercept = own.number(DCM_RescaleIntercept, 0);
  return slice;
}

}  // namespace

std::vector<DicomSlice> dicomSlices(const std::string& path) {
  DcmFileFormat file;
  DcmDataset& dataset = loadDicom(file, path);
  const PixelLayout layout(dataset);
  const FrameAttributes whole(dataset, 0);
  DcmElement* pixels = nullptr;
  if (dataset.findAndGetElement(DCM_PixelData, pixels).bad()) {
    OFString kind;
    file.getMetaInfo()->findAndGetOFString(DCM_MediaStorageSOPClassUID, kind);
    if (kind.empty()) dataset.findAndGetOFString(DCM_SOPClassUID, kind);
    if (layout.rows > 0 || kind.empty() || dcmIsImageStorageSOPClassUID(kind.c_str()))
      refuseAsDamaged(path, "it has no pixels");
    return {};
  }
  const double frames = whole.number(DCM_NumberOfFrames, 1);
  const bool packed = DcmXfer(dataset.getOriginalXfer()).isEncapsulated();
  // A compressed frame has at least a tag and a length.
  const bool held = packed ? 8 * frames < fileSize(path)
                           : frames * std::max<Index>(layout.frameBytes(), 1) <= pixels->getLength();
  if (!(frames >= 1 && held) || layout.rows == 0 || layout.columns == 0)
    refuseAsDamaged(path, joined("its header promises ", frames, " x ", layout.rows, " x ", layout.columns,
                                 " pixels, which it does not hold"));
  const std::string fault = pixelFault(dataset, layout);
  const auto own = [&](const DcmTagKey& tag) {
    OFString value;
    dataset.findAndGetOFString(tag, value);
    return textOf(value);
  };
  std::vector<DicomSlice> slices;
  for (Index frame = 0; frame < frames; ++frame) {
    DicomSlice& slice = slices.emplace_back(sliceOf(FrameAttributes(dataset, frame), layout));
    slice.path = path;
    slice.frame = frame;
    slice.fault = fault;
    slice.series = own(DCM_SeriesInstanceUID);
    slice.seriesNumber = own(DCM_SeriesNumber);
    slice.seriesTitle = own(DCM_SeriesDescription);
    slice.modality = own(DCM_Modality);
    // Without a group for each frame, a position is that of the first alone.
    if (frames > 1 && !dataset.tagExists(DCM_PerFrameFunctionalGroupsSequence)) slice.position.reset();
  }
  return slices;
}

struct DicomDecoder::OpenFile {
  explicit OpenFile(const std::string& name)
      : path(name), dataset(loadDicom(contents, name)), layout(dataset) {}

  // As stored, but without the bits that are not in use.
  std::optional<double> padding() const {
    Uint16 natural = 0;
    Sint16 integer = 0;
    if (dataset.findAndGetUint16(DCM_PixelPaddingValue, natural).good()) return layout.valueOf(natural);
    if (dataset.findAndGetSint16(DCM_PixelPaddingValue, integer).good()) return layout.valueOf(integer);
    return {};
  }

  // Row by row, with all the bits that the file has for each.
  std::vector<std::int32_t> storedPixels(Index frame) {
    DcmElement* pixels = nullptr;
    if (dataset.findAndGetElement(DCM_PixelData, pixels).bad()) return {};
    if (isJpeg2000(dataset))
      return jpeg2000Pixels(jpeg2000Stream(dataset, *pixels, frame), layout.rows, layout.columns);
    std::vector<char> bytes(layout.frameBytes() + layout.frameBytes() % 2);
    if (frame != nextFrame) nextFragment = 0;
    nextFrame = frame + 1;
    OFString colours;
    if (pixels
            ->getUncompressedFrame(&dataset, frame, nextFragment, bytes.data(), bytes.size(), colours, &cache)
            .bad())
      return {};
    std::vector<std::int32_t> stored(Index{layout.rows} * layout.columns);
    const int size = layout.bits / 8;
    for (std::size_t i = 0; i < stored.size(); ++i) std::memcpy(&stored[i], &bytes[i * size], size);
    return stored;
  }

  std::string path;
  DcmFileFormat contents;
  DcmDataset& dataset;
  PixelLayout layout;
  DcmFileCache cache;
  Index nextFrame = 0;
  Uint32 nextFragment = 0;
};

DicomDecoder::DicomDecoder() = default;
DicomDecoder::~DicomDecoder() = default;

void DicomDecoder::decode(const DicomSlice& slice, const Box& box, double* values) {
  if (!file_ || file_->path != slice.path) file_ = std::make_unique<OpenFile>(slice.path);
  const PixelLayout& layout = file_->layout;
  const std::vector<std::int32_t> stored = file_->storedPixels(slice.frame);
  if (sizeOf(stored) != slice.rows * slice.columns) refuseAsDamaged(slice.path, "its pixels do not unpack");
  const std::optional<double> padding = slice.modality == "CT" ? file_->padding() : std::nullopt;
  forEachRow({slice.rows, slice.columns}, box, [&](Index first) {
    for (Index pixel = first; pixel < first + box.count[1]; ++pixel) {
      const double value = layout.valueOf(stored[pixel]), scaled = value * slice.slope + slice.intercept;
      *values++ = value == padding ? std::min(scaled, paddingHounsfield) : scaled;
    }
  });
}

}  // namespace helmholtz
