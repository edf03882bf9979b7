// MATLAB v6 and v7 through matio. v7.3 is HDF5.
#include <matio.h>

#include <map>

#include "formats/input_error.hpp"
#include "formats/readers/matlab_elements.hpp"
#include "formats/readers/readers.hpp"

namespace helmholtz {
namespace {

// matio converts the samples to their variable's class, in this machine's byte order.
std::optional<SampleType> matlabType(const matvar_t& variable) {
  const matio_classes kind = variable.class_type;
  if (kind < MAT_C_DOUBLE || kind > MAT_C_UINT64) return {};
  const int bytes = static_cast<int>(Mat_SizeOfClass(kind));
  if (kind == MAT_C_DOUBLE || kind == MAT_C_SINGLE) return SampleType{SampleType::real, bytes};
  // From int8 on, signed and unsigned classes alternate.
  return SampleType{(kind - MAT_C_INT8) % 2 == 0 ? SampleType::integer : SampleType::natural, bytes};
}

struct MatlabVariable {
  std::shared_ptr<matvar_t> header;
  SampleType type;

  ArrayShape shape() const { return {header->dims, header->dims + header->rank}; }
  std::string typeName() const {
    return header->isLogical != 0 ? "logical" : (header->isComplex != 0 ? "complex " : "") + type.name();
  }
};

// The variable with its axes reversed, which puts it in C order.
class MatlabArray : public StoredArray {
 public:
  MatlabArray(std::string name, std::shared_ptr<mat_t> file, MatlabVariable variable)
      : name_(std::move(name)), file_(std::move(file)), variable_(std::move(variable)) {
    info.shape = backwards(variable_.shape());
    info.complex = variable_.header->isComplex != 0;
    info.description = "MATLAB, " + variable_.typeName();
  }

  std::vector<double> read(const Box& box, SamplePart part) override {
    // matio reads compressed slabs of more than three axes wrongly, so it is shown only the long ones.
    std::vector<size_t> lengths;
    std::vector<int> first, count;
    for (const int axis : backwards(longAxes(info.shape))) {
      lengths.push_back(info.shape[axis]);
      first.push_back(static_cast<int>(box.first[axis]));
      count.push_back(static_cast<int>(box.count[axis]));
    }
    matvar_t header = *variable_.header;
    header.rank = std::max(static_cast<int>(lengths.size()), 2);
    lengths.resize(header.rank, 1);
    first.resize(header.rank, 0);
    count.resize(header.rank, 1);
    header.dims = lengths.data();
    std::vector<int> stride(header.rank, 1);
    std::vector<char> real(box.size() * variable_.type.bytes), imaginary(info.complex ? real.size() : 0);
    mat_complex_split_t parts{real.data(), imaginary.data()};
    void* target = info.complex ? static_cast<void*>(&parts) : real.data();
    if (Mat_VarReadData(file_.get(), &header, target, first.data(), stride.data(), count.data()) != 0)
      refuse("Cannot read ", name_, ". Save it again, with -v7.3.");
    std::vector<double> values(box.size());
    const std::vector<char>& stored = part == SamplePart::real ? real : imaginary;
    variable_.type.decode(stored.data(), box.size(), SamplePart::real, values.data());
    return values;
  }

 private:
  std::string name_;
  std::shared_ptr<mat_t> file_;
  MatlabVariable variable_;
};

class MatlabFile : public Container {
 public:
  explicit MatlabFile(const std::string& path) : path_(path) {
    Mat_LogInitFunc("", [](int, char*) {});
    file_.reset(Mat_Open(path.c_str(), MAT_ACC_RDONLY), Mat_Close);
    if (!file_) refuseAsDamaged(path, "its header is not MATLAB's");
    while (matvar_t* next = Mat_VarReadNextInfo(file_.get())) {
      const std::shared_ptr<matvar_t> variable(next, Mat_VarFree);
      if (next->name != nullptr && next->name[0] != '\0') add(next->name, variable);
    }
  }

  std::unique_ptr<StoredArray> open(const std::string& name) override {
    return withAxesReversed(std::make_unique<MatlabArray>(path_ + ':' + name, file_, variables_.at(name)));
  }

 private:
  void add(const std::string& name, const std::shared_ptr<matvar_t>& header) {
    if (header->dims == nullptr || header->rank < 2) return;
    const ArrayShape shape(header->dims, header->dims + header->rank);
    if (std::count(shape.begin(), shape.end(), 0) != 0) return;
    if (const std::optional<SampleType> type = matlabType(*header)) {
      const auto [place, isNew] = variables_.insert({name, {header, *type}});
      if (isNew) entries.push_back({name, shape, place->second.typeName()});
    } else if (header->class_type == MAT_C_STRUCT && header->data != nullptr && longAxes(shape).empty()) {
      for (unsigned i = 0; i < Mat_VarGetNumberOfFields(header.get()); ++i) {
        matvar_t* field = Mat_VarGetStructFieldByIndex(header.get(), i, 0);
        if (field != nullptr && field->name != nullptr) add(name + '.' + field->name, {header, field});
      }
    }
  }

  std::string path_;
  std::shared_ptr<mat_t> file_;
  std::map<std::string, MatlabVariable> variables_;
};

}  // namespace

std::unique_ptr<Container> openMatlab(const std::string& path) {
  constexpr size_t versionOffset = 124;
  const std::string head = openBytes(path)->head(versionOffset + 4);
  const std::string mark = head.substr(std::min(versionOffset, head.size()));
  using namespace std::string_literals;
  if (mark == "\0\2IM"s || mark == "\2\0MI"s) return openHdf5(path);
  if (mark != "\0\1IM"s && mark != "\1\0MI"s)
    refuse(path, " is truncated, or is not in MATLAB's format v6, v7 or v7.3. Save it with -v7.");
  checkMatlabElements(path, mark[2] == 'M');
  return std::make_unique<MatlabFile>(path);
}

}  // namespace helmholtz
