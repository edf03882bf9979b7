// NumPy's .npy, and .npz, which is a zip archive of them.
#include <zip.h>

#include <charconv>

#include "formats/input_error.hpp"
#include "formats/readers/readers.hpp"

namespace helmholtz {
namespace {

// The header is a Python dictionary. This is the text from the value of `key` on.
std::string_view npyValue(const std::string& name, std::string_view header, const std::string& key) {
  const size_t colon = header.find(':', header.find(key));
  if (colon == std::string_view::npos) refuseAsDamaged(name, "its header has no " + key);
  return trimmed(header.substr(colon + 1));
}

ArrayShape npyShape(const std::string& name, std::string_view text) {
  const size_t end = text.find(')');
  if (!startsWith(text, "(") || end == std::string_view::npos)
    refuseAsDamaged(name, "its header has no shape");
  ArrayShape shape;
  for (text = text.substr(1, end - 1); !text.empty();) {
    const auto [next, failure] = std::from_chars(text.begin(), text.end(), shape.emplace_back());
    if (failure != std::errc()) refuseAsDamaged(name, "its shape is no list of lengths");
    // Python 2 wrote an L after each length.
    text.remove_prefix(std::min(text.find_first_not_of("L, ", next - text.begin()), text.size()));
  }
  return shape.empty() ? ArrayShape{1} : shape;
}

// `text` begins such as '<f4'.
std::optional<SampleType> npyType(std::string_view text) {
  if (text.size() < 5 || text.find_first_of("'\"") != 0 || text.find_first_of("<>|=") != 1) return {};
  if (text.find_first_of("biufc") != 2) return {};
  SampleType type{text[2] == 'b' ? SampleType::natural : SampleType::Kind(text[2]), 0, text[1] == '>'};
  std::from_chars(text.begin() + 3, text.end(), type.bytes);
  return type.supported() ? std::optional(type) : std::nullopt;
}

struct NpyHeader {
  std::optional<SampleType> type;
  ArrayShape shape;
  bool fortranOrder;
  Index size;
};

NpyHeader readNpyHeader(ByteSource& source) {
  constexpr Index longestHeader = 1 << 16;
  const std::string& name = source.name();
  const std::string head = source.head(longestHeader);
  if (head.size() < 12 || !startsWith(head, "\x93NUMPY"))
    refuse(name, " is truncated or is no .npy file. Save it with numpy.save, or if it is raw, name it .bin.");
  if (head[6] < 1 || head[6] > 3) refuseAsDamaged(name, joined("its format version is ", int{head[6]}));
  const int lengthBytes = head[6] == 1 ? 2 : 4;
  const auto length = static_cast<Index>(SampleType{SampleType::natural, lengthBytes}.decodeOne(&head[8]));
  const Index size = 8 + lengthBytes + length;
  if (size > sizeOf(head)) refuseAsDamaged(name, "its header does not end");
  const std::string_view text = std::string_view(head).substr(8 + lengthBytes, length);
  const std::string_view order = npyValue(name, text, "fortran_order");
  if (!startsWith(order, "True") && !startsWith(order, "False"))
    refuseAsDamaged(name, "its header has no order");
  return {npyType(npyValue(name, text, "descr")), npyShape(name, npyValue(name, text, "shape")),
          startsWith(order, "True"), size};
}

class ZipMember : public StreamSource {
 public:
  ZipMember(const std::string& name, std::shared_ptr<zip_t> archive, const std::string& member,
            Index archiveSize)
      : StreamSource(name, archiveSize), archive_(std::move(archive)), member_(member) {}

 private:
  void restart() override { file_.reset(); }

  Index next(Index count, char* bytes) override {
    if (!file_) file_.reset(zip_fopen(archive_.get(), member_.c_str(), 0));
    if (!file_) refuseAsDamaged(name(), zip_strerror(archive_.get()));
    const Index got = zip_fread(file_.get(), bytes, count);
    if (got < 0) refuseAsDamaged(name(), zip_file_strerror(file_.get()));
    return got;
  }

  std::shared_ptr<zip_t> archive_;
  std::string member_;
  std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file_{nullptr, zip_fclose};
};

class NpzFile : public Container {
 public:
  explicit NpzFile(const std::string& path)
      : path_(path), archive_(zip_open(path.c_str(), ZIP_RDONLY, nullptr), zip_discard) {
    if (!archive_) refuseAsDamaged(path, "it is no complete zip archive");
    for (Index i = 0; i < zip_get_num_entries(archive_.get(), 0); ++i) {
      const char* stored = zip_get_name(archive_.get(), i, 0);
      const std::string file = stored == nullptr ? "" : stored;
      if (file.size() < 5 || file.substr(file.size() - 4) != ".npy") continue;
      const std::string dataset = file.substr(0, file.size() - 4);
      const NpyHeader header = readNpyHeader(*member(dataset));
      if (header.type) entries.push_back({dataset, header.shape, header.type->name()});
    }
  }

  std::unique_ptr<StoredArray> open(const std::string& dataset) override { return openNpy(member(dataset)); }

 private:
  std::unique_ptr<ByteSource> member(const std::string& dataset) const {
    return std::make_unique<ZipMember>(path_ + ':' + dataset, archive_, dataset + ".npy", fileSize(path_));
  }

  std::string path_;
  std::shared_ptr<zip_t> archive_;
};

}  // namespace

std::unique_ptr<StoredArray> openNpy(std::unique_ptr<ByteSource> source) {
  const NpyHeader header = readNpyHeader(*source);
  if (!header.type) refuse(source->name(), " holds objects, records or text. Save a plain array of numbers.");
  const ArrayShape shape = header.fortranOrder ? backwards(header.shape) : header.shape;
  auto array = packedArray(std::move(source), {*header.type, shape, header.size}, "NumPy");
  return header.fortranOrder ? withAxesReversed(std::move(array)) : std::move(array);
}

std::unique_ptr<Container> openNpz(const std::string& path) { return std::make_unique<NpzFile>(path); }

}  // namespace helmholtz
