#include "formats/readers/byte_source.hpp"

#include <fcntl.h>
#include <unistd.h>
#include <zlib.h>

#include <algorithm>
#include <cstring>
#include <filesystem>

#include "formats/descriptor.hpp"
#include "formats/input_error.hpp"
#include "formats/lent_file.hpp"

namespace helmholtz {
namespace {

constexpr Index blockBytes = 1 << 16;
constexpr Index bestDeflateRatio = 1032;

class PlainFile : public ByteSource {
 public:
  explicit PlainFile(const std::string& path)
      : ByteSource(path), size_(fileSize(path)), file_(path, O_RDONLY, path) {}

  void requireSize(Index size, const std::string& what) override {
    if (size > size_) refuseAsShort(size, what, std::to_string(size_));
  }

 private:
  Index fetch(Index offset, Index count, char* bytes) override {
    Index done = 0;
    while (done < count && offset + done < size_) {
      const ssize_t got = pread(file_.number(), bytes + done, count - done, offset + done);
      if (got < 0 && errno != EINTR) refuseAsDamaged(name(), std::strerror(errno));
      if (got == 0) break;
      if (got > 0) done += got;
    }
    return done;
  }

  Index size_;
  Descriptor file_;
};

class DeflatedFile : public StreamSource {
 public:
  DeflatedFile(const std::string& path, Index offset, Index packedSize)
      : StreamSource(path, packedSize),
        file_(path),
        start_(offset),
        end_(offset + packedSize),
        cursor_(offset) {
    constexpr int gzipOrZlib = MAX_WBITS + 32;
    if (inflateInit2(&stream_, gzipOrZlib) != Z_OK) throw std::bad_alloc();
  }
  ~DeflatedFile() override { inflateEnd(&stream_); }

 private:
  void restart() override {
    inflateReset(&stream_);
    stream_.avail_in = 0;
    cursor_ = start_;
    ended_ = false;
  }

  Index next(Index count, char* bytes) override {
    stream_.next_out = reinterpret_cast<Bytef*>(bytes);
    stream_.avail_out = count;
    while (stream_.avail_out == count && !ended_) {
      refill();
      const int status = inflate(&stream_, Z_NO_FLUSH);
      if (status == Z_BUF_ERROR) refuseAsDamaged(name(), "its compressed data end too early");
      if (status != Z_OK && status != Z_STREAM_END)
        refuseAsDamaged(name(), "its compressed data do not unpack");
      if (status == Z_STREAM_END) startNextMember();
    }
    return count - stream_.avail_out;
  }

  void refill() {
    if (stream_.avail_in > 0) return;
    stream_.next_in = reinterpret_cast<Bytef*>(packed_.data());
    stream_.avail_in = file_.readUpTo(cursor_, std::min(blockBytes, end_ - cursor_), packed_.data());
    cursor_ += stream_.avail_in;
  }

  // Parallel compressors write several gzip members in a row.
  void startNextMember() {
    refill();
    ended_ = stream_.avail_in == 0 || *stream_.next_in != 0x1f;
    inflateReset(&stream_);
  }

  PlainFile file_;
  Index start_, end_, cursor_;
  std::vector<char> packed_ = std::vector<char>(blockBytes);
  z_stream stream_{};
  bool ended_ = false;
};

}  // namespace

void refuseAsDamaged(const std::string& name, const std::string& cause) {
  refuse(name, " is truncated or damaged: ", cause, ". Copy or save it again.");
}

void ByteSource::refuseAsShort(Index promised, const std::string& what, const std::string& held) const {
  refuseAsDamaged(
      name_, joined("its header promises ", what, " (", promised, " bytes), but it holds ", held, " bytes"));
}

Index ByteSource::readUpTo(Index offset, Index count, char* bytes) {
  Index done = 0;
  while (done < count) {
    const Index within = (offset + done) % blockBytes, start = offset + done - within;
    if (start != blockStart_) {
      blockStart_ = -1;
      block_.resize(blockBytes);
      block_.resize(fetch(start, blockBytes, block_.data()));
      blockStart_ = start;
    }
    const Index piece = std::min(count - done, sizeOf(block_) - within);
    if (piece <= 0) break;
    std::memcpy(bytes + done, block_.data() + within, piece);
    done += piece;
  }
  return done;
}

void ByteSource::read(Index offset, Index count, char* bytes) {
  if (readUpTo(offset, count, bytes) < count)
    refuseAsDamaged(name_, joined("it ends before byte ", offset + count));
}

std::string ByteSource::head(Index count) {
  std::string bytes(count, '\0');
  bytes.resize(readUpTo(0, count, bytes.data()));
  return bytes;
}

Index StreamSource::fetch(Index offset, Index count, char* bytes) {
  if (offset < position_) {
    restart();
    position_ = 0;
  }
  while (position_ < offset + count) {
    const bool skipping = position_ < offset;
    const Index got = skipping ? next(std::min(count, offset - position_), bytes)
                               : next(offset + count - position_, bytes + position_ - offset);
    if (got == 0) break;
    position_ += got;
  }
  return std::max<Index>(position_ - offset, 0);
}

void StreamSource::requireSize(Index size, const std::string& what) {
  if (size / bestDeflateRatio > packedSize_)
    refuseAsShort(size, what, joined("only ", packedSize_, " compressed"));
  std::vector<char> scratch(blockBytes);
  // One block more reaches the checksum, and no further, however much the stream goes on.
  fetch(size, blockBytes, scratch.data());
  if (position_ < size) refuseAsShort(size, what, std::to_string(position_));
}

Index fileSize(const std::string& path) {
  if (const auto size = LentFile::size(path)) return *size;
  namespace fs = std::filesystem;
  std::error_code failure;
  const fs::file_status status = fs::status(path, failure);
  if (failure) refuse("Cannot open ", path, ": ", failure.message(), ". Check its name and folder.");
  if (!fs::is_regular_file(status))
    refuse(path, " is a folder, a pipe or a device. Give the name of a file.");
  return static_cast<Index>(fs::file_size(path));
}

std::unique_ptr<ByteSource> openBytes(const std::string& path) {
  if (auto lent = LentFile::open(path)) return lent;
  return std::make_unique<PlainFile>(path);
}

std::unique_ptr<ByteSource> openDeflated(const std::string& path, Index offset, Index packedSize) {
  return std::make_unique<DeflatedFile>(path, offset, packedSize);
}

}  // namespace helmholtz
