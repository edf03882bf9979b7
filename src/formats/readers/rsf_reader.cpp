// Madagascar's RSF: a history of key=value words, and samples in another file or after the header.
#include <charconv>
#include <map>

#include "formats/input_error.hpp"
#include "formats/readers/named_axes.hpp"
#include "formats/readers/readers.hpp"
#include "formats/text/encoding.hpp"

namespace helmholtz {
namespace {

constexpr Index longestRsfHeader = 1 << 22;
constexpr std::string_view rsfHeaderEnd = "\f\f\x04";

class RsfHeader {
 public:
  explicit RsfHeader(const std::string& path) : path_(path) {
    std::string text = openBytes(path)->head(longestRsfHeader);
    const size_t end = text.find(rsfHeaderEnd);
    if (end == std::string::npos && sizeOf(text) == longestRsfHeader)
      refuse(path, " has no RSF header within the limit of 4 MiB. Give the header's name, not the samples'.");
    text.resize(std::min(end, text.size()));
    size_ = sizeOf(text) + sizeOf(rsfHeaderEnd);
    std::string_view bytes = text;
    text = plainText(TextDecoder(Encoding::of(text).name()).decode(bytes));
    std::string word;
    bool quoted = false;
    for (const char letter : text + '\n') {
      if (letter == '"') {
        quoted = !quoted;
      } else if (letter == '\n' || (!quoted && isBlank(letter))) {
        const size_t equals = word.find('=');
        if (equals != std::string::npos) values_[word.substr(0, equals)] = word.substr(equals + 1);
        word.clear();
        quoted = false;
      } else {
        word += letter;
      }
    }
  }

  Index size() const { return size_; }
  bool has(const std::string& key) const { return values_.count(key) != 0; }
  std::string text(const std::string& key) const { return has(key) ? values_.at(key) : ""; }

  template <class Number>
  Number number(const std::string& key, Number usual) const {
    if (!has(key)) return usual;
    const std::string_view given = values_.at(key);
    const auto [end, failure] = std::from_chars(given.begin(), given.end(), usual);
    if (failure != std::errc() || end != given.end())
      refuse(path_, " has ", key, '=', excerpt(given), ", which is not a valid number. Correct the header.");
    return usual;
  }

 private:
  std::string path_;
  std::map<std::string, std::string> values_;
  Index size_ = 0;
};

SampleType rsfType(const std::string& path, const RsfHeader& header) {
  static const std::map<std::string, SampleType> types = {
      {"float", {SampleType::real, 4}},      {"double", {SampleType::real, 8}},
      {"complex", {SampleType::complex, 8}}, {"int", {SampleType::integer, 4}},
      {"short", {SampleType::integer, 2}},   {"long", {SampleType::integer, 8}},
      {"uchar", {SampleType::natural, 1}},   {"char", {SampleType::integer, 1}}};
  const std::string format = header.has("data_format") ? header.text("data_format") : "native_float";
  for (const auto& [name, type] : types)
    if (format == "native_" + name || format == "xdr_" + name)
      return {type.kind, type.bytes, format[0] == 'x'};
  refuse(path, " has data_format=", excerpt(format),
         ", which is not read. Convert it with sfdd form=native.");
}

std::unique_ptr<StoredArray> rsfSamples(const std::string& path, const RsfHeader& header,
                                        const ArrayShape& shape) {
  const bool attached = header.text("in") == "stdin";
  const std::string samplesPath = attached ? path : samplesPathOf(path, header.text("in"));
  if (!attached && startsWith(header.text("data_format"), "ascii_")) {
    auto array = openTextGrid(samplesPath, shape);
    if (array->info.shape != shape)
      refuse(path, " promises ", shapeText(shape), " samples, but ", samplesPath, " has ",
             shapeText(array->info.shape), ". Correct the header.");
    return array;
  }
  return packedArray(openBytes(samplesPath), {rsfType(path, header), shape, attached ? header.size() : 0},
                     "RSF");
}

void readRsfAxes(const RsfHeader& header, ArrayInfo& info) {
  std::vector<NamedAxis> axes;
  bool unitless = false;
  for (const int axis : longAxes(info.shape)) {
    const std::string number = std::to_string(sizeOf(info.shape) - axis), unit = header.text("unit" + number);
    unitless = unitless || unit.empty();
    axes.push_back({header.text("label" + number), unit.empty() ? "m" : unit,
                    header.number("o" + number, 0.0), header.number("d" + number, 0.0)});
  }
  adoptAxes(axes, info);
  if (unitless && !info.spacing.empty())
    info.notes.emplace_back("an axis has no unit, and is taken in metres");
}

}  // namespace

std::unique_ptr<StoredArray> openRsf(const std::string& path) {
  const RsfHeader header(path);
  if (!header.has("n1") || !header.has("in"))
    refuse(path,
           " is no complete RSF header: it lacks n1= or in=. Give the header's name, not the samples'.");
  ArrayShape shape;
  for (int axis = 9; axis >= 1; --axis) {
    const auto length = header.number<Index>(joined('n', axis), 1);
    if (length != 1 || !shape.empty() || axis == 1) shape.push_back(length);
  }
  checkShape(path, shape);
  auto array = rsfSamples(path, header, shape);
  array->info.unit = header.text("unit");
  readRsfAxes(header, array->info);
  return array;
}

}  // namespace helmholtz
