#include "medium/direct/direct_map.hpp"

#include <numeric>

#include "grid/fetch.hpp"
#include "medium/block_factors.hpp"

namespace pseudodiff {

namespace {

OwnedIS indexSetOf(MPI_Comm comm, const std::vector<PetscInt>& indices) {
  OwnedIS set;
  check(ISCreateGeneral(comm, static_cast<PetscInt>(indices.size()), indices.data(), PETSC_COPY_VALUES,
                        set.out()));
  return set;
}

// Of the stored matrix, which has two for each pair.
std::vector<PetscInt> storedRows(const AssembledMatrix& matrix, const std::vector<Index>& rows) {
  const Index parts = matrix.isPaired() ? 2 : 1;
  std::vector<PetscInt> stored;
  for (const Index row : rows)
    for (Index part = 0; part < parts; ++part) stored.push_back(static_cast<PetscInt>(parts * row + part));
  return stored;
}

// The whole region on the first rank, and an empty one on the others.
DirectRegion gatheredRegion(MPI_Comm comm, const DirectRegion& region) {
  int rank = 0;
  checkMpi(MPI_Comm_rank(comm, &rank));
  const double total = reduced(comm, MPI_SUM, static_cast<double>(region.rows.size()));
  std::vector<PetscInt> wanted(rank == 0 ? std::lround(total) : 0);
  std::iota(wanted.begin(), wanted.end(), 0);
  return {fetchEntries(comm, region.rows, wanted), fetchEntries(comm, region.losses, wanted)};
}

OwnedMat ownBlockOf(Mat matrix, IS rows) {
  Mat* blocks = nullptr;
  check(MatCreateSubMatrices(matrix, 1, &rows, &rows, MAT_INITIAL_MATRIX, &blocks));
  OwnedMat block = OwnedMat::sharing(blocks[0]);
  check(MatDestroySubMatrices(1, &blocks));
  return block;
}

class DirectMap : public HostMap {
 public:
  DirectMap(const AssembledMatrix& matrix, const DirectRegion& region, const std::string& prefix) {
    const OwnedMat entries = asAij(matrix.handle());
    const DirectRegion whole = gatheredRegion(matrix.comm(), region);
    const OwnedIS all = indexSetOf(PETSC_COMM_SELF, storedRows(matrix, whole.rows));
    check(ISSetBlockSize(all, matrix.isPaired() ? 2 : 1));  // the factors' blocks
    factors_.emplace(ownBlockOf(entries, all), matrix.isPaired(), PCLU, prefix, whole.losses);
    isUsable_ = !onAnyRank(matrix.comm(), !factors_->isUsable());
    if (!isUsable_) return;

    const std::vector<PetscInt> own = storedRows(matrix, region.rows);
    PetscInt first = 0, end = 0;
    OwnedIS columns;
    check(MatGetOwnershipRange(entries, &first, &end));
    check(ISCreateStride(matrix.comm(), end - first, first, 1, columns.out()));
    check(MatCreateSubMatrix(entries, indexSetOf(matrix.comm(), own), columns, MAT_INITIAL_MATRIX,
                             rows_.out()));
    check(MatCreateVecs(rows_, residual_.out(), part_.out()));
    check(VecScatterCreateToZero(part_, toFirstRank_.out(), gathered_.out()));
    for (const PetscInt row : own) locals_.push_back(row - first);
  }

  bool isUsable() const { return isUsable_; }
  void follow(std::unique_ptr<HostMap> inner) { inner_ = std::move(inner); }
  FieldOperator product() override { return inner_->product(); }

  void apply(const FieldOperator& inverse, Vec in, Vec out, bool transposed) override {
    if (transposed) {
      check(VecSet(part_, 0));
      solveFor(in, true);
      check(MatMultTranspose(rows_, part_, residual_));
      check(VecAYPX(residual_, -1, in));
      inner_->apply(inverse, residual_, out, true);
    } else {
      inner_->apply(inverse, in, out, false);
      check(MatMult(rows_, out, part_));
      solveFor(in, false);
    }
    const ReadEntries solution(part_);
    const WriteEntries sum(out);
    for (PetscInt i = 0; i < solution.size(); ++i) sum[locals_[i]] += solution[i];
  }

 private:
  // Replaces part_ by the solution for the region's entries of `in`, less part_.
  void solveFor(Vec in, bool transposed) {
    {
      const ReadEntries whole(in);
      const WriteEntries part(part_);
      for (PetscInt i = 0; i < part.size(); ++i) part[i] = whole[locals_[i]] - part[i];
    }
    check(VecScatterBegin(toFirstRank_, part_, gathered_, INSERT_VALUES, SCATTER_FORWARD));
    check(VecScatterEnd(toFirstRank_, part_, gathered_, INSERT_VALUES, SCATTER_FORWARD));
    factors_->solve(WriteEntries(gathered_).data(), transposed);
    check(VecScatterBegin(toFirstRank_, gathered_, part_, INSERT_VALUES, SCATTER_REVERSE));
    check(VecScatterEnd(toFirstRank_, gathered_, part_, INSERT_VALUES, SCATTER_REVERSE));
  }

  std::unique_ptr<HostMap> inner_;
  std::optional<BlockFactors> factors_;  // empty but on the first rank
  bool isUsable_ = false;
  std::vector<PetscInt> locals_;  // where the region's rows lie among this rank's
  OwnedMat rows_;                 // those rows, with all columns
  OwnedVec residual_, part_, gathered_;
  OwnedSF toFirstRank_;
};

}  // namespace

void addDirectSolve(Reading& reading, const AssembledMatrix& matrix, const DirectRegion& region,
                    const std::string& prefix) {
  auto map = std::make_unique<DirectMap>(matrix, region, prefix);
  if (!map->isUsable()) return;
  map->follow(std::move(reading.map));
  reading.map = std::move(map);
  reading.medium->hasFactoredEdges = region.hasEdges;
  reading.description.push_back(joined("direct solve for ", std::round(100 * region.share), "% of the rows, ",
                                       !region.hasPockets ? "along edges"
                                       : region.hasEdges  ? "along edges and in slow pockets"
                                                          : "in slow pockets"));
}

}  // namespace pseudodiff
