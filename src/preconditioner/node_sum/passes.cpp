#include "preconditioner/node_sum/passes.hpp"

#include <numeric>
#include <random>

#include "support/vectorised.hpp"
#include "tuning/constants.hpp"

namespace pseudodiff {

namespace {

// result = earlier + factor values
template <class Real>
PSEUDODIFF_VECTORISED void combine(std::complex<Real>* result, std::complex<Real> factor,
                                   const std::complex<Real>* values, const std::complex<Real>* earlier,
                                   Index count) {
  Real* out = reinterpret_cast<Real*>(result);
  const Real *in = reinterpret_cast<const Real*>(values), *sum = reinterpret_cast<const Real*>(earlier);
  const Real p = factor.real(), q = factor.imag();
#pragma omp simd
  for (Index i = 0; i < count; ++i) {
    const Real a = in[2 * i], b = in[2 * i + 1];
    out[2 * i] = sum[2 * i] + p * a - q * b;
    out[2 * i + 1] = sum[2 * i + 1] + p * b + q * a;
  }
}

template <class Real>
PSEUDODIFF_VECTORISED Complex localDot(const std::complex<Real>* left, const std::complex<Real>* right,
                                       Index count) {
  const Real *u = reinterpret_cast<const Real*>(left), *v = reinterpret_cast<const Real*>(right);
  double real = 0, imaginary = 0;
#pragma omp simd reduction(+ : real, imaginary)
  for (Index i = 0; i < count; ++i) {
    const double a = u[2 * i], b = u[2 * i + 1], c = v[2 * i], d = v[2 * i + 1];
    real += a * c + b * d;
    imaginary += a * d - b * c;
  }
  return {real, imaginary};
}

template <class Array>
void addInnerProducts(MPI_Comm comm, const std::vector<Array>& vectors, std::vector<Complex>& gram) {
  const Index size = sizeOf(vectors);
  std::vector<double> sums(2 * gram.size());
  for (Index i = 0; i < size; ++i)
    for (Index j = 0; j <= i; ++j) {
      const Complex dot = localDot(vectors[i].data(), vectors[j].data(), sizeOf(vectors[i]));
      sums[2 * (i * size + j)] = sums[2 * (j * size + i)] = dot.real();
      sums[2 * (i * size + j) + 1] = dot.imag();
      sums[2 * (j * size + i) + 1] = -dot.imag();
    }
  reduceInPlace(comm, MPI_SUM, sums);
  for (Index i = 0; i < sizeOf(gram); ++i) gram[i] += Complex(sums[2 * i], sums[2 * i + 1]);
}

// Noise that is the same on any number of ranks.
template <class Real>
void fillWithNoise(const TransformLayout& layout, std::complex<Real>* field) {
  for (Index plane = layout.firstPlane(); plane < layout.firstPlane() + layout.planes(); ++plane) {
    std::seed_seq seed{plane};
    std::minstd_rand engine(seed);
    const auto next = [&] {
      return static_cast<Real>(engine()) / static_cast<Real>(std::minstd_rand::max()) - Real(0.5);
    };
    for (Index i = 0; i < layout.planeSize(); ++i) *field++ = {next(), next()};
  }
}

// The c with sum 1 that minimises c* gram c. PETSc's dense Cholesky is LAPACK's. A real PETSc has no complex
// one, so the system is written out in real and imaginary parts.
std::vector<Complex> leastCombination(std::vector<Complex> gram, Index size) {
  const Index order = 2 * size;
  std::vector<PetscScalar> entries(order * order), ones(order), parts(order);
  for (Index row = 0; row < size; ++row) {
    gram[row * size + row] *= 1 + Tuning::ridge;
    ones[row] = 1;
    for (Index column = 0; column < size; ++column) {
      const Complex value = gram[row * size + column];
      PetscScalar *left = &entries[column * order + row], *right = left + size * order;
      left[0] = right[size] = value.real();
      left[size] = value.imag();
      right[0] = -value.imag();
    }
  }
  const auto count = static_cast<PetscInt>(order);
  OwnedMat matrix;
  OwnedVec b, x;
  check(MatCreateSeqDense(PETSC_COMM_SELF, count, count, entries.data(), matrix.out()));
  check(MatSetOption(matrix, MAT_SPD, PETSC_TRUE));
  check(VecCreateSeqWithArray(PETSC_COMM_SELF, 1, count, ones.data(), b.out()));
  check(VecCreateSeqWithArray(PETSC_COMM_SELF, 1, count, parts.data(), x.out()));
  check(MatCholeskyFactor(matrix, nullptr, nullptr));
  check(MatSolve(matrix, b, x));

  std::vector<Complex> c(size);
  for (Index i = 0; i < size; ++i) c[i] = {std::real(parts[i]), std::real(parts[size + i])};
  const Complex sum = std::accumulate(c.begin(), c.end(), Complex{});
  for (Complex& value : c) value /= sum;
  return c;
}

}  // namespace

template <class Real>
Passes<Real>::Passes(SlabTransform<Real>& transform, NodeSum<Real>& nodeSum, const Medium& medium,
                     const Domain& domain, int count)
    : nodeSum_(nodeSum), operator_(transform, medium, domain, Tuning::passStep) {
  fit(domain.coarse, count);
  total_.reserve(std::max(nodeSum.field().size(), nodeSum.spectrum().size()));
}

// Finds the combination of the passes' residuals that is smallest, as GMRES would.
template <class Real>
void Passes<Real>::fit(const TransformLayout& layout, int count) {
  Array& field = nodeSum_.field();
  std::vector<Array> residuals(count + 1);
  std::vector<Complex> gram(residuals.size() * residuals.size()), c;
  fillWithNoise(layout, field.data());
  for (int round = 0; round < Tuning::fitRounds; ++round) {
    residuals[0] = field;
    for (int pass = 1; pass <= count; ++pass) {
      nodeSum_.weightsFirst();
      operator_.subtractProduct(nodeSum_.spectrum().data(), field.data());
      residuals[pass] = field;
    }
    addInnerProducts(layout.comm, residuals, gram);
    require(std::isfinite(gram.back().real()), PETSC_ERR_FP,
            "The passes on the coarse grid overflow, because a node resonates. Raise -pc_pseudodiff_shift, "
            "or use -pc_pseudodiff_coarse_passes 1.");
    c = leastCombination(gram, count + 1);
    std::fill(field.begin(), field.end(), Value{});
    for (int i = 0; i <= count; ++i)
      combine(field.data(), Value(Tuning::roundBoost * c[i]), residuals[i].data(), field.data(),
              sizeOf(field));
  }
  for (int pass = 0; pass < count; ++pass)
    weights_.push_back(Tuning::passStep * std::accumulate(c.begin() + pass + 1, c.end(), Complex{}));
}

template <class Real>
bool Passes<Real>::collect(Index pass, Array& result) {
  const bool last = pass + 1 == sizeOf(weights_);
  if (pass == 0) total_.assign(result.size(), Value{});
  combine(last ? result.data() : total_.data(), Value(weights_[pass]), result.data(), total_.data(),
          sizeOf(result));
  return !last;
}

template <class Real>
void Passes<Real>::weightsFirst() {
  nodeSum_.weightsFirst();
  for (Index pass = 0; collect(pass, nodeSum_.spectrum()); ++pass) {
    operator_.subtractProduct(nodeSum_.spectrum().data(), nodeSum_.field().data());
    nodeSum_.weightsFirst();
  }
}

template <class Real>
void Passes<Real>::weightsLast() {
  nodeSum_.weightsLast();
  for (Index pass = 0; collect(pass, nodeSum_.field()); ++pass) {
    operator_.subtractTransposedProduct(nodeSum_.field().data(), nodeSum_.spectrum().data());
    nodeSum_.weightsLast();
  }
}

template class Passes<float>;
template class Passes<double>;

}  // namespace pseudodiff
