#include "plugin/idr/recurrence.hpp"

#include <petsc/private/kspimpl.h>

#include <list>

#include "operator/vector_kernels.hpp"
#include "support/handles.hpp"

namespace pseudodiff::idr {

namespace {

// The step of least residual is tiny where the residual and its image are nearly orthogonal, and the next
// cycle then loses its digits. Sleijpen and van der Vorst lengthen it as if their cosine were this.
constexpr double leastCosine = 0.7;
// A pivot this far below the products that it is the difference of holds only rounding.
constexpr double leastPivot = 1e-14;

using Term = ScaledValues<PetscScalar>;

void combine(PetscScalar* out, const std::vector<Term>& terms, Index first, Index count) {
  combineValues(out, terms.data(), sizeOf(terms), first, count);
}

// The arrays of the vectors in one pass over memory.
class OpenVectors {
 public:
  const PetscScalar* read(Vec vector) { return read_.emplace_back(vector).data(); }
  PetscScalar* write(Vec vector) { return written_.emplace_back(vector).data(); }
  Index size() const { return written_.front().size(); }

  // Appends sign factors[i] vectors[i], for i from `first` to `end`.
  std::vector<Term> with(std::vector<Term> terms, double sign, const std::vector<PetscScalar>& factors,
                         const Vec* vectors, int first, int end) {
    for (int i = first; i < end; ++i) terms.push_back({sign * factors[i], read(vectors[i])});
    return terms;
  }

 private:
  std::list<ReadEntries> read_;
  std::list<WriteEntries> written_;
};

DM gridOfUnknowns(KSP ksp) {
  Mat matrix = nullptr;
  DM dm = nullptr;
  check(KSPGetOperators(ksp, &matrix, nullptr));
  check(MatGetDM(matrix, &dm));
  return dm != nullptr ? dm : ksp->dm;
}

}  // namespace

Recurrence::Recurrence(KSP ksp, int s)
    : ksp_(ksp),
      s_(s),
      x_(ksp->vec_sol),
      r_(ksp->work[0]),
      scratch_(ksp->work[1]),
      image_(ksp->work[2]),
      u_(ksp->work + 3),
      g_(u_ + s),
      shadow_(r_, gridOfUnknowns(ksp), s) {}

Vec Recurrence::direction(Vec in) {
  if (ksp_->pc_side == PC_LEFT) return in;
  check(KSP_PCApply(ksp_, in, scratch_));
  return scratch_;
}

void Recurrence::applySystem(Vec in, Vec out) {
  Mat matrix = nullptr;
  check(KSPGetOperators(ksp_, &matrix, nullptr));
  const bool left = ksp_->pc_side == PC_LEFT;
  check(KSP_MatMult(ksp_, matrix, in, left ? scratch_ : out));
  if (left) check(KSP_PCApply(ksp_, scratch_, out));
}

void Recurrence::start(bool solutionIsZero) {
  Vec plain = ksp_->pc_side == PC_LEFT ? scratch_ : r_;
  if (solutionIsZero) {
    check(VecCopy(ksp_->vec_rhs, plain));
  } else {
    Mat matrix = nullptr;
    check(KSPGetOperators(ksp_, &matrix, nullptr));
    check(KSP_MatMult(ksp_, matrix, x_, plain));
    check(VecAYPX(plain, -1, ksp_->vec_rhs));
  }
  if (plain != r_) check(KSP_PCApply(ksp_, plain, r_));
  check(VecNorm(r_, NORM_2, &norm_));
  triangle_.clear();
  position_ = 0;
  shadow_.redraw();
}

bool Recurrence::step() {
  const int k = std::exchange(position_, (position_ + 1) % (s_ + 1));
  if (k == 0) residualProducts_ = shadow_.project(r_);
  return k < s_ ? orthogonalise(k) : damp();
}

std::vector<PetscScalar> Recurrence::solveTriangle(std::vector<PetscScalar> values, int first,
                                                   int end) const {
  for (int column = first; column < end; ++column) {
    values[column] /= triangle_[column][column];
    for (int row = column + 1; row < s_; ++row) values[row] -= triangle_[column][row] * values[column];
  }
  return values;
}

bool Recurrence::orthogonalise(int k) {
  if (sizeOf(triangle_) == k) {
    // The first cycle has no earlier directions to combine.
    triangle_.emplace_back();
    check(VecCopy(direction(r_), u_[k]));
  } else {
    const std::vector<PetscScalar> c = solveTriangle(residualProducts_, k, s_);
    {
      OpenVectors open;
      PetscScalar* g = open.write(g_[k]);
      const auto terms = open.with({{-c[k], g}, {1, open.read(r_)}}, -1, c, g_, k + 1, s_);
      forEachPiece(open.size(), [&](Index first, Index count) { combine(g, terms, first, count); });
    }
    Vec fresh = direction(g_[k]);
    OpenVectors open;
    PetscScalar* u = open.write(u_[k]);
    const auto terms = open.with({{c[k], u}, {omega_, open.read(fresh)}}, 1, c, u_, k + 1, s_);
    forEachPiece(open.size(), [&](Index first, Index count) { combine(u, terms, first, count); });
  }
  applySystem(u_[k], g_[k]);

  // One reduction gives both the multiples of the earlier g to remove, and the products of what is left.
  const std::vector<PetscScalar> products = shadow_.project(g_[k]);
  const std::vector<PetscScalar>& column = triangle_[k] = solveTriangle(products, 0, k);
  if (std::abs(column[k]) <= leastPivot * std::abs(products[k])) return false;
  const PetscScalar beta = residualProducts_[k] / column[k];
  for (int row = k + 1; row < s_; ++row) residualProducts_[row] -= beta * column[row];

  OpenVectors open;
  PetscScalar *g = open.write(g_[k]), *u = open.write(u_[k]), *r = open.write(r_), *x = open.write(x_);
  const auto newG = open.with({{1, g}}, -1, column, g_, 0, k),
             newU = open.with({{1, u}}, -1, column, u_, 0, k);
  const std::vector<Term> newR{{1, r}, {-beta, g}}, newX{{1, x}, {beta, u}};
  const auto squares = sumsOverPieces(PetscObjectComm(asObject(ksp_)), open.size(), 1,
                                      [&](Index first, Index count, PetscScalar* sum) {
                                        if (k > 0) combine(g, newG, first, count);
                                        combine(r, newR, first, count);
                                        *sum += dotOfValues(r + first, r + first, count);
                                        if (k > 0) combine(u, newU, first, count);
                                        combine(x, newX, first, count);
                                      });
  norm_ = std::sqrt(std::real(squares[0]));
  return true;
}

bool Recurrence::damp() {
  Vec along = direction(r_);
  applySystem(along, image_);
  OpenVectors open;
  PetscScalar *r = open.write(r_), *x = open.write(x_);
  const PetscScalar* t = open.read(image_);
  const auto sums = sumsOverPieces(PetscObjectComm(asObject(ksp_)), open.size(), 2,
                                   [&](Index first, Index count, PetscScalar* sum) {
                                     sum[0] += dotOfValues(t + first, t + first, count);
                                     sum[1] += dotOfValues(r + first, t + first, count);
                                   });
  const double imageNorm = std::sqrt(std::real(sums[0])), overlap = std::abs(sums[1]);
  if (imageNorm == 0) return false;
  const PetscScalar phase = overlap > 0 ? sums[1] / overlap : PetscScalar(1);
  omega_ = phase * (std::max(overlap / imageNorm, leastCosine * norm_) / imageNorm);

  const std::vector<Term> newX{{1, x}, {omega_, along == r_ ? r : open.read(along)}},
      newR{{1, r}, {-omega_, t}};
  const auto squares = sumsOverPieces(PetscObjectComm(asObject(ksp_)), open.size(), 1,
                                      [&](Index first, Index count, PetscScalar* sum) {
                                        combine(x, newX, first, count);
                                        combine(r, newR, first, count);
                                        *sum += dotOfValues(r + first, r + first, count);
                                      });
  norm_ = std::sqrt(std::real(squares[0]));
  return true;
}

}  // namespace pseudodiff::idr
