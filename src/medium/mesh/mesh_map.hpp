// The HostMap of a mesh: it smooths, corrects on the auxiliary grid, and smooths again.
#pragma once

#include <memory>

#include "medium/complex_entries.hpp"
#include "medium/host_map.hpp"
#include "medium/mesh/layer_solver.hpp"
#include "medium/mesh/transfer.hpp"

namespace pseudodiff {

class MeshMap : public HostMap {
 public:
  // Without a transfer there is no grid, and the smoother is all.
  MeshMap(const AssembledMatrix& matrix, OwnedKSP smoother, std::unique_ptr<Transfer> transfer = nullptr,
          std::unique_ptr<LayerSolver> layers = nullptr, std::vector<Complex> carrier = {});

  void apply(const FieldOperator& inverse, Vec in, Vec out, bool transposed) override;
  FieldOperator product() override { return nullptr; }

 private:
  void correctOnGrid(const FieldOperator& inverse, const Complex* residual, Complex* correction,
                     bool transposed);

  OwnedMat matrix_;
  OwnedKSP smoother_;
  std::unique_ptr<Transfer> transfer_;
  std::unique_ptr<LayerSolver> layers_;  // null without a PML
  std::vector<Complex> carrier_;         // see RowPoints
  ComplexEntries entries_;
  OwnedVec residual_, correction_;
  std::vector<Complex> slabIn_, slabOut_;
};

}  // namespace pseudodiff
