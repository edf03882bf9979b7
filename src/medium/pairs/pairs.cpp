#include "medium/pairs/pairs.hpp"

#include <algorithm>
#include <random>

namespace pseudodiff {

namespace {

// Far above the noise of a Jacobian from finite differences, and far below what would slow the solver.
constexpr double pairTolerance = 1e-4;
constexpr double roundingOfProducts = 1e-14;

struct Numbering {
  std::string name;
  std::vector<PetscInt> rows;  // the host's, for the real and the imaginary part of each of this rank's pairs
};

// Pairs `first` to `end`, whose parts are rows offset + stride pair and `gap` rows further.
Numbering numbering(const char* name, Index first, Index end, Index offset, Index stride, Index gap) {
  Numbering result{name, {}};
  for (Index pair = first; pair < end; ++pair)
    for (const Index part : {Index{0}, gap})
      result.rows.push_back(static_cast<PetscInt>(offset + stride * pair + part));
  return result;
}

std::vector<Numbering> numberingsOf(const AssembledMatrix& host, PCPseudodiffComplexPairs choice) {
  const Index first = host.firstRow(), rows = host.localSize(), pairs = host.size() / 2;
  const Index firstPair = (first + 1) / 2, endPair = (first + rows + 1) / 2;
  std::vector<Numbering> numberings;
  if (choice != PC_PSEUDODIFF_PAIRS_BLOCKS)
    numberings.push_back(numbering("interleaved", firstPair, endPair, 0, 2, 1));
  if (choice == PC_PSEUDODIFF_PAIRS_INTERLEAVED) return numberings;
  numberings.push_back(numbering("in two blocks", firstPair, endPair, 0, 1, pairs));
  if (onAnyRank(host.comm(), rows < host.size()) && !onAnyRank(host.comm(), rows % 2 == 1))
    numberings.push_back(numbering("in two blocks on each rank", 0, rows / 2, first, 1, rows / 2));
  return numberings;
}

OwnedSF orderOf(Mat host, const Numbering& numbering) {
  PetscLayout layout = nullptr;
  OwnedSF order;
  check(MatGetLayouts(host, &layout, nullptr));
  check(PetscSFCreate(PetscObjectComm(asObject(host)), order.out()));
  check(PetscSFSetGraphLayout(order, layout, static_cast<PetscInt>(numbering.rows.size()), nullptr,
                              PETSC_COPY_VALUES, numbering.rows.data()));
  return order;
}

std::vector<PetscScalar> inPairs(PetscSF order, Vec vector, Index count) {
  std::vector<PetscScalar> values(count);
  const ReadEntries entries(vector);
  check(PetscSFBcastBegin(order, MPIU_SCALAR, entries.data(), values.data(), MPI_REPLACE));
  check(PetscSFBcastEnd(order, MPIU_SCALAR, entries.data(), values.data(), MPI_REPLACE));
  return values;
}

std::vector<PetscScalar> productWithPairs(Mat host, PetscSF order, const std::vector<PetscScalar>& values) {
  OwnedVec in, out;
  check(MatCreateVecs(host, in.out(), out.out()));
  {
    const WriteEntries entries(in);
    check(PetscSFReduceBegin(order, MPIU_SCALAR, values.data(), entries.data(), MPI_REPLACE));
    check(PetscSFReduceEnd(order, MPIU_SCALAR, values.data(), entries.data(), MPI_REPLACE));
  }
  check(MatMult(host, in, out));
  return inPairs(order, out, sizeOf(values));
}

// A complex matrix commutes with i, and a row in the symmetric form anticommutes. One random vector tells
// which.
std::optional<std::vector<PetscScalar>> signsOfRows(const AssembledMatrix& host, PetscSF order, Index count) {
  std::minstd_rand engine(static_cast<unsigned>(host.firstRow() + 1));
  std::uniform_real_distribution<double> uniform(-1, 1);
  std::vector<PetscScalar> noise(count), turned(count), signs(count, 1);
  for (PetscScalar& value : noise) value = uniform(engine);
  for (Index i = 0; i < count; i += 2) turned[i] = -noise[i + 1], turned[i + 1] = noise[i];
  OwnedVec hostDiagonal;
  check(MatCreateVecs(host.handle(), nullptr, hostDiagonal.out()));
  check(MatGetDiagonal(host.handle(), hostDiagonal));
  const std::vector<PetscScalar> diagonal = inPairs(order, hostDiagonal, count);
  const std::vector<PetscScalar> plain = productWithPairs(host.handle(), order, noise);
  turned = productWithPairs(host.handle(), order, turned);

  bool fails = false;
  for (Index i = 0; i < count; i += 2) {
    const Complex expected(-std::real(plain[i + 1]), std::real(plain[i]));
    const Complex found(std::real(turned[i]), std::real(turned[i + 1]));
    const double sign = std::norm(found - expected) <= std::norm(found + expected) ? 1 : -1;
    signs[i + 1] = sign;
    // Measured against the couplings, or any matrix near the identity would pass.
    const double couplings =
        std::abs(plain[i] - diagonal[i] * noise[i]) + std::abs(plain[i + 1] - diagonal[i + 1] * noise[i + 1]);
    fails = fails || std::abs(found - sign * expected) >
                         pairTolerance * couplings + roundingOfProducts * std::abs(diagonal[i]);
  }
  if (onAnyRank(host.comm(), fails)) return std::nullopt;
  return signs;
}

// P^T host P, for the permutation P.
OwnedMat interleavedCopy(const AssembledMatrix& host, const Numbering& numbering) {
  const auto count = static_cast<PetscInt>(numbering.rows.size());
  OwnedMat permutation, copy;
  check(MatCreate(host.comm(), permutation.out()));
  check(MatSetSizes(permutation, static_cast<PetscInt>(host.localSize()), count, PETSC_DETERMINE,
                    PETSC_DETERMINE));
  check(MatSetBlockSizes(permutation, 1, 2));
  check(MatSetType(permutation, MATAIJ));
  check(MatSeqAIJSetPreallocation(permutation, 1, nullptr));
  check(MatMPIAIJSetPreallocation(permutation, 1, nullptr, 1, nullptr));
  PetscInt column = 0;
  check(MatGetOwnershipRangeColumn(permutation, &column, nullptr));
  for (const PetscInt row : numbering.rows) check(MatSetValue(permutation, row, column++, 1, INSERT_VALUES));
  check(MatAssemblyBegin(permutation, MAT_FINAL_ASSEMBLY));
  check(MatAssemblyEnd(permutation, MAT_FINAL_ASSEMBLY));

  check(MatPtAP(asAij(host.handle()), permutation, MAT_INITIAL_MATRIX, 1, copy.out()));
  check(MatProductClear(copy));
  for (const MatOption trait : {MAT_SYMMETRIC, MAT_SPD}) check(MatSetOption(copy, trait, PETSC_FALSE));
  return copy;
}

}  // namespace

std::optional<Pairs> findPairs(const AssembledMatrix& host, PCPseudodiffComplexPairs choice) {
  if (complexPetsc || choice == PC_PSEUDODIFF_PAIRS_NONE || host.size() % 2 == 1) return std::nullopt;
  for (const Numbering& numbering : numberingsOf(host, choice)) {
    Pairs pairs;
    pairs.order = orderOf(host.handle(), numbering);
    const auto signs = signsOfRows(host, pairs.order, sizeOf(numbering.rows));
    if (!signs) continue;
    pairs.matrix = interleavedCopy(host, numbering);
    check(MatCreateVecs(pairs.matrix, nullptr, pairs.signs.out()));
    std::copy(signs->begin(), signs->end(), WriteEntries(pairs.signs).data());
    check(MatDiagonalScale(pairs.matrix, pairs.signs, nullptr));
    for (Index i = 0; i < sizeOf(numbering.rows); i += 2) pairs.firstRows.push_back(numbering.rows[i]);
    const bool symmetric = onAnyRank(host.comm(), std::count(signs->begin(), signs->end(), -1.0) > 0);
    pairs.description =
        joined("complex pairs: ", numbering.name, symmetric ? ", symmetric form" : ", unsymmetric form");
    return pairs;
  }
  return std::nullopt;
}

}  // namespace pseudodiff
