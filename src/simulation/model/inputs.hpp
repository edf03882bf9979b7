// The ways to describe a model, and the model of each. Nothing here communicates.
#pragma once

#include "simulation/common/wording.hpp"
#include "simulation/model/hounsfield.hpp"
#include "simulation/model/model.hpp"

namespace helmholtz {

// What overrides a model's own grid. Each may be empty, and a single length serves all axes.
struct GridInputs {
  ArrayShape shape;
  std::vector<double> spacing, origin;
  // These three are for a medium from files or numbers.
  bool inFileFrame = false;
  std::string axisOrder = {};     // such as "zyx"
  std::vector<double> crop = {};  // a low and a high end by coordinate, from x on

  // Axes of one sample are dropped, as they are from files.
  void applyTo(ModelGrid& grid) const;
  // `values` has one coordinate per axis, with or without those that are dropped. `name` begins a refusal.
  Position position(const std::string& name, std::vector<double> values, int dimensions) const;
};

// One number, or the values of a file.
struct PropertyInput {
  double number = 0;
  std::string file;
  std::optional<std::string> unit;  // in place of the file's own
};

struct MaskInput {
  std::string material, file;
};

enum class MediumKind { properties, masks, labels, ct };

struct MediumInputs {
  MediumKind kind = MediumKind::properties;
  PropertyInput speed{Material().speed, {}, {}};
  // By default those that the speed's file holds as a whole medium, or else of water.
  std::optional<PropertyInput> density, attenuation;
  std::optional<PropertyInput> quality;  // in place of the attenuation
  std::vector<MaskInput> masks;
  std::string scan;                      // the file of labels or of Hounsfield units
  std::optional<std::string> materials;  // a table, for masks and labels
  bool airIsWater = false;               // in a CT
  std::optional<double> ctOffset;        // what a CT holds for water
  std::string ctMapping = ownCtMapping;  // a name or a table
  AttenuationLaw law;
  GridInputs grid;
};

Model modelOf(const MediumInputs& inputs, const Warn& warn);

// Benchmarks 1 to 6 of Aubry et al., JASA 152 (2022).
struct BenchmarkInputs {
  int number = 1;
  bool piston = false;
  std::optional<std::string> materials;
  AttenuationLaw law;
  GridInputs grid;
};

Model benchmarkModel(const BenchmarkInputs& inputs);

// The paper's two examples. A head without `labels` is the drawn phantom, and `shape` is for a raw file.
Model discModel(const PaperGrid& grid, const PaperDisc& disc);
Model headModel(const PaperGrid& grid, const std::optional<std::string>& labels, const ArrayShape& shape);

}  // namespace helmholtz
