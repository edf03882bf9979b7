// Arrays in users' files, whatever the format. Nothing here communicates: wrap calls in `collectively`.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "formats/box.hpp"

namespace helmholtz {

// Where a NIfTI scan lies in the scanner or an atlas. Kept as stored, so that a result overlays the scan.
struct ScanPlacement {
  using Affine = std::array<std::array<double, 4>, 3>;
  Affine affine{};  // the sform
  int affineCode = 0;
  std::array<double, 3> quaternion{}, offset{}, voxel{};  // the qform
  double handedness = 1;
  int quaternionCode = 0;
  int unitCode = 0;
  Shape shape;  // with its axes of length 1
};

// What a file says about one of its arrays.
struct ArrayInfo {
  Shape shape;                  // one to three axes; axes of length 1 are dropped
  std::vector<double> spacing;  // metres, by axis; empty if the file does not say
  std::vector<double> origin;   // likewise
  std::string unit;             // of the values, as the file spells it; may be empty
  bool complex = false;
  std::optional<ScanPlacement> placement;
  std::string description;         // such as "SEG-Y, big-endian IBM float32"
  std::vector<std::string> notes;  // what was assumed, for the user to see
};

class StoredArray;

class ArrayFile {
 public:
  ArrayFile(std::string name, std::unique_ptr<StoredArray> stored);
  ~ArrayFile();

  const ArrayInfo& info() const { return info_; }

  // Refuses a complex array. Each call may decompress the whole file, so ask for a few large boxes.
  std::vector<double> read(const Box& box);
  // Takes a real array too.
  std::vector<Complex> readComplex(const Box& box);

 private:
  Box storedBox(const Box& box) const;

  std::string name_;
  std::unique_ptr<StoredArray> stored_;
  std::vector<int> keptAxes_;
  ArrayInfo info_;
};

// `name` is FILE or FILE:dataset. `shape` is the user's -shape, if any. It shapes the formats that have none
// (raw, a list of numbers, the traces of a cube); for the others, compare it with info().shape.
std::unique_ptr<ArrayFile> openArray(const std::string& name, const Shape& shape = {});

struct DatasetEntry {
  std::string name;
  Shape shape;
  std::string type;
};

// The numeric arrays of an HDF5, MATLAB or .npz file. Empty for a format that holds a single array.
std::vector<DatasetEntry> listDatasets(const std::string& name);

struct ArrayName {
  std::string path;
  std::string dataset;  // may be empty
};

ArrayName splitArrayName(const std::string& name);

}  // namespace helmholtz
