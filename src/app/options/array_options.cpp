// Transducers that come in files: a maker's table of elements, or a measured plane.
#include "app/options/readers.hpp"
#include "formats/input_error.hpp"
#include "formats/text/units.hpp"
#include "simulation/sources/pressure_plane.hpp"

namespace helmholtz {

namespace {

ElementDefaults elementOptions(const Options& options, int dimensions) {
  constexpr std::array kinds{SourceKind::bowl, SourceKind::piston};
  ElementDefaults elements;
  if (const auto kind = options.choice("-element_kind", {"bowl", "piston"})) elements.kind = kinds[*kind];
  elements.aperture = options.positive("-element_aperture", "m");
  elements.width = options.positive("-element_width", "m");
  elements.height = options.positive("-element_height", "m");
  elements.velocity = options.number("-element_velocity", "m/s");
  elements.focus = positionOption(options, "-element_focus", dimensions);
  elements.normal = positionOption(options, "-element_normal", dimensions);
  if (elements.aperture)
    options.refuseAnyOf({"-element_width", "-element_height"},
                        "and -element_aperture both size the elements. Keep one.");
  return elements;
}

}  // namespace

std::optional<double> lengthUnitOption(const Options& options, const std::string& name) {
  const auto unit = options.text(name);
  if (!unit) return {};
  const auto metres = unitFactor(*unit, "m");
  if (!metres) refuse(name, " ", *unit, " is no unit of length. Use m, km, cm, mm, um or ft.");
  return metres;
}

std::vector<Shot> readSourceTable(const Options& options, int dimensions) {
  const auto table = options.text("-sources");
  if (!table) {
    options.refuseAnyOf({"-element_kind", "-element_aperture", "-element_width", "-element_height",
                         "-element_velocity", "-element_focus", "-element_normal", "-array_origin",
                         "-array_focus", "-array_direction", "-array_side"},
                        "goes with -sources, a table of elements.");
    return std::vector<Shot>(1);
  }
  const auto position = [&](const char* name) { return positionOption(options, name, dimensions); };
  return readShots(*table, dimensions,
                   {lengthUnitOption(options, "-sources_unit"),
                    elementOptions(options, dimensions),
                    {position("-array_origin"), position("-array_focus"), position("-array_direction"),
                     position("-array_side")}});
}

std::optional<Source> readSourcePlane(const Options& options, int dimensions) {
  const auto file = options.text("-source_plane");
  if (!file) {
    options.refuseAnyOf({"-source_plane_center", "-source_plane_normal", "-source_plane_side",
                         "-source_plane_spacing", "-source_plane_phase", "-source_plane_conjugate"},
                        "goes with -source_plane.");
    return {};
  }
  if (options.numbers("-frequency", "Hz").size() > 1)
    refuse("-source_plane was measured at one frequency. Give that -frequency alone.");
  const auto centre = positionOption(options, "-source_plane_center", dimensions),
             normal = positionOption(options, "-source_plane_normal", dimensions);
  if (!centre || !normal)
    refuse("-source_plane needs its place. Give -source_plane_center and -source_plane_normal.");
  return readPressurePlane(
      {*file, options.text("-source_plane_phase"), options.numbers("-source_plane_spacing", "m"),
       lengthUnitOption(options, "-sources_unit").value_or(1), options.flag("-source_plane_conjugate"),
       *centre, *normal, positionOption(options, "-source_plane_side", dimensions)},
      dimensions);
}

}  // namespace helmholtz
