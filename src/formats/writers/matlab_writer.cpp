// MATLAB's format v6, which MATLAB, Octave and SciPy all read. matio would need the whole field in memory.
#include <matio.h>

#include "formats/writers/writers.hpp"

namespace helmholtz {
namespace {

std::string matlabTag(matio_types type, Index bytes) {
  const std::array<std::uint32_t, 2> words{type, static_cast<std::uint32_t>(bytes)};
  return std::string(bytesOf(&words));
}

std::string matlabElement(matio_types type, std::string_view data) {
  return joined(matlabTag(type, sizeOf(data)), data, std::string(-data.size() % 8, '\0'));
}

// All of a variable but its last `dataBytes`.
std::string variableHead(const std::string& name, std::uint32_t classAndFlags, const ArrayShape& shape,
                         Index dataBytes) {
  const std::array<std::uint32_t, 2> flags{classAndFlags, 0};
  std::vector<std::int32_t> lengths(shape.begin(), shape.end());
  if (lengths.size() == 1) lengths.push_back(1);
  const std::string head = matlabElement(MAT_T_UINT32, bytesOf(&flags)) +
                           matlabElement(MAT_T_INT32, bytesOf(lengths.data(), sizeOf(lengths))) +
                           matlabElement(MAT_T_INT8, name);
  return matlabTag(MAT_T_MATRIX, sizeOf(head) + dataBytes) + head;
}

// `values` are in C order.
std::string matrixVariable(const std::string& name, const std::vector<double>& values, Index rows = 1) {
  const Index columns = sizeOf(values) / rows;
  std::vector<double> byColumn(values.size());
  for (Index i = 0; i < sizeOf(values); ++i) byColumn[i % columns * rows + i / columns] = values[i];
  const std::string data = matlabElement(MAT_T_DOUBLE, bytesOf(byColumn.data(), sizeOf(values)));
  return variableHead(name, MAT_C_DOUBLE, {rows, columns}, sizeOf(data)) + data;
}

// Readers disagree on how letters beyond ASCII are counted, so these become question marks.
std::string textVariable(const std::string& name, std::string text) {
  for (char& letter : text)
    if (static_cast<unsigned char>(letter) >= 0x80) letter = '?';
  const std::string data = matlabElement(MAT_T_UTF8, text);
  return variableHead(name, MAT_C_CHAR, {1, sizeOf(text)}, sizeOf(data)) + data;
}

std::string matlabPreamble(const FieldJob& job) {
  std::string bytes = "MATLAB 5.0 MAT-file, written by pseudodiff";
  bytes.resize(116, ' ');
  bytes += joined(std::string(9, '\0'), "\1IM");
  for (int axis = 0; axis < job.axes(); ++axis)
    bytes += matrixVariable(job.axisName(axis), job.coordinates(axis));
  if (job.header.frame) bytes += matrixVariable("affine", job.affine(), job.axes());
  return bytes + matrixVariable("spacing", job.header.spacing) + matrixVariable("origin", job.header.origin) +
         matrixVariable("frequency", {job.header.frequency}) +
         matrixVariable("format_version", {fieldFormatVersion}) + textVariable("options", job.header.options);
}

}  // namespace

void writeMatlab(const FieldJob& job) {
  const bool complex = job.isComplex();
  const Index partBytes = samplesIn(job.header.shape) * sizeof(double);
  const std::string partTag = matlabTag(MAT_T_DOUBLE, partBytes);
  const std::uint32_t classAndFlags =
      std::uint32_t{MAT_C_DOUBLE} | (complex ? std::uint32_t{MAT_F_COMPLEX} : 0);
  const std::string head = variableHead(job.quantity().name, classAndFlags, job.header.shape,
                                        (complex ? 2 : 1) * (sizeOf(partTag) + partBytes));
  std::vector<FieldBlock> blocks{
      {matlabPreamble(job) + head + partTag, realEncoder(complex ? realPartOf : job.storedPart())}};
  if (complex) blocks.push_back({partTag, realEncoder(imaginaryPartOf)});
  writeGathered(job, blocks, "");
}

}  // namespace helmholtz
