// The PML of an operator whose entries cannot be read, from a few of its products.
#pragma once

#include "medium/medium.hpp"

namespace pseudodiff {

// Collective. Sets the stretch of each axis that ends in a layer, and what lies behind that.
void probeLayers(const FieldOperator& product, Medium& medium);

}  // namespace pseudodiff
