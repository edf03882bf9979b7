// Finds out a file's format and hands it to that format's reader.
#include <filesystem>
#include <map>

#include "formats/input_error.hpp"
#include "formats/pending_file.hpp"
#include "formats/readers/point_list.hpp"
#include "formats/readers/readers.hpp"
#include "formats/text/lines.hpp"

namespace helmholtz {
namespace {

enum class InputFormat {
  unknown,
  dicom,
  hdf5,
  matlab,
  metaImage,
  netcdf3,
  nifti,
  npy,
  npz,
  nrrd,
  rsf,
  segy,
  su,
  text
};

InputFormat formatByName(const std::string& path) {
  using F = InputFormat;
  static const std::map<std::string, InputFormat> formats = {
      {".h5", F::hdf5},    {".hdf5", F::hdf5},     {".hdf", F::hdf5},      {".nc", F::hdf5},
      {".mat", F::matlab}, {".mha", F::metaImage}, {".mhd", F::metaImage}, {".nrrd", F::nrrd},
      {".nhdr", F::nrrd},  {".nii", F::nifti},     {".nii.gz", F::nifti},  {".hdr", F::nifti},
      {".npy", F::npy},    {".npz", F::npz},       {".rsf", F::rsf},       {".sgy", F::segy},
      {".segy", F::segy},  {".su", F::su},         {".txt", F::text},      {".csv", F::text},
      {".tsv", F::text},   {".asc", F::text}};
  const auto known = formats.find(extensionOf(path));
  return known == formats.end() ? F::unknown : known->second;
}

// A signature outranks the extension.
InputFormat formatOf(const std::string& path) {
  using F = InputFormat;
  static const std::map<std::string_view, InputFormat> signatures = {
      {"\x93NUMPY", F::npy},         {"\x89HDF\r\n", F::hdf5}, {"MATLAB 5.0 MAT", F::matlab},
      {"MATLAB 7.3 MAT", F::matlab}, {"NRRD000", F::nrrd},     {"CDF\1", F::netcdf3},
      {"CDF\2", F::netcdf3},         {"CDF\5", F::netcdf3},    {"ObjectType = Image", F::metaImage}};
  std::error_code ignored;
  const bool isFolder = std::filesystem::is_directory(path, ignored);
  // MINC is HDF5 or NetCDF with a scaling of its own.
  if (isFolder || extensionOf(path) == ".mnc") refuseIfForeign(path);
  if (isFolder) return F::dicom;
  const std::string head = openBytes(path)->head(32);
  if (head.empty()) refuse(path, " is empty. Copy or save it again.");
  for (const auto& [signature, format] : signatures)
    if (startsWith(head, signature)) return format;
  if (startsWith(head, "\x1f\x8b\x08") && formatByName(path) != F::nifti &&
      extensionOf(path).rfind(".gz") != std::string::npos)
    refuse(path, " is compressed. Unpack it with gunzip.");
  return isDicomFile(path) ? F::dicom : formatByName(path);
}

std::unique_ptr<Container> openContainer(const std::string& path, InputFormat format) {
  if (format == InputFormat::dicom) return openDicom(path);
  if (format == InputFormat::hdf5) return openHdf5(path);
  if (format == InputFormat::matlab) return openMatlab(path);
  if (format == InputFormat::netcdf3) return openNetcdf3(path);
  return format == InputFormat::npz ? openNpz(path) : nullptr;
}

// A table of points is as likely in NumPy's or MATLAB's files as in text. -shape says that it is none.
std::unique_ptr<StoredArray> perhapsPoints(std::unique_ptr<StoredArray> array, const ArrayName& name,
                                           const ArrayShape& shape) {
  checkShape(name.path, array->info.shape);
  if (array->info.shape == shape || !array->info.spacing.empty()) return array;
  auto grid = gridOfPoints(*array, {}, name);
  return grid ? std::move(grid) : std::move(array);
}

std::unique_ptr<StoredArray> openSingleArray(const std::string& path, InputFormat format,
                                             const ArrayShape& shape) {
  switch (format) {
    case InputFormat::metaImage:
      return openMetaImage(path);
    case InputFormat::nifti:
      return openNifti(path);
    case InputFormat::nrrd:
      return openNrrd(path);
    case InputFormat::rsf:
      return openRsf(path);
    case InputFormat::segy:
      return openSegy(path, shape);
    case InputFormat::su:
      return openSu(path, shape);
    default:
      return perhapsPoints(openNpy(openBytes(path)), {path, ""}, shape);
  }
}

std::unique_ptr<StoredArray> openStored(const ArrayName& name, InputFormat format, const ArrayShape& shape) {
  const std::string& path = name.path;
  if (const auto container = openContainer(path, format)) {
    if (auto medium = openKwaveMedium(*container, name)) return medium;
    return perhapsPoints(openDataset(*container, name), {path, ""}, shape);
  }
  if (format == InputFormat::unknown) {
    if (!looksLikeText(openBytes(path)->head(4096))) return openRaw(path, name.dataset, shape);
    refuseIfForeign(path);
    if (namesRawType(name.dataset)) return openRaw(path, name.dataset, shape);
  }
  if (format == InputFormat::unknown || format == InputFormat::text)
    return openTextGrid(path, shape, name.dataset);
  if (!name.dataset.empty())
    refuse(path, " holds a single array, which has no name. Leave out \":", name.dataset, "\".");
  return openSingleArray(path, format, shape);
}

}  // namespace

ArrayName splitArrayName(const std::string& name) {
  std::error_code ignored;
  const size_t last = name.rfind(':');
  if (last == std::string::npos || std::filesystem::exists(name, ignored)) return {name, ""};
  size_t colon = name.find(':');
  while (colon != last && !std::filesystem::is_regular_file(name.substr(0, colon), ignored))
    colon = name.find(':', colon + 1);
  return {name.substr(0, colon), name.substr(colon + 1)};
}

std::unique_ptr<ArrayFile> openArray(const std::string& name, const ArrayShape& shape) {
  if (!shape.empty()) checkShape("-shape", shape);
  const ArrayName parts = splitArrayName(name);
  const InputFormat format = formatOf(parts.path);
  try {
    return std::make_unique<ArrayFile>(name, openStored(parts, format, shape));
  } catch (const InputError&) {
    // It may be something else under a known extension. Some of our own formats are archives or gzipped.
    const bool wrapped = format == InputFormat::npz || extensionOf(parts.path) == ".nii.gz";
    if (!wrapped && format != InputFormat::text && format == formatByName(parts.path))
      refuseIfForeign(parts.path);
    throw;
  }
}

std::vector<DatasetEntry> listDatasets(const std::string& name) {
  const std::string path = splitArrayName(name).path;
  const auto container = openContainer(path, formatOf(path));
  return container ? container->entries : std::vector<DatasetEntry>{};
}

}  // namespace helmholtz
