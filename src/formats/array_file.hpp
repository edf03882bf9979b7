// Arrays in users' files, whatever the format. Nothing here communicates: wrap calls in `collectively`.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "formats/file_frame.hpp"

namespace helmholtz {

// What a file says about one of its arrays. A sample that it marks as missing is read as NaN.
struct ArrayInfo {
  ArrayShape shape;             // one to three axes; axes of length 1 are dropped
  std::vector<double> spacing;  // metres, by axis; empty if the file does not say
  std::vector<double> origin;   // likewise, and only where the axes are the file's own coordinates
  std::string unit;             // of the values, as the file spells it; may be empty
  bool complex = false;
  std::optional<FileFrame> frame;
  std::optional<ScanPlacement> placement;  // of a scan
  std::vector<std::string> axisNames;      // such as "depth", by axis; may be empty
  bool inFeet = false;                     // the file gave its lengths so
  // An attenuation is at 1 MHz, and grows as frequency to this power.
  std::optional<double> attenuationPower;
  // Where a file was named that holds a whole medium: the names of its other arrays, for openArray.
  std::string densityName, attenuationName;
  std::string description;            // such as "SEG-Y, big-endian IBM float32"
  std::vector<std::string> notes;     // what was assumed, for the user to see
  std::vector<std::string> warnings;  // what may make a result wrong
};

class StoredArray;

class ArrayFile {
 public:
  ArrayFile(std::string name, std::unique_ptr<StoredArray> stored);
  ~ArrayFile();

  const ArrayInfo& info() const { return info_; }

  // Lowers every sample that is read from now on.
  void subtract(double offset);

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

// `name` is FILE, FILE:dataset or a DICOM folder. `shape` is the user's -shape, if any. It shapes the formats
// that have none (raw, a list of numbers, the traces of a cube); for the others, compare it with
// info().shape.
std::unique_ptr<ArrayFile> openArray(const std::string& name, const ArrayShape& shape = {});

struct DatasetEntry {
  std::string name;
  ArrayShape shape;
  std::string type;
};

// The numeric arrays of a file, or the series of a DICOM folder. Empty for a format that holds a single
// array.
std::vector<DatasetEntry> listDatasets(const std::string& name);

struct ArrayName {
  std::string path;
  std::string dataset;  // may be empty
};

ArrayName splitArrayName(const std::string& name);

}  // namespace helmholtz
