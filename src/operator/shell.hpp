// The MATSHELL around the Helmholtz operator.
#pragma once

#include <optional>
#include <tuple>

#include "grid/dmda_layout.hpp"
#include "grid/slab_map.hpp"
#include "operator/product.hpp"

namespace pseudodiff {

class HelmholtzShell {
 public:
  static OwnedMat create(DM da);
  static OwnedMat create(MPI_Comm comm, int dimension, const Shape& shape);
  // Null if `matrix` is not ours.
  static HelmholtzShell* find(Mat matrix);

  // Null if it was made without one.
  DM da() const;
  OwnedVec newVector(bool single) const;
  const DmdaLayout& layout() const { return layout_; }
  const std::shared_ptr<SlabMap>& map() const { return map_; }

  // Marks the matrix as changed.
  Coefficients& edit();
  // Both are collective.
  const Coefficients& prepared();
  template <class Real>
  Product<Real>& product(bool withDensity = true) {
    prepared();
    auto& product = std::get<Products<Real>>(products_)[withDensity ? 0 : 1];
    return product ? *product : product.emplace(coefficients_, withDensity);
  }

  // Of what MatCreateVecs makes.
  bool makesSingleVectors = false;

 private:
  template <class Real>
  using Products = std::array<std::optional<Product<Real>>, 2>;  // with the density and without

  HelmholtzShell(DmdaLayout layout, std::shared_ptr<SlabMap> map);
  static OwnedMat wrap(std::unique_ptr<HelmholtzShell> shell, DM da);

  Mat matrix_ = nullptr;  // owns this object, and keeps its communicator alive
  DmdaLayout layout_;
  std::shared_ptr<SlabMap> map_;
  Coefficients coefficients_;
  bool prepared_ = false;
  std::tuple<Products<float>, Products<double>> products_;
};

}  // namespace pseudodiff
