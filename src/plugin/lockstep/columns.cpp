#include "plugin/lockstep/columns.hpp"

#include <list>

#include "operator/dense_columns.hpp"
#include "operator/vector_kernels.hpp"

namespace pseudodiff::lockstep {

namespace {

using Terms = std::vector<ScaledValues<PetscScalar>>;

}  // namespace

Columns::Columns(PC pc, Mat rightHandSides, Mat solution, bool guessIsZero, int restart)
    : pc_(pc), solution_(solution), restart_(restart) {
  check(PCGetOperators(pc, &matrix_, nullptr));
  check(MatGetLocalSize(solution, &rows_, nullptr));
  check(MatGetSize(solution, nullptr, &count_));
  check(MatDuplicate(rightHandSides, MAT_COPY_VALUES, residuals_.out()));
  norms_ = givenNorms_ = normsOf(rightHandSides);
  if (guessIsZero) {
    check(MatZeroEntries(solution));
    return;
  }
  OwnedMat product;
  check(MatMatMult(matrix_, solution, MAT_INITIAL_MATRIX, PETSC_DEFAULT, product.out()));
  check(MatAXPY(residuals_, -1, product, SAME_NONZERO_PATTERN));
  norms_ = normsOf(residuals_);
}

OwnedMat Columns::likeSolution() const {
  OwnedMat columns;
  check(MatDuplicate(solution_, MAT_DO_NOT_COPY_VALUES, columns.out()));
  return columns;
}

std::vector<PetscScalar> Columns::sumsByColumn(int count,
                                               const std::function<void(Index, PetscScalar*)>& visit) const {
  std::vector<PetscScalar> sums(count * count_);
  forEachTask(count_, Index{count_} * rows_,
              [&](Index column) { visit(column, sums.data() + column * count); });
  checkMpi(MPI_Allreduce(MPI_IN_PLACE, sums.data(), static_cast<int>(sums.size()), MPIU_SCALAR, MPIU_SUM,
                         PetscObjectComm(asObject(pc_))));
  return sums;
}

std::vector<double> Columns::normsOf(Mat columns) const {
  const ReadColumns v(columns);
  std::vector<double> norms;
  for (const PetscScalar squares :
       sumsByColumn(1, [&](Index j, PetscScalar*sum) { *sum = dotOfValues(v[j], v[j], rows_); }))
    norms.push_back(std::sqrt(std::real(squares)));
  return norms;
}

void Columns::step(const std::vector<bool>& finished) {
  const int k = std::exchange(position_, (position_ + 1) % restart_);
  const bool isNew = k == sizeOf(directions_);
  if (isNew) directions_.push_back(likeSolution());
  check(PCMatApply(pc_, residuals_, directions_[k]));
  Mat product = isNew ? nullptr : static_cast<Mat>(images_[k]);
  check(MatMatMult(matrix_, directions_[k], isNew ? MAT_INITIAL_MATRIX : MAT_REUSE_MATRIX, PETSC_DEFAULT,
                   isNew ? images_.emplace_back().out() : &product));

  std::list<WriteColumns> open;
  std::vector<const WriteColumns*> s, v;
  for (int i = 0; i <= k; ++i) {
    s.push_back(&open.emplace_back(directions_[i]));
    v.push_back(&open.emplace_back(images_[i]));
  }
  const WriteColumns r(residuals_), x(solution_);
  const auto combine = [&](PetscScalar* out, const Terms& terms) {
    combineValues(out, terms.data(), sizeOf(terms), 0, rows_);
  };
  const std::vector<PetscScalar> overlaps = sumsByColumn(k, [&](Index j, PetscScalar* sums) {
    for (int i = 0; i < k; ++i) sums[i] = dotOfValues((*v[k])[j], (*v[i])[j], rows_);
  });
  const std::vector<PetscScalar> products = sumsByColumn(2, [&](Index j, PetscScalar* sums) {
    for (const auto* columns : {&s, &v}) {
      Terms terms{{1, (*columns->back())[j]}};
      for (int i = 0; i < k; ++i) terms.push_back({-overlaps[j * k + i], (*(*columns)[i])[j]});
      if (k > 0) combine((*columns->back())[j], terms);
    }
    sums[0] = dotOfValues((*v[k])[j], (*v[k])[j], rows_);
    sums[1] = dotOfValues(r[j], (*v[k])[j], rows_);
  });
  const std::vector<PetscScalar> squares = sumsByColumn(1, [&](Index j, PetscScalar* sum) {
    const double norm = std::sqrt(std::real(products[2 * j])), scale = norm > 0 ? 1 / norm : norm;
    PetscScalar *direction = (*s[k])[j], *image = (*v[k])[j];
    if (!finished[j]) {
      const PetscScalar length = products[2 * j + 1] * scale;
      combine(direction, {{scale, direction}});
      combine(image, {{scale, image}});
      combine(x[j], {{1, x[j]}, {length, direction}});
      combine(r[j], {{1, r[j]}, {-length, image}});
    }
    *sum = dotOfValues(r[j], r[j], rows_);
  });
  for (Index j = 0; j < count_; ++j) norms_[j] = std::sqrt(std::real(squares[j]));
}

}  // namespace pseudodiff::lockstep
