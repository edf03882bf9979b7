#include "formats/field_output.hpp"

#include <sys/resource.h>

#include <filesystem>

#include "formats/pending_file.hpp"
#include "formats/text/strings.hpp"
#include "formats/writers/writers.hpp"

namespace helmholtz {
namespace {

struct FieldFormat {
  const char* extension;
  void (*write)(const FieldJob&);
  int bytesPerSample;  // the least, for a complex field
};

const FieldFormat& fieldFormatOf(const std::string& path) {
  static const std::vector<FieldFormat> formats = {{".h5", writeHdf5, 16},     {".hdf5", writeHdf5, 16},
                                                   {".mat", writeMatlab, 16},  {".nii", writeNifti, 16},
                                                   {".nii.gz", writeNifti, 0}, {".npy", writeNpy, 16},
                                                   {".vti", writeVti, 32},     {".vtk", writeVtk, 32}};
  std::vector<std::string> known;
  for (const FieldFormat& format : formats) {
    if (extensionOf(path) == format.extension) return format;
    known.emplace_back(format.extension);
  }
  refuse("Cannot write ", path, ": its extension names no format. Use ", commaList(known),
         ", or .png, .pdf or .svg for a picture.");
}

void checkRoom(const std::string& path, double bytes) {
  std::error_code failure;
  const auto disk = std::filesystem::space(std::filesystem::absolute(path).parent_path(), failure);
  // Some network file systems report no size at all.
  if (!failure && disk.capacity > 0 && bytes > disk.available)
    refuse("Cannot write ", path, ": it needs ", bytes / 1e6, " MB, and the disk has ", disk.available / 1e6,
           " MB free. Make room, or choose another folder.");
  rlimit largest{};
  if (getrlimit(RLIMIT_FSIZE, &largest) == 0 && largest.rlim_cur != RLIM_INFINITY && bytes > largest.rlim_cur)
    refuse("Cannot write ", path, ": it needs ", bytes / 1e6, " MB, and files are limited to ",
           largest.rlim_cur / 1e6, " MB. Raise that with ulimit -f.");
}

void checkFormatLimit(const std::string& path, double bytes) {
  constexpr double largestMatlabVariable = (Index{1} << 31) - 1024;
  if (extensionOf(path) == ".mat" && bytes > largestMatlabVariable)
    refuse("Cannot write ", path,
           ": the field is past the limit of 2 GiB for .mat. Write .h5, for MATLAB's h5read.");
}

}  // namespace

bool isPicture(const std::string& path) {
  const std::string extension = extensionOf(path);
  return extension == ".png" || extension == ".pdf" || extension == ".svg";
}

void checkFieldOutput(const std::string& path, const ArrayShape& shape, bool amplitudeOnly) {
  const int bytesPerSample = isPicture(path) ? 0 : fieldFormatOf(path).bytesPerSample;
  const double bytes =
      static_cast<double>(samplesIn(shape)) * (amplitudeOnly ? std::min(bytesPerSample, 8) : bytesPerSample);
  const PendingFile trial(path);
  checkFormatLimit(path, bytes);
  checkRoom(path, bytes);
}

void writeField(MPI_Comm comm, const std::string& path, const FieldHeader& header, const FieldSlab& slab) {
  std::optional<PendingFile> file;
  std::string temporaryPath;
  onFirstRank(comm, [&] {
    checkFieldOutput(path, header.shape, header.amplitudeOnly);
    temporaryPath = file.emplace(path).temporaryPath();
  });
  broadcast(comm, temporaryPath);
  fieldFormatOf(path).write({comm, path, temporaryPath, header, slab});
  collectively(comm, [&] {
    if (file) file->commit();
  });
}

}  // namespace helmholtz
