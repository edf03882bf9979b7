#include "medium/mesh/mesh_map.hpp"

namespace pseudodiff {

MeshMap::MeshMap(const AssembledMatrix& matrix, OwnedKSP smoother, std::unique_ptr<Transfer> transfer,
                 std::unique_ptr<LayerSolver> layers, std::vector<Complex> carrier)
    : matrix_(OwnedMat::sharing(matrix.handle())),
      smoother_(std::move(smoother)),
      transfer_(std::move(transfer)),
      layers_(std::move(layers)),
      carrier_(std::move(carrier)),
      entries_(matrix.isPaired()),
      slabIn_(transfer_ ? transfer_->slabSize() : 0),
      slabOut_(slabIn_.size()) {
  check(MatCreateVecs(matrix_, correction_.out(), residual_.out()));
  if (!carrier_.empty()) carrier_.resize(matrix.localSize());
}

void MeshMap::correctOnGrid(const FieldOperator& inverse, const Complex* residual, Complex* correction,
                            bool transposed) {
  for (Index row = 0; row < sizeOf(carrier_); ++row)
    correction[row] = residual[row] * (transposed ? carrier_[row] : std::conj(carrier_[row]));
  transfer_->spread(TransferKernel::cubic, carrier_.empty() ? residual : correction, slabIn_.data());
  inverse(slabIn_.data(), slabOut_.data(), transposed);
  transfer_->interpolate(TransferKernel::cubic, slabOut_.data(), correction);
  for (Index row = 0; row < sizeOf(carrier_); ++row)
    correction[row] *= transposed ? std::conj(carrier_[row]) : carrier_[row];
}

// The steps are a palindrome, so the transpose is the same steps, each transposed.
void MeshMap::apply(const FieldOperator& inverse, Vec in, Vec out, bool transposed) {
  const auto smooth = transposed ? KSPSolveTranspose : KSPSolve;
  const auto findResidual = [&] {
    check((transposed ? MatMultTranspose : MatMult)(matrix_, out, residual_));
    check(VecAYPX(residual_, -1, in));
  };
  const auto smoothAgain = [&] {
    findResidual();
    check(smooth(smoother_, residual_, correction_));
    check(VecAXPY(out, 1, correction_));
  };
  if (layers_) {
    check(VecSet(out, 0));
    layers_->correct(in, out, transposed);
    smoothAgain();
  } else {
    check(smooth(smoother_, in, out));
  }
  if (!transfer_) return;

  findResidual();
  entries_.apply(residual_, correction_, [&](const Complex* residual, Complex* correction) {
    correctOnGrid(inverse, residual, correction, transposed);
  });
  check(VecAXPY(out, 1, correction_));

  smoothAgain();
  if (!layers_) return;
  findResidual();
  layers_->correct(residual_, out, transposed);
}

}  // namespace pseudodiff
