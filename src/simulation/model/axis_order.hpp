// Which of x, y and z a file's axes are.
#pragma once

#include "simulation/model/inputs.hpp"

namespace helmholtz {

// By axis, its coordinate.
using AxisOrder = std::array<int, 3>;
inline constexpr AxisOrder arrayOrder{0, 1, 2};

// Counts distinct coordinates from 0, so that the x and z of a section become x and y.
AxisOrder rankedOrder(const std::vector<int>& coordinates);
// From letters such as "zyx".
AxisOrder axisOrderOf(const std::string& letters, int dimensions);
// As the files' names of their axes have it.
std::optional<AxisOrder> namedOrder(const Model& model);

// For a model that is taken in the order of its array.
void warnIfOnItsSide(const Model& model, const ModelGrid& grid, const Warn& warn);

}  // namespace helmholtz
