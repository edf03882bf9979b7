// NetCDF's classic formats, through its library. NetCDF-4 is HDF5.
#include <netcdf.h>

#include <filesystem>
#include <map>

#include "formats/input_error.hpp"
#include "formats/readers/netcdf_layout.hpp"
#include "formats/readers/readers.hpp"

namespace helmholtz {
namespace {

struct NetcdfType {
  SampleType samples;
  std::vector<double> fill;  // of samples that were never written. Bytes have no value to spare.
};

const std::map<nc_type, NetcdfType>& netcdfTypes() {
  using T = SampleType;
  static const std::map<nc_type, NetcdfType> types = {
      {NC_BYTE, {{T::integer, 1}, {}}},
      {NC_UBYTE, {{T::natural, 1}, {}}},
      {NC_SHORT, {{T::integer, 2}, {NC_FILL_SHORT}}},
      {NC_USHORT, {{T::natural, 2}, {NC_FILL_USHORT}}},
      {NC_INT, {{T::integer, 4}, {NC_FILL_INT}}},
      {NC_UINT, {{T::natural, 4}, {NC_FILL_UINT}}},
      {NC_INT64, {{T::integer, 8}, {static_cast<double>(NC_FILL_INT64)}}},
      {NC_UINT64, {{T::natural, 8}, {static_cast<double>(NC_FILL_UINT64)}}},
      {NC_FLOAT, {{T::real, 4}, {NC_FILL_FLOAT}}},
      {NC_DOUBLE, {{T::real, 8}, {NC_FILL_DOUBLE}}}};
  return types;
}

struct NetcdfVariable {
  int id = 0;
  nc_type type = NC_NAT;
  std::string name;
  ArrayShape shape;
  std::vector<std::string> dimensions;
};

class NetcdfHandle {
 public:
  // The library would take some relative names for addresses on a network.
  explicit NetcdfHandle(const std::string& path) : path_(path) {
    check(nc_open(std::filesystem::canonical(path).c_str(), NC_NOWRITE, &id_));
  }
  NetcdfHandle(const NetcdfHandle&) = delete;
  NetcdfHandle& operator=(const NetcdfHandle&) = delete;
  ~NetcdfHandle() { nc_close(id_); }

  operator int() const { return id_; }
  void check(int status) const {
    if (status != NC_NOERR) refuseAsDamaged(path_, nc_strerror(status));
  }

  std::pair<std::string, Index> dimension(int number) const {
    std::array<char, NC_MAX_NAME + 1> name{};
    size_t length = 0;
    check(nc_inq_dim(id_, number, name.data(), &length));
    return {name.data(), length};
  }

  NetcdfVariable variable(int number) const {
    NetcdfVariable found;
    std::array<char, NC_MAX_NAME + 1> name{};
    int axes = 0;
    check(nc_inq_var(id_, found.id = number, name.data(), &found.type, &axes, nullptr, nullptr));
    found.name = name.data();
    std::vector<int> dimensions(axes);
    check(nc_inq_vardimid(id_, number, dimensions.data()));
    for (const int each : dimensions)
      std::tie(found.dimensions.emplace_back(), found.shape.emplace_back()) = dimension(each);
    if (axes == 0) found.shape = {1};
    return found;
  }

  std::vector<double> numbers(int variable, const char* attribute) const {
    std::vector<double> values(lengthOf(variable, attribute));
    if (nc_get_att_double(id_, variable, attribute, values.data()) != NC_NOERR) values.clear();
    return values;
  }

  std::string text(int variable, const char* attribute) const {
    std::vector<char> letters(lengthOf(variable, attribute) + 1);
    nc_get_att_text(id_, variable, attribute, letters.data());
    return std::string(trimmed(letters.data()));
  }

 private:
  size_t lengthOf(int variable, const char* attribute) const {
    size_t length = 0;
    return nc_inq_attlen(id_, variable, attribute, &length) == NC_NOERR ? length : 0;
  }

  std::string path_;
  int id_ = -1;
};

class NetcdfArray : public StoredArray {
 public:
  NetcdfArray(std::shared_ptr<NetcdfHandle> file, const NetcdfVariable& variable)
      : file_(std::move(file)), id_(variable.id) {
    info.shape = variable.shape;
    info.axisNames = variable.dimensions;
    info.unit = file_->text(id_, "units");
    info.description = "NetCDF-3, " + netcdfTypes().at(variable.type).samples.name();
  }

  std::vector<double> read(const Box& box, SamplePart) override {
    const std::vector<size_t> first(box.first.begin(), box.first.end()),
        count(box.count.begin(), box.count.end());
    std::vector<double> values(box.size());
    file_->check(nc_get_vara_double(*file_, id_, first.data(), count.data(), values.data()));
    return values;
  }

 private:
  std::shared_ptr<NetcdfHandle> file_;
  int id_;
};

class NetcdfFile : public Container {
 public:
  explicit NetcdfFile(const std::string& path) {
    checkNetcdfLayout(path);
    file_ = std::make_shared<NetcdfHandle>(path);
    int count = 0;
    file_->check(nc_inq_nvars(*file_, &count));
    for (int id = 0; id < count; ++id) {
      const NetcdfVariable variable = file_->variable(id);
      if (netcdfTypes().count(variable.type) == 0 || !variables_.emplace(variable.name, variable).second)
        continue;
      entries.push_back({variable.name, variable.shape, netcdfTypes().at(variable.type).samples.name()});
    }
  }

  std::unique_ptr<StoredArray> open(const std::string& name) override {
    const NetcdfVariable& variable = variables_.at(name);
    return unpacked(
        std::make_unique<NetcdfArray>(file_, variable),
        [&](const char* attribute) { return file_->numbers(variable.id, attribute); },
        netcdfTypes().at(variable.type).fill);
  }

 private:
  std::shared_ptr<NetcdfHandle> file_;
  std::map<std::string, NetcdfVariable> variables_;
};

}  // namespace

std::unique_ptr<Container> openNetcdf3(const std::string& path) { return std::make_unique<NetcdfFile>(path); }

}  // namespace helmholtz
