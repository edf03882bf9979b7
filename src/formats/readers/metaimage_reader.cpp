// ITK's MetaImage: lines of Key = Value, and samples after them (.mha) or in another file (.mhd).
#include <cmath>
#include <map>

#include "formats/input_error.hpp"
#include "formats/readers/readers.hpp"
#include "formats/text/cells.hpp"
#include "formats/text/numbers.hpp"

namespace helmholtz {
namespace {

constexpr Index longestMetaHeader = 1 << 20;

class MetaHeader {
 public:
  explicit MetaHeader(const std::string& path) : path_(path) {
    LineReader lines(path);
    Index size = 0;
    for (Line line; !has("ElementDataFile"); size += sizeOf(line.text) + 1) {
      if (size > longestMetaHeader || !lines.next(line))
        refuseAsDamaged(path, "its header has no ElementDataFile within the limit of 1 MiB");
      const size_t equals = line.text.find('=');
      if (isComment(line.text) || trimmed(line.text).empty()) continue;
      if (equals == std::string::npos)
        refuse(lines.where(line.number), " is not of the form Key = Value. Correct it, or put # before it.");
      const std::string key = lowerCase(std::string(trimmed(line.text.substr(0, equals))));
      values_[key] = trimmed(std::string_view(line.text).substr(equals + 1));
    }
  }

  bool has(const std::string& key) const { return values_.count(lowerCase(key)) != 0; }
  std::string text(const std::string& key) const { return has(key) ? values_.at(lowerCase(key)) : ""; }

  bool flag(const std::string& key) const {
    const std::string word = lowerCase(text(key));
    if (word == "true" || word == "1") return true;
    if (has(key) && word != "false" && word != "0") refuseValue(key, "True or False");
    return false;
  }

  // Those of the first of `keys` that is there. Empty if none is.
  std::vector<double> numbers(const std::vector<std::string>& keys, Index count) const {
    for (const std::string& key : keys) {
      if (!has(key)) continue;
      std::vector<double> values;
      NumberReader reader(' ');
      const std::vector<std::string> cells = splitCells(text(key), ' ');
      for (const std::string& cell : cells)
        if (!reader.observe(cell)) refuseValue(key, "numbers");
      values.reserve(cells.size());
      for (const std::string& cell : cells) values.push_back(reader.value(cell, [&] { return path_; }));
      if (sizeOf(values) != count) refuseValue(key, joined(count, count == 1 ? " number" : " numbers"));
      return values;
    }
    return {};
  }

  double number(const std::string& key, double usual) const {
    return has(key) ? numbers({key}, 1)[0] : usual;
  }

  std::vector<Index> wholeNumbers(const std::string& key, Index count) const {
    if (!has(key)) refuseAsDamaged(path_, "its header has no " + key);
    const std::vector<double> values = numbers({key}, count);
    for (const double value : values)
      if (value != std::floor(value) || std::abs(value) > 1e15) refuseValue(key, "whole numbers");
    return {values.begin(), values.end()};
  }

  [[noreturn]] void refuseValue(const std::string& key, const std::string& wanted) const {
    refuse(path_, " has ", key, " = ", excerpt(text(key)), ", where it needs ", wanted,
           ". Correct the header.");
  }

 private:
  std::string path_;
  std::map<std::string, std::string> values_;
};

SampleType metaType(const MetaHeader& header) {
  using T = SampleType;
  static const std::map<std::string, SampleType> types = {
      {"met_char", {T::integer, 1}},      {"met_uchar", {T::natural, 1}},      {"met_short", {T::integer, 2}},
      {"met_ushort", {T::natural, 2}},    {"met_int", {T::integer, 4}},        {"met_uint", {T::natural, 4}},
      {"met_long", {T::integer, 4}},      {"met_ulong", {T::natural, 4}},      {"met_float", {T::real, 4}},
      {"met_long_long", {T::integer, 8}}, {"met_ulong_long", {T::natural, 8}}, {"met_double", {T::real, 8}}};
  const auto found = types.find(lowerCase(header.text("ElementType")));
  if (found == types.end()) header.refuseValue("ElementType", "a type such as MET_SHORT or MET_FLOAT");
  if (header.number("ElementNumberOfChannels", 1) != 1) header.refuseValue("ElementNumberOfChannels", "1");
  const bool bigEndian = header.flag("BinaryDataByteOrderMSB") || header.flag("ElementByteOrderMSB");
  return {found->second.kind, found->second.bytes, bigEndian};
}

// `shape` is in C order.
std::unique_ptr<StoredArray> metaSamples(const std::string& path, const MetaHeader& header,
                                         const ArrayShape& shape) {
  const std::string given = header.text("ElementDataFile");
  if (startsWith(given, "LIST") ||
      (given.find('%') != std::string::npos && given.find(' ') != std::string::npos) ||
      (header.has("BinaryData") && !header.flag("BinaryData")))
    refuse(path,
           " keeps its samples as text or in several files. Save it as .mha, with 3D Slicer or SimpleITK.");
  const bool attached = lowerCase(given) == "local";
  const std::string samples = attached ? path : samplesPathOf(path, given);
  Packing packing{metaType(header), shape};
  if (attached) {
    const std::string head = lowerCase(openBytes(path)->head(longestMetaHeader));
    const size_t end = head.find('\n', head.find("elementdatafile"));
    if (end == std::string::npos) refuseAsDamaged(path, "no samples follow its header");
    packing.offset = static_cast<Index>(end) + 1;
  }
  const Index skipped = header.has("HeaderSize") ? header.wholeNumbers("HeaderSize", 1)[0] : 0;
  if (skipped > 0) packing.offset = skipped;
  if (header.flag("CompressedData"))
    return packedArray(openDeflated(samples, packing.offset, fileSize(samples) - packing.offset),
                       {packing.type, shape}, "compressed MetaImage");
  const Index spare = fileSize(samples) - packing.offset - samplesIn(shape) * packing.type.bytes;
  // -1 puts the samples at the end of their file.
  if (skipped < 0) packing.offset += std::max<Index>(spare, 0);
  auto array = packedArray(openBytes(samples), packing, "MetaImage");
  if (skipped >= 0 && spare > 2)
    array->info.warnings.push_back(joined(samples, " has ", spare,
                                          " bytes more than DimSize and ElementType in ", path,
                                          " account for. Check these two."));
  return array;
}

// ITK takes the lengths as millimetres and the space as DICOM's, whatever AnatomicalOrientation says.
void takeMetaFrame(const MetaHeader& header, ArrayInfo& info) {
  const Index axes = sizeOf(info.shape), coordinates = std::min<Index>(axes, 3);
  for (const double step : header.numbers({"ElementSpacing", "ElementSize"}, axes))
    info.spacing.push_back(1e-3 * step);
  if (info.spacing.empty()) return;
  info.notes.emplace_back("MetaImage has no unit of length, so its spacing is taken as millimetres");
  const std::vector<double> origin = header.numbers({"Offset", "Position", "Origin"}, axes);
  const std::vector<double> turn =
      header.numbers({"TransformMatrix", "Rotation", "Orientation"}, axes * axes);
  FileFrame frame{FileFrame::Space::lps, {}, {}, {}};
  for (Index i = 0; i < coordinates && !origin.empty(); ++i) frame.origin[i] = 1e-3 * origin[i];
  for (Index axis = 0; axis < axes; ++axis) {
    Triple step{};
    for (Index i = 0; i < coordinates; ++i)
      step[i] = info.spacing[axis] * (turn.empty() ? static_cast<double>(i == axis) : turn[axis * axes + i]);
    frame.addAxis(step);
  }
  info.frame = frame;
}

}  // namespace

std::unique_ptr<StoredArray> openMetaImage(const std::string& path) {
  const MetaHeader header(path);
  const ArrayShape shape = header.wholeNumbers("DimSize", header.wholeNumbers("NDims", 1)[0]);
  checkShape(path, shape);
  auto array = rescaled(withAxesReversed(metaSamples(path, header, backwards(shape))),
                        header.number("ElementToIntensityFunctionSlope", 1),
                        header.number("ElementToIntensityFunctionOffset", 0));
  takeMetaFrame(header, array->info);
  return array;
}

}  // namespace helmholtz
