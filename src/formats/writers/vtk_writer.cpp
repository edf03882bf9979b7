// VTK's image data, in its XML and its legacy format. Neither has complex numbers.
#include <algorithm>
#include <iomanip>

#include "formats/writers/writers.hpp"

namespace helmholtz {
namespace {

struct VtkArray {
  std::string name;
  RealPart part;
};

std::vector<VtkArray> vtkArrays(const FieldJob& job) {
  if (!job.isComplex()) return {{job.quantity().name, job.storedPart()}};
  return {
      {"amplitude", amplitudeOf}, {"phase", phaseOf}, {"real", realPartOf}, {"imaginary", imaginaryPartOf}};
}

// VTK always has three axes.
template <class Value>
std::string vtkTriple(std::vector<Value> values, Value missing) {
  values.resize(3, missing);
  return joined(std::setprecision(15), values[0], ' ', values[1], ' ', values[2]);
}

std::string vtkTitle(const FieldJob& job) { return job.title() + ", lengths in m"; }

// The attributes of ImageData that place the samples.
std::string vtiPlacement(const FieldJob& job) {
  const FileFrame frame = job.frame();
  std::string text = joined("Origin='", vtkTriple<double>({frame.origin.begin(), frame.origin.end()}, 0),
                            "' Spacing='", vtkTriple(frame.steps, frame.steps[0]), "'");
  if (!job.header.frame) return text;
  text += " Direction='";
  for (int i = 0; i < 3; ++i) {
    std::vector<double> row{0, 0, i == 2 ? 1.0 : 0.0};
    if (job.axes() == 1 && i == 1) row[1] = 1;
    for (int axis = 0; axis < job.axes(); ++axis) row[axis] = frame.directions[axis][i];
    text += vtkTriple(row, 0.0) + (i < 2 ? " " : "'");
  }
  return text;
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
             "<ImageData WholeExtent='", extent, "' ", vtiPlacement(job), ">\n<Piece Extent='", extent,
             "'>\n<PointData Scalars='", vtkArrays(job)[0].name, "'>\n");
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
                            points, "\nSCALARS ", arrays[0].name, " double 1\nLOOKUP_TABLE default\n");
  // Readers load only the first of several SCALARS, but all arrays of a FIELD.
  if (blocks.size() > 1) blocks[1].prefix.insert(0, joined("\nFIELD parts ", blocks.size() - 1));
  writeGathered(job, blocks, "\n");
}

}  // namespace helmholtz
