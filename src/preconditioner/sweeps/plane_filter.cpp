#include "preconditioner/sweeps/plane_filter.hpp"

#include <algorithm>
#include <utility>

#include "preconditioner/sweeps/sweep_kernels.hpp"

namespace pseudodiff {

template <class Real>
PlaneFilter<Real>::PlaneFilter(const PlaneLayout& layout, typename TransformStore<Real>::Shared transforms,
                               std::vector<int> holders)
    : layout_(layout),
      fft_(std::move(transforms)),
      holders_(std::move(holders)),
      rowsOf_(layout.teamSize),
      modeStarts_(evenStarts((length_ + batch_ - 1) / batch_, layout.teamSize)),
      tableRowOf_(length_),
      lines_(batch_ * rowPitch_),
      spectra_(batch_ * columnPitch_),
      products_(spectra_.size()) {
  for (Index row = 0; row < rows_; ++row)
    if (holders_[row] >= 0) rowsOf_[holders_[row]].push_back(row);
  for (Index& start : modeStarts_) start = std::min(start * batch_, length_);
  const Index firstMode = modeStarts_[layout.member()];
  for (Index mode = firstMode; mode < modeStarts_[layout.member() + 1]; ++mode) {
    const Index opposite = length_ - mode;
    const bool tabled = rows_ > 1 && opposite >= firstMode && opposite < mode;
    tableRowOf_[mode] = tabled ? tableRowOf_[opposite] : sizeOf(tabledModes_);
    if (!tabled) tabledModes_.push_back(mode);
  }
}

template <class Real>
void PlaneFilter<Real>::makeRoom(Index inputs, Index outputs) {
  if (sizeOf(inPlanes_) < inputs * fft_->sizeByRows) inPlanes_.resize(inputs * fft_->sizeByRows);
  if (sizeOf(outPlanes_) < outputs * fft_->sizeByColumns) outPlanes_.resize(outputs * fft_->sizeByColumns);
}

template <class Real>
void PlaneFilter<Real>::analyseRows(Index inputs, const Row& load) {
  for (Index first = 0; first < rows_; first += batch_) {
    const auto begin = holders_.begin() + first, end = holders_.begin() + std::min(first + batch_, rows_);
    if (std::none_of(begin, end, [&](int holder) { return holder < 0 || holder == layout_.member(); }))
      continue;
    for (Index term = 0; term < inputs; ++term) {
      for (Index line = 0; line < batch_; ++line) {
        Value* values = &lines_[line * rowPitch_];
        if (first + line < rows_ && holders_[first + line] == layout_.member())
          load(term, first + line, values);
        else
          std::fill_n(values, length_, Value{});
      }
      fft_->rowsForward.execute(lines_.data(), inPlane(term) + first * rowPitch_);
    }
  }
}

template <class Real>
void PlaneFilter<Real>::filterColumns(const std::vector<Term>& terms, Index inputs, Index outputs) {
  const Index count = sizeOf(terms);
  if (rows_ == 1) {
    for (Index term = 0; term < count; ++term)
      multiplyLine(outPlane(term % outputs), inPlane(term % inputs), terms[term].symbol, length_,
                   term >= outputs);
    return;
  }
  const Index end = modeStarts_[layout_.member() + 1];
  for (Index first = modeStarts_[layout_.member()]; first < end; first += batch_)
    for (Index term = 0; term < count; ++term) {
      if (term < inputs) fft_->columnsForward.execute(inPlane(term) + first, spectra_.data());
      for (Index line = 0; line < batch_; ++line) {
        Value* product = &products_[line * columnPitch_];
        if (first + line < end)
          multiplyLine(product, &spectra_[line * columnPitch_],
                       terms[term].symbol + tableRowOf_[first + line] * rows_, rows_, term >= outputs);
        else
          std::fill_n(product, rows_, Value{});
      }
      if (outputs == count || term == count - 1)
        fft_->columnsBackward.execute(products_.data(), outPlane(term % outputs) + first * columnPitch_);
    }
}

template <class Real>
void PlaneFilter<Real>::synthesiseRows(const std::vector<Term>& outputs, const Row& store) {
  for (Index first = 0; first < rows_; first += batch_)
    for (Index term = 0; term < sizeOf(outputs); ++term) {
      bool transformed = false;
      for (Index row = std::max(first, outputs[term].firstRow);
           row < std::min(first + batch_, outputs[term].endRow); ++row) {
        if (holders_[row] != layout_.member()) continue;
        if (!std::exchange(transformed, true))
          fft_->rowsBackward.execute(outPlane(term) + first, lines_.data());
        store(term, row, &lines_[(row - first) * rowPitch_]);
      }
    }
}

template <class Real>
void PlaneFilter<Real>::exchange(Index planes, bool toColumns) {
  const int members = layout_.teamSize, self = layout_.member();
  if (members == 1) return;
  // Visits the values that one member has as rows and another as columns.
  const auto forEachShared = [&](int withRows, int withColumns, auto&& visit) {
    const Index first = modeStarts_[withColumns], end = modeStarts_[withColumns + 1];
    for (Index term = 0; term < planes; ++term)
      if (toColumns)
        for (const Index row : rowsOf_[withRows])
          for (Index mode = first; mode < end; ++mode) visit(inPlane(term)[row * rowPitch_ + mode]);
      else
        for (Index mode = first; mode < end; ++mode)
          for (const Index row : rowsOf_[withRows]) visit(outPlane(term)[mode * columnPitch_ + row]);
  };
  const auto countOf = [&](int from, int to) {
    const int withRows = toColumns ? from : to, withColumns = toColumns ? to : from;
    const Index modes = modeStarts_[withColumns + 1] - modeStarts_[withColumns];
    return from == to ? 0 : static_cast<int>(planes * sizeOf(rowsOf_[withRows]) * modes);
  };
  std::vector<int> sentCounts, receivedCounts, sentStarts{0}, receivedStarts{0};
  for (int other = 0; other < members; ++other) {
    sentStarts.push_back(sentStarts.back() + sentCounts.emplace_back(countOf(self, other)));
    receivedStarts.push_back(receivedStarts.back() + receivedCounts.emplace_back(countOf(other, self)));
  }
  sent_.resize(std::max<Index>(sizeOf(sent_), sentStarts.back()));
  received_.resize(std::max<Index>(sizeOf(received_), receivedStarts.back()));

  Value* next = sent_.data();
  for (int other = 0; other < members; ++other)
    if (other != self)
      forEachShared(toColumns ? self : other, toColumns ? other : self,
                    [&](Value value) { *next++ = value; });
  checkMpi(MPI_Alltoallv(sent_.data(), sentCounts.data(), sentStarts.data(), mpiComplex<Real>(),
                         received_.data(), receivedCounts.data(), receivedStarts.data(), mpiComplex<Real>(),
                         layout_.team));
  next = received_.data();
  for (int other = 0; other < members; ++other)
    if (other != self)
      forEachShared(toColumns ? other : self, toColumns ? self : other,
                    [&](Value& value) { value = *next++; });
}

template <class Real>
void PlaneFilter<Real>::spread(const std::vector<Term>& terms, const Row& load, const Row& store) {
  makeRoom(1, sizeOf(terms));
  analyseRows(1, load);
  exchange(1, true);
  filterColumns(terms, 1, sizeOf(terms));
  exchange(sizeOf(terms), false);
  synthesiseRows(terms, store);
}

template <class Real>
void PlaneFilter<Real>::collect(const std::vector<Term>& terms, const Row& load, const Row& store) {
  makeRoom(sizeOf(terms), 1);
  analyseRows(sizeOf(terms), load);
  exchange(sizeOf(terms), true);
  filterColumns(terms, sizeOf(terms), 1);
  exchange(1, false);
  synthesiseRows({{nullptr, 0, rows_}}, store);
}

template class PlaneFilter<float>;
template class PlaneFilter<double>;

}  // namespace pseudodiff
