#include "app/options/catalogue.hpp"

#include "support/errors.hpp"

namespace helmholtz {

namespace {

constexpr const char* helpIntroduction =
    R"(helmholtz solves  rho div(1/rho grad p) + k^2 p = -s  for the pressure p, in 1, 2 or 3 dimensions.
Time goes as exp(-i omega t). Units are SI, and a number may carry one: 0.5mm, 500kHz.
By default x, y and z are the array's first, second and third axis. X is a number, FILE or FILE:dataset.

Examples
  helmholtz -model aubry4 -output field.png
  mpiexec -n 2 helmholtz -speed vp.bin -shape 500,174 -spacing 20 -frequency 12 -ppw 4 \
      -source_point 5000,40 -output field.npy,field.png -report run.json
  helmholtz -masks cortical=head.mat:skull_mask,brain=head.mat:brain_mask -frequency 500kHz \
      -bowl_apex 0,0,0 -bowl_focus 64mm,0,0 -bowl_aperture 64mm -bowl_velocity 0.04 -output field.h5
  helmholtz -info model.sgy
)";

}  // namespace

const std::vector<OptionGroup>& optionCatalogue() {
  static const std::vector<OptionGroup> groups = {
      {"Medium",
       true,
       {{"-speed", "X", "Speed of sound, in m/s"},
        {"-speed_unit", "UNIT",
         "Of a speed file: m/s, km/s, ft/s, or slowness in s/m, s/km, us/ft, s2/m2, s2/km2"},
        {"-density", "X", "In kg/m3; default 1000"},
        {"-density_unit", "UNIT", "Unit of a density file: kg/m3 or g/cm3"},
        {"-attenuation", "X", "In dB/cm at the run's frequency; default 0"},
        {"-attenuation_power", "y", "Attenuation grows as frequency to this power"},
        {"-attenuation_frequency", "f", "Where a power law has the given attenuation; default 1MHz"},
        {"-quality", "X", "Q, in place of -attenuation: alpha = omega / (2 c Q)"},
        {"-masks", "NAME=FILE,...", "Materials by mask, in water; a later mask covers an earlier one"},
        {"-labels", "FILE", "Materials by whole-number label"},
        {"-materials", "TABLE", "The materials of -labels, or further names for -masks"},
        {"-ct", "FILE", "A scan in Hounsfield units"},
        {"-ct_mapping", "NAME|TABLE",
         "From those units to bone: pseudodiff (default), bric, or a calibration"},
        {"-ct_air", "air|water", "What air in the scan becomes; default air, and water with bric"},
        {"-ct_offset", "h", "What the scan holds for water, such as 1024; default 0"},
        {"-air_density", "rho", "Lighter samples are air, at zero pressure; default 20, 0 for none"},
        {"-min_speed", "c", "Raise slower samples to this speed"},
        {"-shape", "nx[,ny,nz]", "Samples by axis, where no file says"},
        {"-spacing", "d[,d,d]", "Between samples, by axis or one for all"},
        {"-origin", "x[,y,z]", "Position of the first sample; default the file's, or 0"},
        {"-frame", "array|file", "Positions count along the array's axes (default), or are the file's own"},
        {"-axis_order", "yx|zyx|...",
         "Which of x, y and z the array's axes are; results keep the array's order"},
        {"-crop", "x0,x1[,y0,y1...]", "Keep only this part of the model"},
        {"-extend", "", "Add water to reach any source or receiver; a scan's transducers always get it"}}},
      {"Built-in models",
       true,
       {{"-model", "NAME", "aubry1 to aubry6, disc or head, with its own source and frequency"},
        {"-transducer", "bowl|piston", "The source of aubry1 to aubry6; default bowl"},
        {"-omega", "w", "Angular frequency of disc and head; default 400pi"},
        {"-disc_contrast", "delta", "The disc's speed is 1 + delta; default 1"},
        {"-disc_edge", "eta", "Width of the disc's edge; default 0.00125"},
        {"-disc_damping", "a", "Damping in the disc model; default 20"}}},
      {"Solver's grid",
       true,
       {{"-frequency", "f[,f...]", "In Hz"},
        {"-ppw", "n", "Points per shortest wavelength; default 6, more for strong contrasts"},
        {"-native_grid", "", "Solve on the model's own grid, with its samples as they are"},
        {"-order", "2|4|6|8", "Of the differences; default 8"},
        {"-boundary", "KIND", "pml (default), sponge, free, rigid or periodic, on all faces"},
        {"-boundary_x", "KIND", "Both faces of an axis; also _y and _z"},
        {"-boundary_x_low", "KIND", "One face; also _y, _z and _high"},
        {"-layer_points", "n", "Least thickness of a layer; by default from 10 for pml, 40 for sponge"}}},
      {"Sources and receivers",
       true,
       {{"-source_point", "x[,y,z]", "A point source, anywhere in the model"},
        {"-source_amplitude", "a", "Its strength: s = a delta; default 1"},
        {"-bowl_apex", "x,y[,z]", "The deepest point of a focused bowl"},
        {"-bowl_focus", "x,y[,z]", "Its centre of curvature"},
        {"-bowl_aperture", "d", "Its diameter"},
        {"-bowl_hole", "d", "Diameter of its central hole; default 0"},
        {"-bowl_velocity", "v", "Its normal velocity, in m/s"},
        {"-piston_center", "x,y[,z]", "The centre of a flat piston"},
        {"-piston_normal", "x,y[,z]", "The way it faces"},
        {"-piston_aperture", "d", "Its diameter"},
        {"-piston_velocity", "v", "Its normal velocity, in m/s"},
        {"-plane_wave", "x[,y,z]", "An incident plane wave that travels this way"},
        {"-beam_focus", "x,y[,z]", "The focus of an incident Gaussian beam"},
        {"-beam_direction", "x,y[,z]", "The way it travels"},
        {"-beam_waist", "w", "Its radius at 1/e of the pressure"},
        {"-incident_amplitude", "p", "Of the plane wave or beam, in Pa; default 1"},
        {"-scattered", "", "Leave the incident wave, or the sources' direct field, out of the results"},
        {"-source_field", "FILE", "s itself, real or complex, with the model's shape"},
        {"-sources", "TABLE", "Many sources; a shot column makes a survey"},
        {"-sources_unit", "UNIT", "Of that table's lengths where it names none, such as mm; default m"},
        {"-receivers", "TABLE", "Positions at which to record the pressure"},
        {"-receivers_unit", "UNIT", "Likewise"},
        {"-focus_box", "x0,x1[,y0,y1...]",
         "Where to seek the peak; default the brain, behind bone, or everywhere"}}},
      {"Arrays: all rows of -sources at once",
       true,
       {{"-element_aperture", "d", "Diameter of a round element"},
        {"-element_width", "w", "Width of a rectangular one"},
        {"-element_height", "h", "Its height"},
        {"-element_focus", "x,y[,z]", "The point that all face, in the table's coordinates"},
        {"-element_normal", "x,y[,z]", "Or the way that they face"},
        {"-element_kind", "bowl|piston", "Whether round ones curve about their focus; default bowl"},
        {"-element_velocity", "v", "Their normal velocity, in m/s; default 1"},
        {"-array_origin", "x,y[,z]", "Where the table's zero lies in the model"},
        {"-array_focus", "x,y[,z]", "Or where the elements' focus does"},
        {"-array_direction", "x,y[,z]", "The way that the array faces there"},
        {"-array_side", "x,y[,z]", "Where the table's first axis across the beam points"}}},
      {"A measured plane as the source",
       true,
       {{"-source_plane", "FILE", "Complex pressure in Pa: an array, or a table of a scan"},
        {"-source_plane_phase", "FILE", "In radians, where that array holds amplitudes"},
        {"-source_plane_conjugate", "", "The file has time as exp(+i omega t)"},
        {"-source_plane_spacing", "d[,d]", "Between its samples, where it does not say"},
        {"-source_plane_center", "x,y[,z]", "Where its middle lies"},
        {"-source_plane_normal", "x,y[,z]", "The way that the wave leaves it"},
        {"-source_plane_side", "x,y[,z]", "Where its first axis points"}}},
      {"Time traces, in place of -frequency",
       true,
       {{"-duration", "T", "Record at the receivers from time 0 to T, in seconds"},
        {"-ricker", "f", "The sources' course in time: a Ricker wavelet of this peak frequency"},
        {"-wavelet", "FILE", "Or its samples, from time 0"},
        {"-time_step", "dt", "Between the samples of the wavelet and of the traces"},
        {"-band", "f0,f1", "Keep only these frequencies; default all that the wavelet holds"},
        {"-trace_output", "FILE[,FILE...]", "The traces: .sgy .segy .npy; default helmholtz_traces.npy"}}},
      {"Results",
       false,
       {{"-output", "FILE[,FILE...]", "The pressure: .npy .h5 .mat .nii .nii.gz .vti .vtk .png .pdf .svg"},
        {"-output_amplitude", "", "Store |p| in place of the complex pressure"},
        {"-phase_output", "FILE[,FILE...]", "The phase, in radians"},
        {"-intensity_output", "FILE[,FILE...]", "The intensity, in W/m2; also as a picture"},
        {"-heating_output", "FILE[,FILE...]", "The absorbed power per volume, in W/m3; likewise"},
        {"-picture", "KIND", "amplitude, log, real or overlay; default real for 1D and 2D point sources"},
        {"-setup_picture", "FILE", "The medium, sources and receivers, before the solve or with -info"},
        {"-receiver_output", "FILE[,FILE...]", "What the receivers recorded: .csv .tsv .txt .npy"},
        {"-convergence_picture", "FILE", "The residual by iteration"},
        {"-report", "FILE", "Convergence, grid, focus, times and memory, as JSON"}}},
      {"Running",
       false,
       {{"-groups", "n", "Split the ranks into n groups that share the shots and frequencies"},
        {"-threads", "n",
         "Threads of each rank; default OMP_NUM_THREADS, or the cores that no other rank has"},
        {"-memory_limit", "SIZE", "Memory per machine, such as 20GiB; default what is free"},
        {"-trust_units", "", "Accept speeds, spacings and frequencies that look like a slip of units"},
        {"-info", "[FILE]", "Describe the files and what the run would need, and stop"},
        {"-help", "", "Print this, and PETSc's options for the solver"},
        {"-version", "", "Print the version"}}}};
  return groups;
}

std::string helpText() {
  constexpr std::size_t meaningColumn = 36;
  std::string text = helpIntroduction;
  for (const OptionGroup& group : optionCatalogue()) {
    text += pseudodiff::joined("\n", group.title, "\n");
    for (const OptionEntry& entry : group.entries) {
      std::string usage = pseudodiff::joined("  ", entry.name, " ", entry.value, "  ");
      usage.resize(std::max(usage.size(), meaningColumn), ' ');
      text += usage + entry.meaning + "\n";
    }
  }
  return text +
         "\nExit status: 0 solved, 1 internal fault, 2 bad input, 3 not converged.\n"
         "PETSc's options work too, such as -ksp_rtol, -pc_type lu, -log_view and -options_file:\n";
}

std::vector<std::string> optionNames(bool onlyThoseShapingField) {
  std::vector<std::string> names = {"-ksp_rtol", "-ksp_atol"};
  for (const OptionGroup& group : optionCatalogue())
    for (const OptionEntry& entry : group.entries)
      if (group.shapesField || !onlyThoseShapingField) names.emplace_back(entry.name);
  for (const char* axis : {"x", "y", "z"})
    for (const char* side : {"", "_low", "_high"})
      names.push_back(pseudodiff::joined("-boundary_", axis, side));
  return names;
}

}  // namespace helmholtz
