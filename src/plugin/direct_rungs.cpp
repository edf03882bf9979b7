#include "plugin/direct_rungs.hpp"

#include "medium/assembled_matrix.hpp"
#include "operator/derivative.hpp"
#include "operator/entries.hpp"
#include "operator/shell.hpp"
#include "support/free_memory.hpp"
#include "tuning/constants.hpp"

namespace pseudodiff {

namespace {

// With its rows weighted so that it is symmetric, which halves the factors.
std::unique_ptr<Factors> orderedOperator(HelmholtzShell& shell, bool compact, const std::string& prefix) {
  const Coefficients& coefficients = shell.prepared();
  OwnedMat entries =
      assembled(coefficients, shell.layout(), static_cast<PetscInt>(shell.map()->entryCount()), compact);
  SlabValues measure = measureOf(coefficients);
  for (Index i = 0; coefficients.hasRowScale && i < sizeOf(measure); ++i)
    measure[i] /= coefficients.rowScale[i];
  OwnedVec weights;
  check(MatCreateVecs(entries, nullptr, weights.out()));
  shell.map()->fromSlab(measure.data(), WriteEntries(weights).data());
  check(MatDiagonalScale(entries, weights, nullptr));
  return std::make_unique<Factors>(std::move(entries), std::move(weights), prefix);
}

}  // namespace

DirectRungs::DirectRungs(Mat matrix, const Settings& settings, Ladder& ladder)
    : matrix_(OwnedMat::sharing(matrix)),
      shell_(HelmholtzShell::find(matrix)),
      prefix_(settings.prefix + "pc_pseudodiff_factor_"),
      mostBytes_(settings.factorBytes) {
  if (!Factors::available || (shell_ == nullptr && !AssembledMatrix::isReadable(matrix))) return;
  if (shell_ != nullptr && shell_->prepared().order > 2 && shell_->layout().dimension() > 1) {
    compactRung_ = sizeOf(ladder.rungs());
    ladder.add({"a direct solve of a compact stencil", Rung::Kind::direct});
  }
  ladder.add({"a direct solve", Rung::Kind::direct});
}

bool DirectRungs::fits(const DirectCost& cost) {
  if (!mostBytes_) mostBytes_ = Tuning::shareOfFreeMemory * freeBytes(PetscObjectComm(asObject(matrix_)));
  if (cost.bytes <= *mostBytes_) return true;
  if (bytesRefused_ == 0 || cost.bytes < bytesRefused_) bytesRefused_ = cost.bytes;
  return false;
}

// The operator's entries alone could fill the memory, so it is not assembled for an estimate.
DirectCost DirectRungs::costOnGrid(bool compact) const {
  const Coefficients& coefficients = shell_->prepared();
  std::array<bool, 3> wraps{};
  for (int axis = 0; axis < 3; ++axis) wraps[axis] = coefficients.axes[axis].wraps();
  const FactorSize size =
      factorSizeOnGrid(coefficients.slabs().shape(), wraps, compact ? 1 : coefficients.order - 1);
  return costOfFactors(size,
                       size.rows * entriesInRow(coefficients.order, shell_->layout().dimension(), compact));
}

Factors& DirectRungs::ordered(Index rung) {
  std::unique_ptr<Factors>& factors = ordered_[rung];
  if (factors == nullptr)
    factors = shell_ != nullptr ? orderedOperator(*shell_, rung == compactRung_, prefix_)
                                : std::make_unique<Factors>(asAij(matrix_), OwnedVec(), prefix_);
  return *factors;
}

std::optional<DirectCost> DirectRungs::appraise(Index rung) {
  if (mostBytes_ == 0.0) return {};
  const DirectCost cost = shell_ != nullptr ? costOnGrid(rung == compactRung_) : ordered(rung).cost();
  return fits(cost) ? std::optional(cost) : std::nullopt;
}

std::unique_ptr<Factors> DirectRungs::factor(Index rung) {
  const bool succeeded = appraise(rung) && fits(ordered(rung).cost()) && ordered(rung).factor();
  std::unique_ptr<Factors> factors = std::move(ordered_[rung]);
  return succeeded ? std::move(factors) : nullptr;
}

}  // namespace pseudodiff
