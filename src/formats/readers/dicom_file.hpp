// One DICOM file, through DCMTK.
#pragma once

#include <memory>

#include "formats/file_frame.hpp"

namespace helmholtz {

// One image of a file. Lengths are in metres, in the patient's coordinates.
struct DicomSlice {
  std::string path;
  Index frame = 0;
  std::string series, seriesNumber, seriesTitle, modality;
  Index columns = 0, rows = 0;
  double instance = 0;
  std::optional<Triple> position;                   // of the first pixel
  std::optional<std::array<Triple, 2>> directions;  // in which the column and the row number grow
  std::array<double, 2> pixel{};                    // steps in these directions; 0 if unknown
  double distance = 0;                              // to the next slice as the file states it, or 0
  double slope = 1, intercept = 0;
  std::string fault;  // why its pixels cannot be read, and the cure
};

// Empty for a file without images, such as a DICOMDIR or a report.
std::vector<DicomSlice> dicomSlices(const std::string& path);

// Keeps the last file open.
class DicomDecoder {
 public:
  DicomDecoder();
  ~DicomDecoder();

  // Writes the rescaled pixels within `box`, whose axes are rows and columns.
  void decode(const DicomSlice& slice, const Box& box, double* values);

 private:
  struct OpenFile;
  std::unique_ptr<OpenFile> file_;
};

}  // namespace helmholtz
