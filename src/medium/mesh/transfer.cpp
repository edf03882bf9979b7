#include "medium/mesh/transfer.hpp"

namespace pseudodiff {

namespace {

constexpr Index taps = 4;
using Taps = std::array<double, taps>;

Taps tapsAt(TransferKernel kernel, double t) {
  const double u = 1 - t;
  if (kernel == TransferKernel::spline)
    return {u * u * u / 6, 2.0 / 3 - t * t * (1 - t / 2), 2.0 / 3 - u * u * (1 - u / 2), t * t * t / 6};
  return {-t * u * (1 + u) / 6, (1 + t) * u * (1 + u) / 2, (1 + t) * t * (1 + u) / 2, -(1 + t) * t * u / 6};
}

}  // namespace

Transfer::Transfer(const AuxiliaryGrid& grid, const RowPoints& points, const MeshRows& mesh)
    : rows_(sizeOf(mesh.rows)),
      slabSize_(grid.slabs.localSize()),
      tapsAlongY_(points.dimension() == 3 ? taps : 1) {
  Shape low{}, high{};
  std::vector<Shape> firsts;
  for (Index row = 0; row < rows_; ++row) {
    if (mesh.rows[row].kind == RowKind::held) continue;
    Site& site = sites_.emplace_back(Site{row, 0, {}});
    Shape& first = firsts.emplace_back();
    for (const int axis : points.axes()) {
      const double place = (points[row][axis] - grid.corner[axis]) / grid.spacing[axis] - 0.5;
      site.fraction[axis] = place - std::floor(place);
      first[axis] = std::lround(std::floor(place)) - 1;
      low[axis] = firsts.size() == 1 ? first[axis] : std::min(low[axis], first[axis]);
      high[axis] = firsts.size() == 1 ? first[axis] : std::max(high[axis], first[axis]);
    }
  }
  boxShape_ = {high[0] - low[0] + taps, high[1] - low[1] + tapsAlongY_, high[2] - low[2] + taps};
  box_.resize(boxShape_[0] * boxShape_[1] * boxShape_[2]);
  for (Index i = 0; i < sizeOf(sites_); ++i)
    sites_[i].first = firsts[i][0] - low[0] +
                      boxShape_[0] * (firsts[i][1] - low[1] + boxShape_[1] * (firsts[i][2] - low[2]));
  std::stable_sort(sites_.begin(), sites_.end(),
                   [](const Site& a, const Site& b) { return a.first < b.first; });
  connect(grid, low);
}

template <class Visit>
void Transfer::forEachLine(TransferKernel kernel, const Site& site, Visit&& visit) const {
  const Taps alongX = tapsAt(kernel, site.fraction[0]), alongZ = tapsAt(kernel, site.fraction[2]);
  const Taps alongY = tapsAlongY_ == 1 ? Taps{1} : tapsAt(kernel, site.fraction[1]);
  for (Index z = 0; z < taps; ++z)
    for (Index y = 0; y < tapsAlongY_; ++y)
      visit(site.first + boxShape_[0] * (y + boxShape_[1] * z), alongY[y] * alongZ[z], alongX);
}

void Transfer::connect(const AuxiliaryGrid& grid, const Shape& low) {
  std::vector<char> touched(box_.size());
  for (const Site& site : sites_)
    forEachLine(TransferKernel::spline, site,
                [&](Index start, double, const Taps&) { std::fill_n(&touched[start], taps, 1); });

  const Slabs& slabs = grid.slabs;
  std::vector<PetscInt> leaves;
  std::vector<PetscSFNode> roots;
  for (Index leaf = 0; leaf < sizeOf(box_); ++leaf) {
    if (touched[leaf] == 0) continue;
    Shape point{leaf % boxShape_[0], leaf / boxShape_[0] % boxShape_[1], leaf / boxShape_[0] / boxShape_[1]};
    bool negated = false;
    for (int index = 0; index < 3; ++index) {
      const MediumAxis& axis = grid.axes[index];
      const Index i = point[index] + low[index];
      point[index] = i < 0 ? -1 - i : i >= axis.count ? 2 * axis.count - 1 - i : i;
      if (point[index] != i && (i < 0 ? axis.low : axis.high) == End::dirichlet) negated = !negated;
    }
    if (negated) negated_.push_back(leaf);
    const int owner = slabs.ownerOf(point[2]);
    const Index root =
        point[0] + slabs.shape()[0] * (point[1] + slabs.shape()[1] * (point[2] - slabs.starts()[owner]));
    leaves.push_back(static_cast<PetscInt>(leaf));
    roots.push_back({owner, static_cast<PetscInt>(root)});
  }
  check(PetscSFCreate(slabs.comm(), forest_.out()));
  check(PetscSFSetGraph(forest_, static_cast<PetscInt>(slabSize_), static_cast<PetscInt>(leaves.size()),
                        leaves.data(), PETSC_COPY_VALUES, roots.data(), PETSC_COPY_VALUES));
}

void Transfer::mirror(TransferKernel kernel) {
  if (kernel != TransferKernel::cubic) return;
  for (const Index point : negated_) box_[point] = -box_[point];
}

void Transfer::interpolate(TransferKernel kernel, const Complex* slab, Complex* rows) {
  check(PetscSFBcastBegin(forest_, MPIU_COMPLEX, slab, box_.data(), MPI_REPLACE));
  check(PetscSFBcastEnd(forest_, MPIU_COMPLEX, slab, box_.data(), MPI_REPLACE));
  mirror(kernel);
  std::fill_n(rows, rows_, 0);
  for (const Site& site : sites_) {
    Complex sum = 0;
    forEachLine(kernel, site, [&](Index start, double weight, const Taps& w) {
      const Complex* line = &box_[start];
      sum += weight * (w[0] * line[0] + w[1] * line[1] + w[2] * line[2] + w[3] * line[3]);
    });
    rows[site.row] = sum;
  }
}

void Transfer::spread(TransferKernel kernel, const Complex* rows, Complex* slab) {
  std::fill(box_.begin(), box_.end(), 0);
  for (const Site& site : sites_) {
    const Complex value = rows[site.row];
    if (value == 0.0) continue;
    forEachLine(kernel, site, [&](Index start, double weight, const Taps& w) {
      Complex* line = &box_[start];
      const Complex share = weight * value;
      line[0] += w[0] * share, line[1] += w[1] * share, line[2] += w[2] * share, line[3] += w[3] * share;
    });
  }
  mirror(kernel);
  std::fill_n(slab, slabSize_, 0);
  check(PetscSFReduceBegin(forest_, MPIU_COMPLEX, box_.data(), slab, MPI_SUM));
  check(PetscSFReduceEnd(forest_, MPIU_COMPLEX, box_.data(), slab, MPI_SUM));
}

}  // namespace pseudodiff
