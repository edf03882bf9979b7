// Multiplies a plane's spectrum by several symbols at once: one plane in and one out for each symbol, or one
// in for each and their sum out. The members of a team hold some rows each, and in between some columns.
#pragma once

#include <functional>

#include "preconditioner/sweeps/plane_layout.hpp"
#include "preconditioner/sweeps/plane_transforms.hpp"
#include "support/aligned_array.hpp"

namespace pseudodiff {

template <class Real>
class PlaneFilter {
 public:
  using Value = std::complex<Real>;
  struct Term {
    const Value* symbol;     // as [tabledModes][mode across the rows]
    Index firstRow, endRow;  // where its result is needed
  };
  // Fills or takes one row of the plane of a term, or of the plane that all terms share.
  using Row = std::function<void(Index term, Index row, Value* values)>;

  // `holders` has the member that holds each row, or -1 for a row of zeros. `layout` outlives the filter.
  PlaneFilter(const PlaneLayout& layout, typename TransformStore<Real>::Shared transforms,
              std::vector<int> holders);

  // The modes along the rows for which this rank needs a symbol. Symbols are even.
  const std::vector<Index>& tabledModes() const { return tabledModes_; }

  // Both are collective on the team. Neither divides by the number of points.
  void spread(const std::vector<Term>& terms, const Row& load, const Row& store);
  void collect(const std::vector<Term>& terms, const Row& load, const Row& store);

 private:
  Value* inPlane(Index term) { return &inPlanes_[term * fft_->sizeByRows]; }
  Value* outPlane(Index term) { return &outPlanes_[term * fft_->sizeByColumns]; }
  void makeRoom(Index inputs, Index outputs);
  void analyseRows(Index inputs, const Row& load);
  void filterColumns(const std::vector<Term>& terms, Index inputs, Index outputs);
  void synthesiseRows(const std::vector<Term>& outputs, const Row& store);
  void exchange(Index planes, bool toColumns);

  const PlaneLayout& layout_;
  typename TransformStore<Real>::Shared fft_;
  Index length_ = fft_->length, rows_ = fft_->rows, batch_ = fft_->batch;
  Index rowPitch_ = fft_->rowPitch, columnPitch_ = fft_->columnPitch;
  std::vector<int> holders_;
  std::vector<std::vector<Index>> rowsOf_;  // by member
  std::vector<Index> modeStarts_;           // by member
  std::vector<Index> tabledModes_, tableRowOf_;
  AlignedArray<Value> lines_, spectra_, products_;  // one batch each
  AlignedArray<Value> inPlanes_;                    // [term][row][mode along it]
  AlignedArray<Value> outPlanes_;                   // [term][mode along the rows][row]
  std::vector<Value> sent_, received_;
};

}  // namespace pseudodiff
