#include "medium/mesh/layer_solver.hpp"

#include <random>

namespace pseudodiff {

namespace {

// Pairs are stored as blocks, since the real part of a pivot can vanish.
OwnedMat blockOfRows(const AssembledMatrix& matrix, const std::vector<PetscInt>& rows) {
  Mat own = nullptr;
  OwnedIS chosen;
  OwnedMat block;
  check(MatGetDiagonalBlock(matrix.handle(), &own));
  check(ISCreateGeneral(PETSC_COMM_SELF, static_cast<PetscInt>(rows.size()), rows.data(), PETSC_COPY_VALUES,
                        chosen.out()));
  if (matrix.isPaired()) check(ISSetBlockSize(chosen, 2));
  check(MatCreateSubMatrix(own, chosen, chosen, MAT_INITIAL_MATRIX, block.out()));
  if (!matrix.isPaired()) return block;
  OwnedMat paired;
  check(MatConvert(block, MATSEQBAIJ, MAT_INITIAL_MATRIX, paired.out()));
  return paired;
}

}  // namespace

LayerSolver::LayerSolver(const AssembledMatrix& matrix, const MeshRows& mesh, int dimension) {
  const PetscInt parts = matrix.isPaired() ? 2 : 1;
  for (PetscInt row = 0; row < parts * sizeOf(mesh.rows); ++row)
    if (mesh.rows[row / parts].stretched) rows_.push_back(row);
  if (rows_.empty()) return;
  const OwnedMat block = blockOfRows(matrix, rows_);
  check(MatCreateVecs(block, out_.out(), in_.out()));
  check(PCCreate(PETSC_COMM_SELF, factors_.out()));
  check(PCSetType(factors_, dimension == 2 ? PCLU : PCILU));
  check(PCSetOperators(factors_, block, block));
  check(PCSetUp(factors_));
  if (!reducesNoise(block)) rows_.clear();
}

// Incomplete factors of an indefinite matrix can be unstable.
bool LayerSolver::reducesNoise(Mat block) {
  std::minstd_rand engine;
  std::uniform_real_distribution<double> uniform(-1, 1);
  for (PetscScalar& value : WriteEntries(in_)) value = uniform(engine);
  double before = 0, after = 0;
  check(VecNorm(in_, NORM_2, &before));
  check(PCApply(factors_, in_, out_));
  check(VecScale(in_, -1));
  check(MatMultAdd(block, out_, in_, in_));
  check(VecNorm(in_, NORM_2, &after));
  return after < before;
}

void LayerSolver::correct(Vec residual, Vec field, bool transposed) {
  const ReadEntries whole(residual);
  const WriteEntries sum(field);  // on every rank, so that all count the vector as changed
  if (rows_.empty()) return;
  std::transform(rows_.begin(), rows_.end(), WriteEntries(in_).data(),
                 [&](PetscInt row) { return whole[row]; });
  check((transposed ? PCApplyTranspose : PCApply)(factors_, in_, out_));
  const ReadEntries solution(out_);
  for (Index i = 0; i < sizeOf(rows_); ++i) sum[rows_[i]] += solution[i];
}

}  // namespace pseudodiff
