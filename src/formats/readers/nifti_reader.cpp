// NIfTI-1 and NIfTI-2. The samples are streamed, as the library would load them whole.
#include <nifti2_io.h>

#include <cmath>
#include <cstring>
#include <map>

#include "formats/input_error.hpp"
#include "formats/readers/readers.hpp"

namespace helmholtz {
namespace {

std::unique_ptr<ByteSource> openPerhapsGzipped(const std::string& path) {
  auto source = openBytes(path);
  return source->head(2) == "\x1f\x8b" ? openDeflated(path, 0, fileSize(path)) : std::move(source);
}

SampleType niftiType(const std::string& path, int code, bool bigEndian) {
  using T = SampleType;
  static const std::map<int, SampleType::Kind> kinds = {
      {DT_INT8, T::integer},   {DT_INT16, T::integer},     {DT_INT32, T::integer},
      {DT_INT64, T::integer},  {DT_UINT8, T::natural},     {DT_UINT16, T::natural},
      {DT_UINT32, T::natural}, {DT_UINT64, T::natural},    {DT_FLOAT32, T::real},
      {DT_FLOAT64, T::real},   {DT_COMPLEX64, T::complex}, {DT_COMPLEX128, T::complex}};
  if (kinds.count(code) == 0)
    refuse(path, " holds samples of type ", nifti_datatype_string(code), ". Save it as integers or floats.");
  int bytes = 0, swapBytes = 0;
  nifti_datatype_sizes(code, &bytes, &swapBytes);
  return {kinds.at(code), bytes, bigEndian};
}

template <class Header>
ScanPlacement placementOf(const Header& header, const ArrayShape& shape) {
  ScanPlacement placement;
  std::copy_n(header.srow_x, 4, placement.affine[0].begin());
  std::copy_n(header.srow_y, 4, placement.affine[1].begin());
  std::copy_n(header.srow_z, 4, placement.affine[2].begin());
  placement.affineCode = header.sform_code;
  placement.quaternion = {header.quatern_b, header.quatern_c, header.quatern_d};
  placement.offset = {header.qoffset_x, header.qoffset_y, header.qoffset_z};
  std::copy_n(header.pixdim + 1, 3, placement.voxel.begin());
  placement.handedness = header.pixdim[0] < 0 ? -1 : 1;
  placement.quaternionCode = header.qform_code;
  placement.unitCode = XYZT_TO_SPACE(header.xyzt_units);
  placement.shape = shape;
  return placement;
}

double intendedLength(double stored) {
  const auto single = static_cast<float>(stored);
  return single == stored ? intendedValue(single) : stored;
}

FileFrame frameOfAffine(const ScanPlacement::Affine& affine, double metres, Index axes) {
  const auto column = [&](int axis) {
    Triple lengths{};
    for (int i = 0; i < 3; ++i) lengths[i] = metres * intendedLength(affine[i][axis]);
    return lengths;
  };
  FileFrame frame{FileFrame::Space::ras, column(3), {}, {}};
  for (int axis = 0; axis < axes; ++axis) frame.addAxis(axis < 3 ? column(axis) : Triple{});
  return frame;
}

void takePlacement(const ScanPlacement& placement, ArrayInfo& info) {
  const double metres = placement.metresPerUnit();
  const Index axes = sizeOf(info.shape);
  info.placement = placement;
  if (metres == 1e-3 && placement.unitCode != NIFTI_UNITS_MM)
    info.notes.emplace_back("the header has no unit of length, so its spacing is taken as millimetres");
  for (Index axis = 0; axis < axes; ++axis)
    info.spacing.push_back(axis < 3 ? metres * intendedLength(std::abs(placement.voxel[axis])) : 0);
  if (placement.quaternionCode > 0) info.frame = frameOfAffine(placement.quaternionAffine(), metres, axes);
  if (placement.affineCode <= 0) return;
  const FileFrame sform = frameOfAffine(placement.affine, metres, axes);
  const std::vector<Index> corner(info.shape.begin(), info.shape.begin() + std::min<Index>(axes, 3));
  if (info.frame) {
    const Triple a = sform.positionOf(corner), b = info.frame->positionOf(corner);
    if (std::hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]) > sform.steps[0])
      info.notes.emplace_back("its sform and its qform differ, and the sform gives its own coordinates");
  }
  info.frame = sform;
}

template <class Header>
std::unique_ptr<StoredArray> openNiftiVersion(std::unique_ptr<ByteSource> source, int version, bool swapped) {
  const std::string path = source->name();
  Header header{};
  source->read(0, sizeof header, reinterpret_cast<char*>(&header));
  if (swapped) swap_nifti_header(&header, version);
  if (NIFTI_VERSION(header) != version)
    refuse(path,
           " lacks NIfTI's signature, and may be in the older Analyze format. Convert it with nib-convert or "
           "c3d.");
  if (header.dim[0] < 1 || header.dim[0] > 7)
    refuseAsDamaged(path, joined("its header has ", header.dim[0], " axes"));
  const ArrayShape shape(header.dim + 1, header.dim + 1 + header.dim[0]);
  const double offset = header.vox_offset;
  if (!(offset >= 0 && offset < 1e15)) refuseAsDamaged(path, joined("its samples start at byte ", offset));
  const Index earliest = NIFTI_ONEFILE(header) ? sizeof header + 4 : 0;
  if (!NIFTI_ONEFILE(header)) source = openPerhapsGzipped(path.substr(0, path.rfind('.')) + ".img");

  const Packing packing{niftiType(path, header.datatype, swapped), backwards(shape),
                        std::max(earliest, static_cast<Index>(offset))};
  auto array = withAxesReversed(packedArray(std::move(source), packing, joined("NIfTI-", version)));
  if (std::isfinite(header.scl_slope) && header.scl_slope != 0)
    array =
        rescaled(std::move(array), header.scl_slope, std::isfinite(header.scl_inter) ? header.scl_inter : 0);
  takePlacement(placementOf(header, shape), array->info);
  return array;
}

}  // namespace

std::unique_ptr<StoredArray> openNifti(const std::string& path) {
  auto source = openPerhapsGzipped(path);
  std::array<char, 4> first{};
  source->read(0, sizeOf(first), first.data());
  for (const bool swapped : {false, true}) {
    const double size = SampleType{SampleType::integer, 4, swapped}.decodeOne(first.data());
    if (size == sizeof(nifti_1_header))
      return openNiftiVersion<nifti_1_header>(std::move(source), 1, swapped);
    if (size == sizeof(nifti_2_header))
      return openNiftiVersion<nifti_2_header>(std::move(source), 2, swapped);
  }
  refuse(path, " does not begin as a NIfTI file does. Check its format and extension.");
}

}  // namespace helmholtz
