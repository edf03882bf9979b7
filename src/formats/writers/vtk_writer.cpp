// VTK's image data, in its XML and its legacy format. Neither has complex numbers.
#include <algorithm>
#include <iomanip>

#include "formats/writers/writers.hpp"

namespace helmholtz {
namespace {

struct VtkArray {
  const char* name;
  double (*part)(Complex);
};

std::vector<VtkArray> vtkArrays(const FieldJob& job) {
  std::vector<VtkArray> arrays{
      {"amplitude", amplitudeOf}, {"phase", phaseOf}, {"real", realPartOf}, {"imaginary", imaginaryPartOf}};
  if (job.header.amplitudeOnly) arrays.resize(1);
  return arrays;
}

// VTK always has three axes.
template <class Value>
std::string vtkTriple(std::vector<Value> values, Value missing) {
  values.resize(3, missing);
  return joined(std::setprecision(15), values[0], ' ', values[1], ' ', values[2]);
}

std::string vtkTitle(const FieldJob& job) {
  return joined("pseudodiff field ", fieldFormatVersion, ": pressure in Pa at ", job.header.frequency,
                " Hz, lengths in m");
}

}  // namespace

void writeVti(const FieldJob& job) {
  const FieldHeader& header = job.header;
  std::string extent;
  for (int axis = 0; axis < 3; ++axis)
    extent += joined(axis == 0 ? "0 " : " 0 ", axis < job.axes() ? header.shape[axis] - 1 : 0);
  std::string xml =
      joined("<?xml version='1.0'?>\n<!-- ", vtkTitle(job), " -->\n",
             "<VTKFile type='ImageData' version='1.0' byte_order='LittleEndian' header_type='UInt64'>\n",
             "<ImageData WholeExtent='", extent, "' Origin='", vtkTriple(header.origin, 0.0), "' Spacing='",
             vtkTriple(header.spacing, header.spacing[0]), "'>\n<Piece Extent='", extent,
             "'>\n<PointData Scalars='amplitude'>\n");
  const Index bytes = samplesIn(header.shape) * sizeof(double);
  std::vector<FieldBlock> blocks;
  for (const VtkArray& array : vtkArrays(job)) {
    xml += joined("<DataArray type='Float64' Name='", array.name, "' format='appended' offset='",
                  blocks.size() * (sizeof bytes + bytes), "'/>\n");
    blocks.push_back({std::string(bytesOf(&bytes)), realEncoder(array.part)});
  }
  xml += "</PointData>\n</Piece>\n</ImageData>\n<AppendedData encoding='raw'>\n_";
  // Some readers take double quotes only.
  std::replace(xml.begin(), xml.end(), '\'', '"');
  blocks[0].prefix.insert(0, xml);
  writeGathered(job, blocks, "\n</AppendedData>\n</VTKFile>\n");
}

void writeVtk(const FieldJob& job) {
  const FieldHeader& header = job.header;
  const Index points = samplesIn(header.shape);
  const std::vector<VtkArray> arrays = vtkArrays(job);
  std::vector<FieldBlock> blocks;
  blocks.reserve(arrays.size());
  for (const VtkArray& array : arrays)
    blocks.push_back({joined('\n', array.name, " 1 ", points, " double\n"), realEncoder(array.part, true)});
  blocks[0].prefix = joined("# vtk DataFile Version 3.0\n", vtkTitle(job),
                            "\nBINARY\nDATASET STRUCTURED_POINTS\nDIMENSIONS ",
                            vtkTriple<Index>(header.shape, 1), "\nORIGIN ", vtkTriple(header.origin, 0.0),
                            "\nSPACING ", vtkTriple(header.spacing, header.spacing[0]), "\nPOINT_DATA ",
                            points, "\nSCALARS amplitude double 1\nLOOKUP_TABLE default\n");
  // Readers load only the first of several SCALARS, but all arrays of a FIELD.
  if (blocks.size() > 1) blocks[1].prefix.insert(0, joined("\nFIELD parts ", blocks.size() - 1));
  writeGathered(job, blocks, "\n");
}

}  // namespace helmholtz
