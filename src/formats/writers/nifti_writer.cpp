// NIfTI-1, or NIfTI-2 where an axis is too long for it.
#include <nifti2_io.h>

#include <algorithm>
#include <cstring>

#include "formats/pending_file.hpp"
#include "formats/writers/writers.hpp"

namespace helmholtz {
namespace {

// The model's own placement if it was a scan.
ScanPlacement outputPlacement(const FieldJob& job) {
  const FieldHeader& header = job.header;
  const bool isScan = header.placement && samplesIn(header.placement->shape) == samplesIn(header.shape);
  return isScan ? *header.placement : ScanPlacement::of(job.frame(), header.shape);
}

template <class Header>
void placeScan(const ScanPlacement& placement, Header& header) {
  std::copy_n(placement.affine[0].begin(), 4, header.srow_x);
  std::copy_n(placement.affine[1].begin(), 4, header.srow_y);
  std::copy_n(placement.affine[2].begin(), 4, header.srow_z);
  header.sform_code = placement.affineCode;
  header.quatern_b = placement.quaternion[0];
  header.quatern_c = placement.quaternion[1];
  header.quatern_d = placement.quaternion[2];
  header.qoffset_x = placement.offset[0];
  header.qoffset_y = placement.offset[1];
  header.qoffset_z = placement.offset[2];
  header.qform_code = placement.quaternionCode;
  header.xyzt_units = placement.unitCode;
  for (int axis = 1; axis <= 7; ++axis) {
    header.dim[axis] = axis <= sizeOf(placement.shape) ? placement.shape[axis - 1] : 1;
    header.pixdim[axis] = axis <= 3 ? placement.voxel[axis - 1] : 1;
  }
  header.dim[0] = sizeOf(placement.shape);
  header.pixdim[0] = placement.handedness;
}

template <class Header>
std::string niftiHeader(const FieldJob& job, const ScanPlacement& placement, std::string_view signature) {
  const std::string noExtensions(4, '\0');
  Header header{};
  header.sizeof_hdr = sizeof header;
  signature.copy(header.magic, sizeof header.magic);
  header.datatype = job.isComplex() ? DT_COMPLEX128 : DT_FLOAT64;
  header.bitpix = 8 * job.sampleBytes();
  header.vox_offset = sizeof header + noExtensions.size();
  header.scl_slope = 1;
  job.title().copy(header.descrip, sizeof header.descrip - 1);
  placeScan(placement, header);
  return joined(bytesOf(&header), noExtensions);
}

}  // namespace

void writeNifti(const FieldJob& job) {
  using namespace std::string_view_literals;
  const ScanPlacement placement = outputPlacement(job);
  const bool fitsVersion1 = *std::max_element(placement.shape.begin(), placement.shape.end()) <= INT16_MAX;
  const std::string header = fitsVersion1 ? niftiHeader<nifti_1_header>(job, placement, "n+1")
                                          : niftiHeader<nifti_2_header>(job, placement, "n+2\0\r\n\x1a\n"sv);
  const Encoder asTheyAre = [](const std::vector<Complex>& values) {
    return std::string(bytesOf(values.data(), sizeOf(values)));
  };
  writeGathered(job, {{header, job.isComplex() ? asTheyAre : realEncoder(job.storedPart())}}, "",
                extensionOf(job.name) == ".nii.gz");
}

}  // namespace helmholtz
