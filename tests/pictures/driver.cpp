// Draws made-up fields into the current folder, for the Python tests to look at.
#include <cmath>

#include "pictures/pictures.hpp"

using namespace helmholtz;

namespace {

// A beam along x with its focus at (90, 20, -10) mm, behind a plate from x = 30 to 36 mm.
constexpr std::array<double, 3> focus{0.09, 0.02, -0.01};
const std::array<PictureAxis, 3> volume{
    {{"x", 241, 0, 5e-4}, {"y", 141, -0.035, 5e-4}, {"z", 101, -0.025, 5e-4}}};

void addSample(Section& section, const std::array<double, 3>& at) {
  const double distance = std::hypot((at[0] - focus[0]) / 3, at[1] - focus[1], at[2] - focus[2]);
  section.field.push_back(std::polar(4.2e5 * std::exp(-std::pow(distance / 0.004, 2)), 2000 * at[0]));
  section.medium.push_back(at[0] > 0.03 && at[0] < 0.036 ? 2800 : 1500);
}

Section sectionThroughFocus(const std::vector<int>& axes) {
  Section section;
  Index samples = 1;
  for (const int axis : axes) samples *= section.axes.emplace_back(volume[axis]).size;
  for (Index i = 0; i < samples; ++i) {
    std::array<double, 3> at = focus;
    Index rest = i;
    for (auto axis = axes.rbegin(); axis != axes.rend(); rest /= volume[*axis++].size)
      at[*axis] = volume[*axis].origin + rest % volume[*axis].size * volume[*axis].spacing;
    addSample(section, at);
  }
  return section;
}

}  // namespace

int main() {
  const Section plane = sectionThroughFocus({0, 1});
  for (const char* name : {"amplitude.png", "amplitude.pdf", "amplitude.svg"})
    drawSection(name, plane, {"Beam"});
  drawSection("downwards.png", plane, {"Not UTF-8: \xe9", Shown::amplitude, "", true});
  drawSection("log.png", plane, {"Beam", Shown::logAmplitude});
  drawSection("real.png", plane, {"Beam", Shown::realPart});
  drawSection("curve.png", sectionThroughFocus({0}), {"Beam"});
  drawThreePlanes("planes.png", {plane, sectionThroughFocus({0, 2}), sectionThroughFocus({1, 2})}, focus,
                  {"Beam"});
  PictureStyle marked{"Beam"};
  marked.marks = {{{{0.01, -0.02, 0}}}, {{0.1, 0, 0.015}}};
  drawThreePlanes("marks.png", {plane, sectionThroughFocus({0, 2}), sectionThroughFocus({1, 2})}, focus,
                  marked);
  drawSection("overlay.png", plane, {"Beam", Shown::overlay});
  drawSection("zero.png", {{{"x", 1}, {"y", 2}}, {0.0, NAN}, {}}, {});
  drawConvergence("convergence.png",
                  {{"fast", {1, 1e-2, 1e-4, 1e-6}}, {"slow", {1, 0.5, 0.2, 0.1, 0.05, 0.02, 0.01}}},
                  "Convergence", 1e-6);
  drawConvergence("no_history.png", {{"", {0.0}}}, "");
}
