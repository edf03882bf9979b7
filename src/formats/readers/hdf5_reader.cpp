// HDF5, and with it NetCDF-4 and MATLAB v7.3.
#include <cmath>

#include "formats/hdf5_handle.hpp"
#include "formats/input_error.hpp"
#include "formats/readers/readers.hpp"

namespace helmholtz {
namespace {

// Empty unless the attribute is a few numbers.
std::vector<double> numericAttribute(hid_t object, const char* name) {
  const Hdf5Handle attribute(H5Aopen(object, name, H5P_DEFAULT));
  const hssize_t count = H5Sget_simple_extent_npoints(Hdf5Handle(H5Aget_space(attribute)));
  if (count < 1 || count > H5S_MAX_RANK) return {};
  std::vector<double> values(count);
  return H5Aread(attribute, H5T_NATIVE_DOUBLE, values.data()) < 0 ? std::vector<double>{} : values;
}

// Empty unless the attribute is one string.
std::string textAttribute(hid_t object, const char* name) {
  const Hdf5Handle attribute(H5Aopen(object, name, H5P_DEFAULT));
  const Hdf5Handle type(H5Aget_type(attribute)), space(H5Aget_space(attribute));
  if (H5Tget_class(type) != H5T_STRING || H5Sget_simple_extent_npoints(space) != 1) return "";
  if (H5Tis_variable_str(type) > 0) {
    char* text = nullptr;
    H5Aread(attribute, type, &text);
    const std::unique_ptr<char, herr_t (*)(void*)> owner(text, H5free_memory);
    return text == nullptr ? "" : text;
  }
  std::vector<char> text(H5Tget_size(type) + 1);
  H5Aread(attribute, type, text.data());
  return std::string(trimmed(text.data()));
}

ArrayShape hdf5Shape(hid_t dataset) {
  const Hdf5Handle space(H5Dget_space(dataset));
  std::array<hsize_t, H5S_MAX_RANK> lengths{};
  const int axes = H5Sget_simple_extent_dims(space, lengths.data(), nullptr);
  return axes > 0 ? ArrayShape(lengths.begin(), lengths.begin() + axes)
                  : ArrayShape{H5Sget_simple_extent_npoints(space)};
}

// The names of the real and the imaginary member. Empty for any other type.
std::vector<std::string> complexMembers(hid_t type) {
  if (H5Tget_class(type) != H5T_COMPOUND || H5Tget_nmembers(type) != 2) return {};
  for (const auto& [real, imaginary] : {std::pair{"r", "i"}, {"real", "imag"}, {"re", "im"}})
    if (H5Tget_member_index(type, real) >= 0 && H5Tget_member_index(type, imaginary) >= 0)
      return {real, imaginary};
  return {};
}

// Empty unless the dataset holds numbers.
std::string hdf5TypeName(hid_t dataset) {
  const std::string matlabClass = textAttribute(dataset, "MATLAB_class");
  if (matlabClass == "char" || H5Aexists(dataset, "MATLAB_empty") > 0 ||
      H5Aexists(dataset, "MATLAB_object_decode") > 0)
    return "";
  if (startsWith(textAttribute(dataset, "NAME"), "This is a netCDF dimension but not")) return "";
  if (matlabClass == "logical") return "logical";
  const Hdf5Handle type(H5Dget_type(dataset));
  const int bytes = static_cast<int>(H5Tget_size(type));
  switch (H5Tget_class(type)) {
    case H5T_FLOAT:
      return SampleType{SampleType::real, bytes}.name();
    case H5T_INTEGER:
    case H5T_ENUM:
      return SampleType{H5Tget_sign(type) == H5T_SGN_NONE ? SampleType::natural : SampleType::integer, bytes}
          .name();
    default:
      return complexMembers(type).empty() ? "" : SampleType{SampleType::complex, bytes}.name();
  }
}

bool isFromMatlab(hid_t dataset) { return H5Aexists(dataset, "MATLAB_class") > 0; }

// The dataset that is attached to each axis as its scale, or a blank. Empty if none is.
std::vector<std::string> scaleNames(hid_t dataset, size_t axes) {
  const Hdf5Handle attribute(H5Aopen(dataset, "DIMENSION_LIST", H5P_DEFAULT));
  const Hdf5Handle space(H5Aget_space(attribute)), type(H5Tvlen_create(H5T_STD_REF_OBJ));
  std::vector<hvl_t> scales(axes);
  if (H5Sget_simple_extent_npoints(space) != sizeOf(scales) || H5Aread(attribute, type, scales.data()) < 0)
    return {};
  std::vector<std::string> names;
  for (const hvl_t& attached : scales) {
    std::array<char, 1024> name{};
    if (attached.len > 0) H5Rget_name(dataset, H5R_OBJECT, attached.p, name.data(), name.size());
    names.emplace_back(name.data() + (name[0] == '/' ? 1 : 0));
    H5free_memory(attached.p);
  }
  return names;
}

// What NetCDF-4 leaves in the samples that were never written.
std::vector<double> unwrittenValue(hid_t dataset) {
  const Hdf5Handle settings(H5Dget_create_plist(dataset)), type(H5Dget_type(dataset));
  H5D_fill_value_t kind{};
  H5Pfill_value_defined(settings, &kind);
  double fill = 0;
  // Bytes have no value to spare, and in plain HDF5 the fill value is a background.
  const bool marks = kind == H5D_FILL_VALUE_USER_DEFINED && H5Tget_size(type) > 1 &&
                     H5Aexists(dataset, "DIMENSION_LIST") > 0 &&
                     H5Pget_fill_value(settings, H5T_NATIVE_DOUBLE, &fill) >= 0 &&
                     std::abs(fill) >= INT16_MAX;
  return marks ? std::vector{fill} : std::vector<double>{};
}

class Hdf5Array : public StoredArray {
 public:
  Hdf5Array(std::string name, Hdf5Handle dataset) : name_(std::move(name)), dataset_(std::move(dataset)) {
    members_ = complexMembers(Hdf5Handle(H5Dget_type(dataset_)));
    info.shape = hdf5Shape(dataset_);
    checkShape(name_, info.shape);
    checkStorage();
    info.complex = !members_.empty();
    info.description = (isFromMatlab(dataset_) ? "MATLAB v7.3, " : "HDF5, ") + hdf5TypeName(dataset_);
    info.unit = textAttribute(dataset_, "units");
    if (info.unit.empty()) info.unit = textAttribute(dataset_, "unit");
    info.spacing = axisAttribute("spacing");
    info.origin = axisAttribute("origin");
    info.axisNames = scaleNames(dataset_, info.shape.size());
  }

  std::vector<double> read(const Box& box, SamplePart part) override {
    const std::vector<hsize_t> first(box.first.begin(), box.first.end()),
        count(box.count.begin(), box.count.end());
    const Hdf5Handle stored(H5Dget_space(dataset_)),
        memory(H5Screate_simple(box.axes(), count.data(), nullptr));
    if (H5Sget_simple_extent_ndims(stored) > 0)
      H5Sselect_hyperslab(stored, H5S_SELECT_SET, first.data(), nullptr, count.data(), nullptr);
    const Hdf5Handle type(info.complex ? H5Tcreate(H5T_COMPOUND, sizeof(double))
                                       : H5Tcopy(H5T_NATIVE_DOUBLE));
    if (info.complex)
      H5Tinsert(type, members_[part == SamplePart::real ? 0 : 1].c_str(), 0, H5T_NATIVE_DOUBLE);
    std::vector<double> values(box.size());
    if (H5Dread(dataset_, type, memory, stored, H5P_DEFAULT, values.data()) < 0)
      refuse("Cannot read ", name_, ": it is damaged, or compressed with a filter that this HDF5 lacks. ",
             "Save it again, with gzip or no compression.");
    return values;
  }

 private:
  // HDF5 would give zeros for samples that were never written.
  void checkStorage() const {
    H5D_fill_value_t fill{};
    H5Pfill_value_defined(Hdf5Handle(H5Dget_create_plist(dataset_)), &fill);
    const bool isVirtual = H5Pget_layout(Hdf5Handle(H5Dget_create_plist(dataset_))) == H5D_VIRTUAL;
    if (H5Dget_storage_size(dataset_) == 0 && fill != H5D_FILL_VALUE_USER_DEFINED && !isVirtual)
      refuseAsDamaged(
          name_, joined("its header promises ", shapeText(info.shape), " samples, but none was written"));
  }

  std::vector<double> axisAttribute(const char* name) const {
    std::vector<double> values = numericAttribute(dataset_, name);
    if (values.size() == 1) values = std::vector<double>(info.shape.size(), values[0]);
    return values.size() == info.shape.size() ? values : std::vector<double>{};
  }

  std::string name_;
  Hdf5Handle dataset_;  // keeps the file open
  std::vector<std::string> members_;
};

class Hdf5File : public Container {
 public:
  explicit Hdf5File(const std::string& path)
      : path_(path), file_(H5Fopen(path.c_str(), H5F_ACC_RDONLY, quietHdf5Access())) {
    if (!file_.valid() && H5Fis_hdf5(path.c_str()) <= 0)
      refuse(path, " is no HDF5 file. Check its format and extension.");
    std::vector<std::string> names;
    const auto collect = [](hid_t, const char* name, const H5L_info_t*, void* list) {
      // MATLAB keeps the contents of cells under names that begin with #.
      if (name[0] != '#') static_cast<std::vector<std::string>*>(list)->emplace_back(name);
      return herr_t{0};
    };
    if (H5Lvisit(file_, H5_INDEX_NAME, H5_ITER_INC, collect, &names) < 0)
      refuseAsDamaged(path, "HDF5 cannot open it, as also happens while a program is writing it");
    for (const std::string& name : names) {
      const Hdf5Handle dataset(H5Dopen2(file_, name.c_str(), H5P_DEFAULT));
      const std::string type = dataset.valid() ? hdf5TypeName(dataset) : "";
      if (type.empty()) continue;
      entries.push_back(
          {name, isFromMatlab(dataset) ? backwards(hdf5Shape(dataset)) : hdf5Shape(dataset), type});
    }
  }

  std::unique_ptr<StoredArray> open(const std::string& name) override {
    Hdf5Handle dataset(H5Dopen2(file_, name.c_str(), H5P_DEFAULT));
    const hid_t id = dataset;
    const bool fortranOrder = isFromMatlab(id);
    auto array = unpacked(
        std::make_unique<Hdf5Array>(path_ + ':' + name, std::move(dataset)),
        [id](const char* attribute) { return numericAttribute(id, attribute); }, unwrittenValue(id));
    return fortranOrder ? withAxesReversed(std::move(array)) : std::move(array);
  }

 private:
  std::string path_;
  Hdf5Handle file_;
};

}  // namespace

std::unique_ptr<Container> openHdf5(const std::string& path) { return std::make_unique<Hdf5File>(path); }

}  // namespace helmholtz
