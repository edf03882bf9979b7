// The functions of pseudodiff/derivative.h.
#include "operator/derivative.hpp"
#include "operator/shell.hpp"
#include "plugin/arguments.hpp"
#include "pseudodiff/derivative.h"

using namespace pseudodiff;

namespace {

// Moves vectors to and from the slabs of an operator in the usual form.
class DerivativeCall {
 public:
  explicit DerivativeCall(Mat matrix) {
    requireHandle(matrix, MAT_CLASSID, "matrix");
    shell_ = HelmholtzShell::find(matrix);
    require(shell_ != nullptr, PETSC_ERR_ARG_WRONG, "Derivatives need a matrix from MatCreateHelmholtz.");
    require(!coefficients().hasRowScale, PETSC_ERR_SUP,
            "The paper's form has no derivatives. Use MatHelmholtzSetMedium.");
  }

  const Coefficients& coefficients() const { return shell_->prepared(); }

  SlabValues read(Vec vector, const char* name) const {
    requireHandle(vector, VEC_CLASSID, name);
    return shell_->map()->toSlab(vector);
  }

  // Without the values at held points.
  SlabValues readField(Vec vector, const char* name) const { return released(read(vector, name)); }
  SlabValues released(SlabValues values) const {
    for (const Index local : coefficients().held()) values[local] = 0;
    return values;
  }

  void write(const SlabValues& values, Vec vector, const char* name) const {
    requireHandle(vector, VEC_CLASSID, name);
    shell_->map()->fromSlab(values.data(), WriteEntries(vector).data());
  }

  template <class Visit>
  void forEachAxis(const Vec vectors[], Visit&& visit) const {
    const int dimension = shell_->layout().dimension();
    for (int axis = 0; vectors != nullptr && axis < dimension; ++axis)
      visit(shapeAxis(dimension, axis), vectors[axis]);
  }

  SlabValues stiffnessTerm(SlabValues factor, const SlabValues& p) const {
    std::transform(factor.begin(), factor.end(), p.begin(), factor.begin(), std::multiplies<>());
    applySponge(coefficients(), factor);
    return factor;
  }

 private:
  HelmholtzShell* shell_ = nullptr;
};

}  // namespace

PetscErrorCode MatHelmholtzGetMeasure(Mat A, Vec measure) {
  return guarded(A, __func__, [&] {
    const DerivativeCall call(A);
    call.write(measureOf(call.coefficients()), measure, "measure");
  });
}

PetscErrorCode MatHelmholtzMultDerivative(Mat A, Vec pressure, Vec stiffness, const Vec buoyancy[],
                                          Vec change) {
  return guarded(A, __func__, [&] {
    const DerivativeCall call(A);
    const SlabValues p = call.readField(pressure, "pressure");
    SlabValues sum = call.stiffnessTerm(call.read(stiffness, "stiffness"), p);
    call.forEachAxis(buoyancy, [&](int axis, Vec vector) {
      addBuoyancyTerm(call.coefficients(), axis, call.read(vector, "buoyancy"), p, sum);
    });
    call.write(call.released(std::move(sum)), change, "change");
  });
}

PetscErrorCode MatHelmholtzMultDerivativeTranspose(Mat A, Vec pressure, Vec weights, Vec stiffness,
                                                   const Vec buoyancy[]) {
  return guarded(A, __func__, [&] {
    const DerivativeCall call(A);
    const SlabValues p = call.readField(pressure, "pressure"), w = call.readField(weights, "weights");
    call.write(call.stiffnessTerm(w, p), stiffness, "stiffness");
    call.forEachAxis(buoyancy, [&](int axis, Vec vector) {
      call.write(buoyancySensitivity(call.coefficients(), axis, p, w), vector, "buoyancy");
    });
  });
}
