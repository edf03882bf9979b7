// Writes a complex field that ranks hold in slabs. The extension picks the format.
#pragma once

#include "formats/array_file.hpp"

namespace helmholtz {

struct RealQuantity {
  std::string name, unit;  // such as "phase" and "rad"
};

// The same on all ranks.
struct FieldHeader {
  ArrayShape shape;
  std::vector<double> spacing, origin;  // metres, by axis
  double frequency = 0;                 // Hz
  std::string options;                  // the command line, for the record
  std::optional<ScanPlacement> placement;
  // Stores |p| as real numbers, for viewers that cannot show complex ones.
  bool amplitudeOnly = false;
  // Where the samples lie, if the array's axes are not x, y and z. A model of d axes uses d coordinates.
  std::optional<FileFrame> frame = {};
  // Set where the field is no pressure. The real parts of its values are then stored.
  std::optional<RealQuantity> quantity = {};
};

// Whole planes of the first axis in C order. The slabs of all ranks tile the field; some may be empty.
struct FieldSlab {
  Index firstPlane = 0;
  Index planes = 0;
  const Complex* values = nullptr;
};

// Collective. Takes .h5, .hdf5, .mat, .nii, .nii.gz, .npy, .vti and .vtk.
void writeField(MPI_Comm comm, const std::string& path, const FieldHeader& header, const FieldSlab& slab);

// Whether `path` is for pictures and not for writeField.
bool isPicture(const std::string& path);

// Refuses, before the solve, a field or a picture that could not be written. Does not communicate.
void checkFieldOutput(const std::string& path, const ArrayShape& shape, bool amplitudeOnly = false);

}  // namespace helmholtz
