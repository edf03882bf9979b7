// Receivers from a text table. docs/sources.md lists the columns.
#pragma once

#include "simulation/sources/source_table.hpp"

namespace helmholtz {

// What a table says of its receivers besides where they are. The default suits receivers without a table.
struct ReceiverRoles {
  std::vector<std::string> names;          // by receiver; empty if none has one
  std::vector<std::vector<Index>> byShot;  // those that record each shot; empty if all record all
  bool secondAxisIsZ = false;              // by its title, in 2D
};

struct ReceiverTable {
  std::vector<Position> positions;
  ReceiverRoles roles;
};

ReceiverTable readReceivers(const std::string& path, int dimensions, const std::vector<Shot>& shots,
                            double metresPerUnit = 1);

}  // namespace helmholtz
