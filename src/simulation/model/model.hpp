// What the user asks to solve in: files, numbers or a built-in model. Nothing here communicates.
#pragma once

#include "simulation/model/material_map.hpp"
#include "simulation/paper/examples.hpp"
#include "simulation/sources/source.hpp"

namespace helmholtz {

// One of the paper's examples, which bring their own equation and right-hand side.
struct PaperModel {
  double omega = 0;
  std::function<PaperSample(const Position&)> at;
  std::function<Complex(const Position&)> incident;  // may be empty
  int nodes = 0, layerNodes = 0;
};

struct ModelFile {
  std::string option, name;
  std::shared_ptr<ArrayFile> array;
};

struct Model {
  // On the model's own grid, where results are given.
  MaterialMap medium;
  // The same medium as the resampling takes it. A built-in model has cells here that end on its interfaces,
  // and an axis along which nothing changes has a single cell.
  MaterialMap cells;
  std::vector<ModelFile> files;
  std::optional<ScanPlacement> placement;
  std::vector<std::string> notes;
  bool hasSpacing = true;  // -info goes on without
  double airDensity = 20;  // Lighter samples are air, at zero pressure.
  // The user vouches for what looks like a slip.
  bool unitsAreMeant = false, slowSamplesAreMeant = false;

  // What a built-in model brings.
  std::string name;
  std::optional<double> frequency;
  std::optional<Source> source;
  std::optional<double> focusFromX;
  std::optional<PaperModel> paper;

  const ModelGrid& grid() const { return medium.grid(); }
};

}  // namespace helmholtz
