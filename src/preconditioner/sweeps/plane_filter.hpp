// Multiplies a plane's spectrum by several symbols at once: one plane in and one out for each symbol, or one
// in for each and their sum out. The members of a team hold some rows each, and in between some columns.
//
// High modes along the rows, which die out within a step or two, may skip the transform across the rows.
// Their symbols then depend on the mode along the rows alone.
#pragma once

#include <functional>

#include "preconditioner/sweeps/plane_layout.hpp"
#include "preconditioner/sweeps/plane_transforms.hpp"
#include "support/zeroed_array.hpp"

namespace pseudodiff {

template <class Real>
class PlaneFilter {
 public:
  using Value = std::complex<Real>;
  struct Term {
    const Value* symbol;     // as [tabledModes][mode across the rows], and then [high mode]
    Index firstRow, endRow;  // where its result is needed
  };
  // One plane's way through the filter.
  struct Job {
    const std::vector<Term>& terms;
    bool collects;  // the terms' planes go in and their sum comes out
    Value* room;    // roomFor() values: [row][high mode], and then [term][low mode][row]
  };
  // Fills or takes one row of the plane of a term, or of the plane that all terms share.
  using Row = std::function<void(Index term, Index row, Value* values)>;
  // A thread's own.
  using Scratch = ZeroedArray<Value>;

  // `holders` has the member that holds each row, or -1 for a row of zeros. `layout` outlives the filter.
  PlaneFilter(const PlaneLayout& layout, typename TransformStore<Real>::Shared along,
              typename TransformStore<Real>::Shared across, std::vector<int> holders, Index highestLowMode);

  // The low modes along the rows for which this rank needs a symbol. Symbols are even.
  const std::vector<Index>& tabledModes() const { return tabledModes_; }
  // The high modes follow one another from the first on.
  Index firstHighMode() const { return lowModes_ / 2 + 1; }
  Index highModes() const { return length_ - lowModes_; }
  Index roomFor(Index terms) const { return terms > 0 ? highRoom_ + terms * room_ : 0; }
  Index rowBatches() const { return (rows_ + linesInBatch - 1) / linesInBatch; }
  Index columnGroups() const { return (ownBatches() + 1) / 2; }

  // The steps, in order. Each batch or group is a task of its own. None divides by the number of points.
  void analyseRows(const Job& job, Index batch, const Row& load, Scratch& scratch) const;
  // Collective on the team.
  void exchange(const Job& job, bool toColumns) const;
  void filterColumns(const Job& job, Index group, Scratch& scratch) const;
  void synthesiseRows(const Job& job, Index batch, const Row& store, Scratch& scratch) const;

 private:
  Index ownBatches() const { return (endMode_ - firstMode_ + linesInBatch - 1) / linesInBatch; }
  Value* columnsOf(const Job& job, Index term) const { return job.room + highRoom_ + term * room_; }
  const Value* highSymbolOf(const Term& term) const { return term.symbol + sizeOf(tabledModes_) * rows_; }
  // Calls visit(first mode, its column, count) for the low modes at each end of a row's spectrum.
  template <class Visit>
  void forEachLowRange(Visit&& visit) const;
  void filterBatch(const Job& job, Index batch, Scratch& scratch) const;
  void filterOnlyRow(const Job& job) const;

  const PlaneLayout& layout_;
  typename TransformStore<Real>::Shared along_, across_;  // the second is null for a single row
  std::vector<int> holders_;
  Index length_, rows_, lowModes_, highPitch_, highRoom_, room_;
  std::vector<std::vector<Index>> rowsOf_;  // by member
  std::vector<Index> modeStarts_;           // by member, among the low modes
  Index firstMode_, endMode_;
  std::vector<Index> tabledModes_, tableRowOf_;
  mutable std::vector<Value> sent_, received_;
};

}  // namespace pseudodiff
