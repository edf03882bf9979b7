#include "simulation/measurements/maps.hpp"

#include "formats/input_error.hpp"
#include "simulation/measurements/peak_search.hpp"

namespace helmholtz {

ModelField mapOf(MapKind kind, ModelField field, const MaterialMap& medium, double frequency) {
  auto value = field.pressure.begin();
  collectively(field.comm, [&] {
    medium.forEachPlane(field.planes, [&](Index, const MaterialPlane& plane) {
      for (const Material& material : plane) {
        const double factor = kind == MapKind::heating ? material.attenuation(frequency) : 0.5;
        *value = factor * squaredOf(*value) / (material.density * material.speed);
        ++value;
      }
    });
  });
  return field;
}

}  // namespace helmholtz
