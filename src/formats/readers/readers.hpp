// One entry point per format. `shape` is the user's -shape, and may be empty.
#pragma once

#include "formats/readers/stored_array.hpp"
#include "formats/text/strings.hpp"

namespace helmholtz {

std::unique_ptr<StoredArray> openNifti(const std::string& path);
std::unique_ptr<StoredArray> openNpy(std::unique_ptr<ByteSource> source);
// `typeName` is such as "int16" or "float32be". If it is empty, the size and the values decide.
std::unique_ptr<StoredArray> openRaw(const std::string& path, const std::string& typeName,
                                     const Shape& shape);
std::unique_ptr<StoredArray> openRsf(const std::string& path);
std::unique_ptr<StoredArray> openSegy(const std::string& path, const Shape& shape);
std::unique_ptr<StoredArray> openSu(const std::string& path, const Shape& shape);
std::unique_ptr<StoredArray> openTextGrid(const std::string& path, const Shape& shape);

// A file of named arrays.
class Container {
 public:
  virtual ~Container() = default;
  // `dataset` is the name of an entry. The array may outlive its container.
  virtual std::unique_ptr<StoredArray> open(const std::string& dataset) = 0;

  std::vector<DatasetEntry> entries;
};

std::unique_ptr<Container> openHdf5(const std::string& path);
std::unique_ptr<Container> openMatlab(const std::string& path);
std::unique_ptr<Container> openNpz(const std::string& path);

// The array that the user means, with the axes that lie beside it in the file.
std::unique_ptr<StoredArray> openDataset(Container& container, const ArrayName& name);

}  // namespace helmholtz
