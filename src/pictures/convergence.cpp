// Residuals against iterations.
#include <algorithm>
#include <cmath>

#include "pictures/frame.hpp"
#include "pictures/pictures.hpp"

namespace helmholtz {
namespace {

// Okabe and Ito's colours, which stay distinct for the colour-blind. They come round again dashed.
Pen seriesPen(size_t series) {
  static constexpr std::array<Colour, 7> colours{{{0, 0.45, 0.70},
                                                  {0.84, 0.37, 0},
                                                  {0, 0.62, 0.45},
                                                  {0.80, 0.47, 0.65},
                                                  {0.90, 0.62, 0},
                                                  {0.34, 0.71, 0.91},
                                                  {0, 0, 0}}};
  return {colours[series % colours.size()], 2.2, series >= colours.size()};
}

bool hasLogarithm(double residual) { return residual > 0 && std::isfinite(residual); }

PlotFrame convergenceFrame(const Rectangle& area, const std::vector<ResidualHistory>& histories,
                           double tolerance) {
  double least = tolerance > 0 ? std::min(tolerance, 0.1) : 0.1, most = 1, iterations = 1;
  for (const ResidualHistory& history : histories) {
    iterations = std::max<double>(iterations, sizeOf(history.residuals) - 1);
    for (const double residual : history.residuals) {
      if (!hasLogarithm(residual)) continue;
      least = std::min(least, residual);
      most = std::max(most, residual);
    }
  }
  return {area,
          {0, 1.02 * iterations, "Iteration", Scale::whole},
          {std::log10(least) - 0.4, std::log10(most) + 0.2, "Relative residual", Scale::powersOfTen}};
}

// Beside the plot, where it hides no curve.
void drawLegend(Canvas& canvas, const Rectangle& area, const std::vector<ResidualHistory>& histories) {
  const double pitch = std::min(26.0, area.height / std::max<Index>(sizeOf(histories), 1));
  for (size_t i = 0; i < histories.size(); ++i) {
    if (histories[i].label.empty()) continue;
    const Spot start{area.right() + 18, area.top + (i + 0.5) * pitch};
    canvas.stroke({{start, {start.x + 26, start.y}}}, seriesPen(i));
    canvas.write(histories[i].label, {start.x + 34, start.y}, {15, 0});
  }
}

}  // namespace

void drawConvergence(const std::string& path, const std::vector<ResidualHistory>& histories,
                     const std::string& title, double tolerance) {
  constexpr double height = 400;
  Canvas canvas(pageWidth, titleMargin + height + bottomMargin);
  double margin = 36;
  for (const ResidualHistory& history : histories)
    if (!history.label.empty())
      margin = std::clamp(canvas.widthOf(history.label, {15}) + 68, margin, pageWidth / 2);
  const Rectangle area{leftMargin, titleMargin, pageWidth - leftMargin - margin, height};
  const PlotFrame frame = convergenceFrame(area, histories, tolerance);
  frame.drawGrid(canvas);
  if (tolerance > 0) {
    const Spot start = frame.spotOf(0, std::log10(tolerance));
    canvas.stroke({{start, {area.right(), start.y}}}, {{0, 0, 0, 0.6}, 1, true}, area);
    canvas.write("tolerance", {start.x + 8, start.y - 10}, {13, 0});
  }
  for (size_t series = 0; series < histories.size(); ++series) {
    const std::vector<double>& residuals = histories[series].residuals;
    Polyline curve;
    for (Index i = 0; i < sizeOf(residuals); ++i)
      if (hasLogarithm(residuals[i])) curve.push_back(frame.spotOf(i, std::log10(residuals[i])));
    canvas.stroke({curve}, seriesPen(series), area);
  }
  frame.drawAxes(canvas);
  drawLegend(canvas, area, histories);
  drawTitle(canvas, title, area);
  canvas.save(path);
}

}  // namespace helmholtz
