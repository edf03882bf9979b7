#include "medium/mesh/layer_solver.hpp"

#include "medium/mesh/constants.hpp"

namespace pseudodiff {

namespace {

std::vector<Complex> steadyingShifts(const AssembledMatrix& matrix, const MeshRows& mesh) {
  std::vector<Complex> shifts;
  for (Index local = 0; local < sizeOf(mesh.rows); ++local) {
    if (!mesh.rows[local].stretched) continue;
    Complex& shift = shifts.emplace_back();
    matrix.forEachEntry(matrix.firstRow() + local, [&](Index column, Complex value) {
      if (column == matrix.firstRow() + local) shift = MeshTuning::layerDiagonalShift * value;
    });
  }
  return shifts;
}

}  // namespace

LayerSolver::LayerSolver(const AssembledMatrix& matrix, const MeshRows& mesh, int dimension,
                         const std::string& prefix) {
  const PetscInt parts = matrix.isPaired() ? 2 : 1;
  for (PetscInt row = 0; row < parts * sizeOf(mesh.rows); ++row)
    if (mesh.rows[row / parts].stretched) rows_.push_back(row);
  const OwnedMat entries = asAij(matrix.handle());
  Mat own = nullptr;
  OwnedIS chosen;
  OwnedMat block;
  check(MatGetDiagonalBlock(entries, &own));
  check(ISCreateGeneral(PETSC_COMM_SELF, static_cast<PetscInt>(rows_.size()), rows_.data(), PETSC_COPY_VALUES,
                        chosen.out()));
  check(ISSetBlockSize(chosen, parts));  // the factors' blocks
  check(MatCreateSubMatrix(own, chosen, chosen, MAT_INITIAL_MATRIX, block.out()));
  if (dimension == 2)
    factors_.emplace(std::move(block), matrix.isPaired(), PCLU, prefix);
  else
    factors_.emplace(std::move(block), matrix.isPaired(), PCILU, prefix, steadyingShifts(matrix, mesh));
  if (!factors_->isUsable()) factors_.reset();
}

void LayerSolver::correct(Vec residual, Vec field, bool transposed) {
  const ReadEntries whole(residual);
  const WriteEntries sum(field);  // on every rank, so that all count the vector as changed
  if (!factors_) return;
  values_.resize(rows_.size());
  std::transform(rows_.begin(), rows_.end(), values_.begin(), [&](PetscInt row) { return whole[row]; });
  factors_->solve(values_.data(), transposed);
  for (Index i = 0; i < sizeOf(rows_); ++i) sum[rows_[i]] += values_[i];
}

}  // namespace pseudodiff
