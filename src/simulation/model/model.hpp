// What the user asks to solve in: files, numbers or a built-in model. Nothing here communicates.
#pragma once

#include "simulation/model/sheared_grid.hpp"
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

// The samples of a scan that had to be set upright or extended.
struct OwnSamples {
  ShearedGrid places;
  MaterialMap medium;
};

struct Model {
  // On the model's grid, where the field is measured and drawn. It is written there too, unless there is
  // `own`.
  MaterialMap medium;
  // The same medium as the resampling takes it. A built-in model has cells here that end on its interfaces,
  // and an axis along which nothing changes has a single cell.
  MaterialMap cells;
  std::optional<OwnSamples> own;
  std::vector<ModelFile> files;
  std::optional<ScanPlacement> placement;
  // A scan lies in water, which extends it where a transducer needs room.
  Material water;
  bool isScan = false, isExtended = false;
  bool passesOverFrame = false;  // The files have coordinates of their own, and the user's differ.
  bool speedHasNoUnit = false;   // It is the first file's, and is taken as m/s.
  std::vector<std::string> notes;
  std::vector<std::string> materialNames;  // empty for a medium that is given by its properties
  std::string ctMapping;                   // in words, if the medium is a CT
  bool hasSpacing = true;                  // -info goes on without
  double airDensity = 20;                  // Lighter samples are air, at zero pressure.
  // The user vouches for what looks like a slip.
  bool unitsAreMeant = false, slowSamplesAreMeant = false, ctOffsetIsMeant = false;

  // What a built-in model brings.
  std::string name;
  std::optional<double> frequency;
  std::optional<Source> source;
  std::optional<double> focusFromX;
  std::optional<PaperModel> paper;

  const ModelGrid& grid() const { return medium.grid(); }
  // Where results are given.
  ShearedGrid samples() const { return own ? own->places : ShearedGrid{grid()}; }
};

}  // namespace helmholtz
