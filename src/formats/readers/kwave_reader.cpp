// The medium in an input file of k-Wave's compiled solvers: an HDF5 file whose arrays are (z, y, x).
#include <cmath>

#include "formats/input_error.hpp"
#include "formats/readers/named_axes.hpp"
#include "formats/readers/readers.hpp"

namespace helmholtz {
namespace {

class UniformArray : public StoredArray {
 public:
  UniformArray(const ArrayShape& shape, double value) : value_(value) { info.shape = shape; }
  std::vector<double> read(const Box& box, SamplePart) override {
    return std::vector<double>(box.size(), value_);
  }

 private:
  double value_;
};

bool hasEntry(const Container& container, const std::string& name) {
  return std::any_of(container.entries.begin(), container.entries.end(),
                     [&](const DatasetEntry& entry) { return entry.name == name; });
}

std::optional<double> kwaveScalar(Container& container, const std::string& name) {
  if (!hasEntry(container, name)) return {};
  const auto array = container.open(name);
  if (samplesIn(array->info.shape) != 1) return {};
  return array->read(Box::whole(array->info.shape), SamplePart::real)[0];
}

void addRestOfMedium(Container& container, const std::string& path, ArrayInfo& info) {
  info.description += ", array c0";
  if (hasEntry(container, "rho0")) info.densityName = path + ":rho0";
  if (hasEntry(container, "alpha_coeff") && kwaveScalar(container, "absorbing_flag") != 0.0)
    info.attenuationName = path + ":alpha_coeff";
  info.notes.emplace_back(
      "only k-Wave's medium and spacing are read, without its sources, nonlinearity and dispersion");
}

}  // namespace

std::unique_ptr<StoredArray> openKwaveMedium(Container& container, const ArrayName& name) {
  const std::string dataset =
      name.dataset.empty() ? "c0" : name.dataset.substr(startsWith(name.dataset, "/") ? 1 : 0);
  if (dataset != "c0" && dataset != "rho0" && dataset != "alpha_coeff") return nullptr;
  if (!hasEntry(container, dataset) || !kwaveScalar(container, "Nx") || !kwaveScalar(container, "dx"))
    return nullptr;
  ArrayShape shape;
  std::vector<NamedAxis> axes;
  for (const std::string axis : {"z", "y", "x"}) {
    const double length = kwaveScalar(container, "N" + axis).value_or(1);
    const double step = intendedValue(static_cast<float>(kwaveScalar(container, "d" + axis).value_or(0)));
    if (!(length >= 1 && length < 1e15)) refuseAsDamaged(name.path, joined('N', axis, " is ", length));
    shape.push_back(std::llround(length));
    // k-Wave's coordinates are zero in the middle of its grid.
    if (shape.back() > 1) axes.push_back({axis, "m", -std::floor(length / 2) * step, step});
  }
  const std::optional<double> uniform = kwaveScalar(container, dataset);
  auto array = uniform ? std::make_unique<UniformArray>(shape, *uniform) : container.open(dataset);
  ArrayInfo& info = array->info;
  const auto withoutOnes = [](ArrayShape lengths) {
    lengths.erase(std::remove(lengths.begin(), lengths.end(), 1), lengths.end());
    return lengths;
  };
  if (withoutOnes(info.shape) != withoutOnes(shape)) return nullptr;
  adoptAxes(axes, info);
  info.origin.clear();
  info.description = "k-Wave input";
  if (dataset == "alpha_coeff") info.attenuationPower = kwaveScalar(container, "alpha_power");
  if (name.dataset.empty()) addRestOfMedium(container, name.path, info);
  if (kwaveScalar(container, "axisymmetric_flag").value_or(0) != 0)
    info.warnings.push_back(name.path +
                            " is axisymmetric, but is solved as a plane. Revolve it into a 3D model.");
  return array;
}

}  // namespace helmholtz
