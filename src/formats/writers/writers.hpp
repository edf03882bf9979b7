// One entry point per format, and the two ways in which they get a field into a file.
#pragma once

#include <functional>

#include "formats/field_output.hpp"
#include "formats/input_error.hpp"

namespace helmholtz {

// Stored in each format that has room for it. It rises when a layout changes.
inline constexpr int fieldFormatVersion = 1;
inline constexpr std::array<const char*, 3> fieldAxisNames = {"x", "y", "z"};

using RealPart = double (*)(Complex);

struct FieldJob {
  MPI_Comm comm;
  std::string name;  // for messages
  std::string path;  // of an empty file
  const FieldHeader& header;
  FieldSlab slab;

  int axes() const { return static_cast<int>(header.shape.size()); }
  bool isComplex() const { return !header.amplitudeOnly && !header.quantity; }
  Index sampleBytes() const { return isComplex() ? sizeof(Complex) : sizeof(double); }
  RealQuantity quantity() const;
  // What is stored of each value, unless the field is complex.
  RealPart storedPart() const;
  // Such as "pseudodiff field 1: pressure in Pa at 12 Hz".
  std::string title() const;

  FileFrame frame() const;
  // x, y or z, whichever changes most along the axis.
  std::string axisName(int axis) const;
  // Along that coordinate. Distances from the first sample, if the axes are oblique.
  std::vector<double> coordinates(int axis) const;
  // The rows of the matrix that turns a sample's indices, and a 1, into its position.
  std::vector<double> affine() const;
};

// All are collective.
void writeHdf5(const FieldJob& job);
void writeMatlab(const FieldJob& job);
void writeNifti(const FieldJob& job);
void writeNpy(const FieldJob& job);
void writeVti(const FieldJob& job);
void writeVtk(const FieldJob& job);

std::string npyHeader(const ArrayShape& shape, bool complex);

// Each rank writes its own slab into a C-order array that starts at the first rank's `offset`.
void writeInParallel(const FieldJob& job, Index offset);

// Turns values into a file's bytes.
using Encoder = std::function<std::string(const std::vector<Complex>&)>;

// `prefix`, then the whole field in Fortran order.
struct FieldBlock {
  std::string prefix;
  Encoder encode;
};

// The first rank writes the blocks and then `suffix`, gathering a few planes of the last axis at a time.
void writeGathered(const FieldJob& job, const std::vector<FieldBlock>& blocks, const std::string& suffix,
                   bool gzipped = false);

// Encodes one real number per value.
Encoder realEncoder(RealPart part, bool bigEndian = false);
inline double amplitudeOf(Complex value) { return std::abs(value); }
inline double phaseOf(Complex value) { return std::arg(value); }
inline double realPartOf(Complex value) { return value.real(); }
inline double imaginaryPartOf(Complex value) { return value.imag(); }

template <class Value>
std::string_view bytesOf(const Value* values, Index count = 1) {
  return {reinterpret_cast<const char*>(values), count * sizeof(Value)};
}

}  // namespace helmholtz
