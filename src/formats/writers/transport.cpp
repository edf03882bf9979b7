// Moves the slabs of a field into a file.
#include <fcntl.h>
#include <zlib.h>

#include <algorithm>

#include "formats/descriptor.hpp"
#include "formats/writers/writers.hpp"

namespace helmholtz {
namespace {

using pseudodiff::checkMpi;

constexpr Index valuesPerPiece = 1 << 18;

// A file that is written from start to end, through gzip if asked.
class SequentialFile {
 public:
  SequentialFile(const FieldJob& job, bool gzipped)
      : name_(job.name), file_(gzopen(job.path.c_str(), gzipped ? "wb1" : "wbT"), gzclose) {
    if (!file_) refuseToWrite(name_);
  }
  void write(std::string_view bytes) {
    if (gzfwrite(bytes.data(), 1, bytes.size(), file_.get()) != bytes.size()) refuseToWrite(name_);
  }
  void close() {
    if (gzclose(file_.release()) != Z_OK) refuseToWrite(name_);
  }

 private:
  std::string name_;
  std::unique_ptr<gzFile_s, int (*)(gzFile)> file_;
};

// In Fortran order a field is a list of lines along x, and each rank has a part of every line.
class LineGather {
 public:
  explicit LineGather(const FieldJob& job) : job_(job), shape_(job.header.shape) {
    shape_.resize(3, 1);
    int ranks = 0;
    checkMpi(MPI_Comm_size(job.comm, &ranks));
    checkMpi(MPI_Comm_rank(job.comm, &rank_));
    slabs_.resize(ranks);
    const std::array<Index, 2> own{job.slab.firstPlane, job.slab.planes};
    checkMpi(MPI_Allgather(own.data(), 2, MPI_INT64_T, slabs_.data(), 2, MPI_INT64_T, job.comm));
  }

  Index lines() const { return shape_[1] * shape_[2]; }
  Index linesPerPiece() const { return std::max<Index>(valuesPerPiece / shape_[0], 1); }

  // Whole lines on the first rank, nothing on the others.
  std::vector<Complex> gather(Index firstLine, Index count) const {
    std::vector<int> sizes, starts;
    for (const auto& [firstPlane, planes] : slabs_) {
      sizes.push_back(static_cast<int>(planes * count));
      starts.push_back(static_cast<int>(firstPlane * count));
    }
    std::vector<Complex> own, byPlane;
    own.reserve(sizes[rank_]);
    for (Index x = 0; x < job_.slab.planes; ++x)
      for (Index line = firstLine; line < firstLine + count; ++line)
        own.push_back(job_.slab.values[x * lines() + line % shape_[1] * shape_[2] + line / shape_[1]]);
    if (rank_ == 0) byPlane.resize(shape_[0] * count);
    checkMpi(MPI_Gatherv(own.data(), sizes[rank_], MPI_C_DOUBLE_COMPLEX, byPlane.data(), sizes.data(),
                         starts.data(), MPI_C_DOUBLE_COMPLEX, 0, job_.comm));
    std::vector<Complex> byLine(byPlane.size());
    for (Index i = 0; i < sizeOf(byLine); ++i) byLine[i] = byPlane[i % shape_[0] * count + i / shape_[0]];
    return byLine;
  }

 private:
  const FieldJob& job_;
  ArrayShape shape_;
  int rank_ = 0;
  std::vector<std::array<Index, 2>> slabs_;
};

}  // namespace

Encoder realEncoder(RealPart part, bool bigEndian) {
  return [=](const std::vector<Complex>& values) {
    std::string bytes;
    bytes.reserve(values.size() * sizeof(double));
    for (const Complex value : values) {
      const double number = part(value);
      bytes += bytesOf(&number);
      if (bigEndian) std::reverse(bytes.end() - sizeof number, bytes.end());
    }
    return bytes;
  };
}

void writeInParallel(const FieldJob& job, Index offset) {
  checkMpi(MPI_Bcast(&offset, 1, MPI_INT64_T, 0, job.comm));
  collectively(job.comm, [&] {
    if (job.slab.planes == 0) return;
    const Index planeSize = samplesIn(job.header.shape) / job.header.shape[0],
                size = job.slab.planes * planeSize;
    Descriptor file(job.path, O_WRONLY, job.name);
    file.seek(offset + job.slab.firstPlane * planeSize * job.sampleBytes());
    for (Index done = 0; done < size; done += valuesPerPiece) {
      const Complex* piece = job.slab.values + done;
      const Index count = std::min(valuesPerPiece, size - done);
      if (job.isComplex())
        file.write(bytesOf(piece, count));
      else
        file.write(realEncoder(job.storedPart())({piece, piece + count}));
    }
    file.flush();
  });
}

void writeGathered(const FieldJob& job, const std::vector<FieldBlock>& blocks, const std::string& suffix,
                   bool gzipped) {
  const LineGather field(job);
  std::unique_ptr<SequentialFile> file;
  onFirstRank(job.comm, [&] { file = std::make_unique<SequentialFile>(job, gzipped); });
  for (const FieldBlock& block : blocks) {
    onFirstRank(job.comm, [&] { file->write(block.prefix); });
    for (Index line = 0; line < field.lines(); line += field.linesPerPiece()) {
      const std::vector<Complex> piece =
          field.gather(line, std::min(field.linesPerPiece(), field.lines() - line));
      onFirstRank(job.comm, [&] { file->write(block.encode(piece)); });
    }
  }
  onFirstRank(job.comm, [&] {
    file->write(suffix);
    file->close();
  });
}

}  // namespace helmholtz
