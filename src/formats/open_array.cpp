// Finds out a file's format and hands it to that format's reader.
#include <filesystem>
#include <map>

#include "formats/input_error.hpp"
#include "formats/pending_file.hpp"
#include "formats/readers/readers.hpp"
#include "formats/text/lines.hpp"

namespace helmholtz {
namespace {

enum class InputFormat { unknown, hdf5, matlab, nifti, npy, npz, rsf, segy, su, text };

InputFormat formatByName(const std::string& path) {
  using F = InputFormat;
  static const std::map<std::string, InputFormat> formats = {
      {".h5", F::hdf5},   {".hdf5", F::hdf5},    {".hdf", F::hdf5},  {".nc", F::hdf5}, {".mat", F::matlab},
      {".nii", F::nifti}, {".nii.gz", F::nifti}, {".hdr", F::nifti}, {".npy", F::npy}, {".npz", F::npz},
      {".rsf", F::rsf},   {".sgy", F::segy},     {".segy", F::segy}, {".su", F::su},   {".txt", F::text},
      {".csv", F::text},  {".tsv", F::text},     {".asc", F::text}};
  const auto known = formats.find(extensionOf(path));
  return known == formats.end() ? F::unknown : known->second;
}

// A signature outranks the extension.
InputFormat formatOf(const std::string& path) {
  const std::string head = openBytes(path)->head(16);
  if (head.empty()) refuse(path, " is empty. Copy or save it again.");
  if (startsWith(head, "\x93NUMPY")) return InputFormat::npy;
  if (startsWith(head, "\x89HDF\r\n")) return InputFormat::hdf5;
  if (startsWith(head, "MATLAB 5.0 MAT") || startsWith(head, "MATLAB 7.3 MAT")) return InputFormat::matlab;
  if (startsWith(head, "\x1f\x8b\x08") && formatByName(path) != InputFormat::nifti &&
      extensionOf(path).rfind(".gz") != std::string::npos)
    refuse(path, " is compressed. Unpack it with gunzip.");
  return formatByName(path);
}

std::unique_ptr<Container> openContainer(const std::string& path, InputFormat format) {
  if (format == InputFormat::hdf5) return openHdf5(path);
  if (format == InputFormat::matlab) return openMatlab(path);
  return format == InputFormat::npz ? openNpz(path) : nullptr;
}

std::unique_ptr<StoredArray> openStored(const ArrayName& name, const Shape& shape) {
  const std::string& path = name.path;
  const InputFormat format = formatOf(path);
  if (const auto container = openContainer(path, format)) return openDataset(*container, name);
  if (format == InputFormat::unknown) {
    const auto bytes = openBytes(path);
    const bool isText = name.dataset.empty() && looksLikeText(bytes->head(4096));
    return isText ? openTextGrid(path, shape) : openRaw(path, name.dataset, shape);
  }
  if (!name.dataset.empty())
    refuse(path, " holds a single array, which has no name. Leave out \":", name.dataset, "\".");
  switch (format) {
    case InputFormat::nifti:
      return openNifti(path);
    case InputFormat::npy:
      return openNpy(openBytes(path));
    case InputFormat::rsf:
      return openRsf(path);
    case InputFormat::segy:
      return openSegy(path, shape);
    case InputFormat::su:
      return openSu(path, shape);
    default:
      return openTextGrid(path, shape);
  }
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

std::unique_ptr<ArrayFile> openArray(const std::string& name, const Shape& shape) {
  if (!shape.empty()) checkShape("-shape", shape);
  return std::make_unique<ArrayFile>(name, openStored(splitArrayName(name), shape));
}

std::vector<DatasetEntry> listDatasets(const std::string& name) {
  const std::string path = splitArrayName(name).path;
  const auto container = openContainer(path, formatOf(path));
  return container ? container->entries : std::vector<DatasetEntry>{};
}

}  // namespace helmholtz
