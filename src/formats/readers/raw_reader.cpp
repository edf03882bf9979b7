// Samples without a header.
#include <cmath>
#include <filesystem>

#include "formats/input_error.hpp"
#include "formats/readers/readers.hpp"

namespace helmholtz {
namespace {

constexpr double convincingShare = 0.95;

std::vector<SampleType> rawTypes() {
  std::vector<SampleType> types;
  for (const auto kind : {SampleType::real, SampleType::integer, SampleType::natural, SampleType::complex})
    for (const int bytes : {1, 2, 4, 8, 16}) {
      const SampleType type{kind, bytes};
      if (type.supported() && (bytes < 16 || kind == SampleType::complex)) types.push_back(type);
    }
  return types;
}

SampleType rawTypeNamed(const std::string& path, const std::string& name) {
  std::vector<std::string> names;
  for (const SampleType& type : rawTypes()) {
    names.push_back(type.name());
    if (lowerCase(name) == type.name()) return type;
    if (lowerCase(name) == type.name() + "be") return {type.kind, type.bytes, true};
  }
  refuse(path, " is read as raw samples, so the word after the colon is their type, and \"", name,
         "\" is none. Use one of ", commaList(names), ", with \"be\" after it for big-endian.");
}

// Short runs of samples from all over the first `count`, moved on by `lag`.
std::vector<double> probeSamples(ByteSource& source, const SampleType& type, Index count, Index lag = 0) {
  const Index run = std::min<Index>(count, 64), runs = std::min<Index>(count / run, 61);
  std::vector<double> values(run * runs);
  std::vector<char> bytes(run * type.bytes);
  for (Index i = 0; i < runs; ++i) {
    source.read((i * (count / runs / 2 * 2) + lag) * type.bytes, sizeOf(bytes), bytes.data());
    type.decode(bytes.data(), run, SamplePart::real, &values[i * run]);
  }
  return values;
}

// Whether 8 bytes are one float64 and not two float32, as they would be with a -shape of half the size.
bool holdsDoubles(ByteSource& source, Index samples, bool bigEndian) {
  if (plausibleShare(probeSamples(source, {SampleType::real, 8, bigEndian}, samples)) < convincingShare)
    return false;
  const std::vector<double> halves = probeSamples(source, {SampleType::real, 4, bigEndian}, 2 * samples);
  // Round numbers have nothing in their lower half.
  bool round = true;
  for (size_t i = bigEndian ? 1 : 0; i < halves.size(); i += 2) round = round && halves[i] == 0;
  return round || plausibleShare(halves) < convincingShare;
}

SampleType guessRawType(ByteSource& source, Index size, Index samples) {
  if (size == 8 * samples)
    for (const bool bigEndian : {false, true})
      if (holdsDoubles(source, samples, bigEndian)) return {SampleType::real, 8, bigEndian};
  const SampleType little{SampleType::real, 4}, big{SampleType::real, 4, true};
  const bool swapped = size == 4 * samples &&
                       plausibleShare(probeSamples(source, big, samples)) >= convincingShare &&
                       plausibleShare(probeSamples(source, little, samples)) < convincingShare;
  return swapped ? big : little;
}

[[noreturn]] void refuseRawSize(const std::string& path, Index size, const ArrayShape& shape,
                                const SampleType& type) {
  const Index samples = samplesIn(shape);
  std::string cure = "Check -shape, and that the file is complete.";
  for (const SampleType other :
       {SampleType{SampleType::natural, 1}, {SampleType::integer, 2}, {SampleType::real, 8}})
    if (size == samples * other.bytes)
      cure += joined(" If its samples are ", other.name(), ", name it as ", path, ':', other.name(), '.');
  refuse(path, " has ", size, " bytes, which is ", size / type.bytes, " samples of ", type.name(),
         ", but -shape ", shapeText(shape), " needs ", samples, " (", samples * type.bytes, " bytes). ",
         cure);
}

// Neighbouring rows of a model are alike, but only if the rows have the right length.
bool looksTransposed(ByteSource& source, const SampleType& type, const ArrayShape& shape) {
  const Index count = samplesIn(shape) - std::max(shape.front(), shape.back());
  if (count < 1000) return false;
  const std::vector<double> here = probeSamples(source, type, count);
  const auto change = [&](Index lag) {
    const std::vector<double> there = probeSamples(source, type, count, lag);
    double sum = 0;
    for (size_t i = 0; i < here.size(); ++i) sum += std::abs(there[i] - here[i]);
    return sum;
  };
  return change(shape.back()) > 4 * change(shape.front());
}

void refuseIfHeaderIsBeside(const std::string& path) {
  std::error_code ignored;
  for (const char* extension : {".mhd", ".nhdr", ".hdr", ".rsf"})
    if (const auto header = std::filesystem::path(path).replace_extension(extension); exists(header, ignored))
      refuse(path, " holds only samples, which ", header.string(),
             " may describe. Name that, or give -shape.");
}

}  // namespace

bool namesRawType(const std::string& name) {
  const std::vector<SampleType> types = rawTypes();
  return std::any_of(types.begin(), types.end(),
                     [&](const SampleType& type) { return startsWith(lowerCase(name), type.name()); });
}

std::unique_ptr<StoredArray> openRaw(const std::string& path, const std::string& typeName,
                                     const ArrayShape& shape) {
  auto source = openBytes(path);
  const Index size = fileSize(path);
  if (shape.empty()) refuseIfHeaderIsBeside(path);
  if (shape.empty())
    refuse(path, " is read as raw samples (", size / 4, " of float32), which do not say their shape. ",
           "Give -shape, as in -shape 500,174, with the fastest axis last.");
  const SampleType type =
      typeName.empty() ? guessRawType(*source, size, samplesIn(shape)) : rawTypeNamed(path, typeName);
  if (size != samplesIn(shape) * type.bytes) refuseRawSize(path, size, shape, type);
  const bool transposed = looksTransposed(*source, type, shape);
  auto array = packedArray(std::move(source), {type, shape}, "raw");
  if (typeName.empty() && type.name() != "float32")
    array->info.notes.push_back("its values make sense only as " + type.name() +
                                ", so they are read as that");
  if (transposed)
    array->info.notes.push_back("its rows fit the shape " + shapeText(backwards(shape)) +
                                " far better; -shape has the fastest axis last");
  return array;
}

}  // namespace helmholtz
