// One entry point per format. `shape` is the user's -shape, and may be empty.
#pragma once

#include "formats/readers/stored_array.hpp"
#include "formats/text/strings.hpp"

namespace helmholtz {

std::unique_ptr<StoredArray> openMetaImage(const std::string& path);
std::unique_ptr<StoredArray> openNifti(const std::string& path);
std::unique_ptr<StoredArray> openNpy(std::unique_ptr<ByteSource> source);
std::unique_ptr<StoredArray> openNrrd(const std::string& path);
// `typeName` is such as "int16" or "float32be". If it is empty, the size and the values decide.
std::unique_ptr<StoredArray> openRaw(const std::string& path, const std::string& typeName,
                                     const ArrayShape& shape);
bool namesRawType(const std::string& name);
std::unique_ptr<StoredArray> openRsf(const std::string& path);
std::unique_ptr<StoredArray> openSegy(const std::string& path, const ArrayShape& shape);
std::unique_ptr<StoredArray> openSu(const std::string& path, const ArrayShape& shape);
// If it is a list of points, `column` is the title of its values, and may be empty where there is no choice.
std::unique_ptr<StoredArray> openTextGrid(const std::string& path, const ArrayShape& shape,
                                          const std::string& column = "");

// Refuses a file in a format that we know but do not read, and names a converter.
void refuseIfForeign(const std::string& path);

// A file of named arrays.
class Container {
 public:
  virtual ~Container() = default;
  // `dataset` is the name of an entry. The array may outlive its container. Its axisNames, if it has any,
  // name the entries that hold its coordinates.
  virtual std::unique_ptr<StoredArray> open(const std::string& dataset) = 0;

  std::vector<DatasetEntry> entries;
};

bool isDicomFile(const std::string& path);
// `path` is a file or a folder. Each series is an entry.
std::unique_ptr<Container> openDicom(const std::string& path);
std::unique_ptr<Container> openHdf5(const std::string& path);
std::unique_ptr<Container> openMatlab(const std::string& path);
std::unique_ptr<Container> openNetcdf3(const std::string& path);
std::unique_ptr<Container> openNpz(const std::string& path);

// The array that the user means, with the axes that lie beside it in the file.
std::unique_ptr<StoredArray> openDataset(Container& container, const ArrayName& name);

// The same for the medium in one of k-Wave's input files. Null for any other file or array.
std::unique_ptr<StoredArray> openKwaveMedium(Container& container, const ArrayName& name);

// Applies the attributes by which NetCDF packs samples and marks missing ones. `attribute` gives the numbers
// of one, or none.
std::unique_ptr<StoredArray> unpacked(std::unique_ptr<StoredArray> array,
                                      const std::function<std::vector<double>(const char*)>& attribute,
                                      std::vector<double> usualFill);

}  // namespace helmholtz
