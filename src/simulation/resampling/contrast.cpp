#include "simulation/resampling/contrast.hpp"

#include <deque>

#include "formats/input_error.hpp"
#include "simulation/common/wording.hpp"

namespace helmholtz {

namespace {

// Band-limiting a jump leaves ripples in proportion to its larger side, which swamp the smaller. These laws
// are fitted to the slabs of docs/accuracy.md: the usual points serve up to these ratios of rho c^2 and of
// rho.
constexpr double easyStiffnessRatio = 9, gainPerLogStiffness = 0.65;
constexpr double easyDensityRatio = 2.2, densityPower = 2.0 / 3;
// In 3D, this already costs 37 times the usual memory.
constexpr double mostPointsForContrast = 20;
// A jump may be smeared over this many samples.
constexpr Index jumpWidth = 3;

double stiffnessOf(const Material& material) { return material.density * material.speed * material.speed; }

// Over the usual number of points, in the slower of the two materials.
double refinementFor(double stiffnessRatio, double densityRatio) {
  if (stiffnessRatio <= easyStiffnessRatio && densityRatio <= easyDensityRatio) return 1;
  return std::max(1 + gainPerLogStiffness * std::log(stiffnessRatio / easyStiffnessRatio),
                  std::pow(densityRatio / easyDensityRatio, densityPower));
}

class JumpSearch {
 public:
  JumpSearch(const ModelGrid& grid, const ModelCensus& census) : grid_(grid), census_(census) {}

  double refinement() const { return refinement_; }

  void push(const MaterialPlane& plane) {
    const Index columns = grid_.size[2];
    for (Index i = 0; i < sizeOf(plane); ++i)
      for (const Index lag : {Index{1}, jumpWidth}) {
        if (lag <= sizeOf(earlier_)) compare(plane[i], earlier_[lag - 1][i]);
        if (i >= lag * columns) compare(plane[i], plane[i - lag * columns]);
        if (i % columns >= lag) compare(plane[i], plane[i - lag]);
      }
    earlier_.push_front(plane);
    if (sizeOf(earlier_) > jumpWidth) earlier_.pop_back();
  }

 private:
  void compare(const Material& a, const Material& b) {
    if ((a.speed == b.speed && a.density == b.density) || census_.isAir(a) || census_.isAir(b)) return;
    const auto within = [](double x, double y, double most) { return x <= most * y && y <= most * x; };
    if (within(stiffnessOf(a), stiffnessOf(b), easyStiffnessRatio) &&
        within(a.density, b.density, easyDensityRatio))
      return;
    const auto ratio = [](double x, double y) { return std::max(x, y) / std::min(x, y); };
    const double own = refinementFor(ratio(stiffnessOf(a), stiffnessOf(b)), ratio(a.density, b.density));
    refinement_ = std::max(refinement_, own * census_.speed.least / std::min(a.speed, b.speed));
  }

  const ModelGrid& grid_;
  const ModelCensus& census_;
  std::deque<MaterialPlane> earlier_;
  double refinement_ = 1;
};

}  // namespace

double pointsForContrast(MPI_Comm comm, const MaterialMap& medium, const ModelCensus& census) {
  const double densityRatio = census.density.most / census.density.least;
  const double speedRatio = census.speed.most / census.speed.least;
  if (refinementFor(densityRatio * speedRatio * speedRatio, densityRatio) <= 1)
    return usualPointsPerWavelength;
  JumpSearch search(medium.grid(), census);
  Range planes = shareOf(medium.grid().size[0], comm);
  planes.first = std::max<Index>(planes.first - jumpWidth, 0);
  collectively(comm, [&] {
    medium.forEachPlane(planes, [&](Index, const MaterialPlane& plane) { search.push(plane); });
  });
  const double points = usualPointsPerWavelength * pseudodiff::reduced(comm, MPI_MAX, search.refinement());
  return std::min(std::round(2 * points) / 2, mostPointsForContrast);
}

std::string contrastShortfall(double needed, double given) {
  return joined("The medium's jumps need ", rounded(needed),
                " points per wavelength for an error of about 2%, and the grid has ", rounded(given),
                ". Waves that cross them may be far off.");
}

}  // namespace helmholtz
