// Formats that hold models or scans, but that we do not read.
#include <filesystem>

#include "formats/input_error.hpp"
#include "formats/pending_file.hpp"
#include "formats/readers/readers.hpp"

namespace helmholtz {
namespace {

struct ForeignFormat {
  const char* name;
  std::vector<std::string_view> signatures, extensions;
  const char* cure;
};

const std::vector<ForeignFormat>& foreignFormats() {
  using namespace std::string_view_literals;
  constexpr const char* byItk = "Convert it to NIfTI or NRRD with 3D Slicer, c3d or SimpleITK";
  constexpr const char* byGdal = "Convert it with gdal_translate -of netCDF";
  constexpr const char* byNumpy = "Load it in Python, and save the array with numpy.save";
  static const std::vector<ForeignFormat> formats = {
      {"compressed by gzip", {"\x1f\x8b\x08"}, {}, "Unpack it with gunzip"},
      {"compressed by bzip2", {"BZh"}, {}, "Unpack it with bunzip2"},
      {"compressed by xz", {"\3757zXZ"}, {}, "Unpack it with unxz"},
      {"compressed by Zstandard", {"\x28\xb5\x2f\xfd"}, {}, "Unpack it with unzstd"},
      {"a PyTorch tensor", {}, {".pt", ".pth"}, byNumpy},
      {"a workbook", {"\xd0\xcf\x11\xe0"}, {".xlsx", ".xls", ".ods"}, "Save it as CSV"},
      {"an archive",
       {"PK\3\4", "7z\xbc\xaf", "Rar!"},
       {".tar"},
       "Unpack it, and name the file or DICOM folder in it"},
      {"a pointer of Git LFS", {"version https://git-lfs"}, {}, "Fetch the file itself with git lfs pull"},
      {"a web page", {"<!DOCTYPE html", "<!doctype html", "<html"}, {}, "Download the file itself"},
      {"a TIFF image",
       {"II*\0"sv, "MM\0*"sv, "II+\0"sv},
       {".tif", ".tiff"},
       "Convert a scan to NRRD with 3D Slicer or SimpleITK, and a map with gdal_translate -of netCDF"},
      {"a picture",
       {"\x89PNG", "\xff\xd8\xff", "GIF8", "%PDF"},
       {".png", ".jpg", ".jpeg", ".bmp"},
       "If its grey levels are labels, load it with imageio and save it with numpy.save"},
      {"a VTK file",
       {"# vtk DataFile", "<VTKFile"},
       {".vti", ".vtk", ".vtr", ".vts", ".vtu", ".vtp"},
       "Save it from ParaView as MetaImage, after Resample To Image if it is a mesh"},
      {"a mesh",
       {"solid ", "ply\n", "$MeshFormat"},
       {".stl", ".obj", ".ply", ".msh", ".xdmf"},
       "Turn it into a mask on a grid, with 3D Slicer or trimesh"},
      {"a MINC scan", {}, {".mnc"}, "Convert it with mnc2nii"},
      {"a FreeSurfer scan", {}, {".mgh", ".mgz"}, "Convert it to NIfTI with mri_convert or nib-convert"},
      {"an AFNI scan", {}, {".brik", ".head"}, "Convert it with 3dAFNItoNIFTI"},
      {"a Philips PAR/REC scan", {}, {".par", ".rec"}, "Convert it with dcm2niix"},
      {"a Scanco scan", {"CTDATA-HEADER"}, {".isq", ".aim"}, "Convert it to NIfTI with ITK's IOScanco"},
      {"a GIPL scan", {}, {".gipl"}, byItk},
      {"an MRC map", {}, {".mrc"}, byItk},
      {"an Amira file", {"# AmiraMesh", "# Avizo"}, {".am"}, "Export it from Amira or Fiji as NRRD"},
      {"a FITS image", {"SIMPLE  ="}, {".fits"}, "Load it with astropy, and save the array with numpy.save"},
      {"an HDF4 file", {"\x0e\x03\x13\x01"}, {}, "Convert it with h4toh5"},
      {"a GRIB file", {"GRIB"}, {".grib", ".grb", ".grib2"}, byGdal},
      {"a Surfer grid", {"DSAA", "DSBB", "DSRB"}, {}, byGdal},
      {"a ZGY cube", {"VBS\0"sv}, {".zgy"}, "Export it as SEG-Y, from Petrel or with OpenZGY"},
      {"an OpenVDS cube", {}, {".vds"}, "Convert it with SEGYExport"},
      {"a SEG-D or SEG-2 record",
       {},
       {".segd", ".sgd", ".seg2", ".sg2"},
       "Convert it to SEG-Y, with segdread or ObsPy"},
      {"a GOCAD object",
       {"GOCAD "},
       {".vo"},
       "Export it as SEG-Y, or name its file of samples and give -shape"},
      {"a SEPlib header", {}, {".h"}, "It is much as Madagascar's: name it .rsf, and check its data_format"},
      {"a Zarr store", {}, {".zarr"}, "Convert it with xarray's open_zarr and to_netcdf"},
      {"a Parquet table", {"PAR1"}, {".parquet"}, "Convert it with pandas' read_parquet and to_csv"},
      {"a Python pickle", {}, {".pkl", ".pickle"}, byNumpy},
      {"JSON or XML", {"<?xml"}, {".json", ".xml"}, byNumpy}};
  return formats;
}

}  // namespace

void refuseIfForeign(const std::string& path) {
  std::error_code ignored;
  const std::string head = std::filesystem::is_directory(path, ignored) ? "" : openBytes(path)->head(32);
  const std::string extension = extensionOf(path);
  // An extension says more than the signature of the wrapping, as with .mgz and .xlsx.
  for (const ForeignFormat& format : foreignFormats())
    for (const std::string_view known : format.extensions)
      if (extension == known) refuse(path, " is ", format.name, ", which is not read. ", format.cure, '.');
  for (const ForeignFormat& format : foreignFormats())
    for (const std::string_view signature : format.signatures)
      if (startsWith(head, signature))
        refuse(path, " is ", format.name, ", which is not read. ", format.cure, '.');
}

}  // namespace helmholtz
