#include "preconditioner/sweeps/plane_filter.hpp"

#include <algorithm>
#include <utility>

#include "preconditioner/sweeps/sweep_kernels.hpp"
#include "support/aligned_array.hpp"
#include "support/turned_copy.hpp"

namespace pseudodiff {

template <class Real>
PlaneFilter<Real>::PlaneFilter(const PlaneLayout& layout, typename TransformStore<Real>::Shared along,
                               typename TransformStore<Real>::Shared across, std::vector<int> holders,
                               Index highestLowMode)
    : layout_(layout),
      along_(std::move(along)),
      across_(std::move(across)),
      holders_(std::move(holders)),
      length_(along_->length),
      rows_(sizeOf(holders_)),
      lowModes_(rows_ > 1 ? std::min(2 * highestLowMode + 1, length_) : length_),
      highPitch_(highModes() > 0 ? oddCacheLines<Value>(highModes()) : 0),
      highRoom_(rows_ * highPitch_),
      rowsOf_(layout.teamSize),
      tableRowOf_(lowModes_) {
  const Index batches = (lowModes_ + linesInBatch - 1) / linesInBatch;
  room_ = across_ ? batches * linesInBatch * across_->pitch : along_->pitch;
  for (Index row = 0; row < rows_; ++row)
    if (holders_[row] >= 0) rowsOf_[holders_[row]].push_back(row);
  modeStarts_ = evenStarts(batches, layout.teamSize);
  for (Index& start : modeStarts_) start = std::min(start * linesInBatch, lowModes_);
  firstMode_ = modeStarts_[layout.member()];
  endMode_ = modeStarts_[layout.member() + 1];
  for (Index mode = firstMode_; mode < endMode_; ++mode) {
    const Index opposite = lowModes_ - mode;
    const bool tabled = rows_ > 1 && opposite >= firstMode_ && opposite < mode;
    tableRowOf_[mode] = tabled ? tableRowOf_[opposite] : sizeOf(tabledModes_);
    if (!tabled) tabledModes_.push_back(mode < firstHighMode() ? mode : mode + highModes());
  }
}

template <class Real>
template <class Visit>
void PlaneFilter<Real>::forEachLowRange(Visit&& visit) const {
  const Index rising = highModes() > 0 ? firstHighMode() : length_;
  visit(0, 0, rising);
  if (rising < lowModes_) visit(rising + highModes(), rising, lowModes_ - rising);
}

template <class Real>
void PlaneFilter<Real>::analyseRows(const Job& job, Index batch, const Row& load, Scratch& scratch) const {
  const Index first = batch * linesInBatch, count = std::min(linesInBatch, rows_ - first);
  const Index pitch = along_->pitch, atOnce = along_->linesAtOnce;
  Value *lines = scratch.atLeast(2 * linesInBatch * pitch), *spectra = lines + linesInBatch * pitch;
  const auto isOwn = [&](Index line) { return line < count && holders_[first + line] == layout_.member(); };
  if (std::none_of(&holders_[first], holders_.data() + first + count,
                   [&](int holder) { return holder < 0 || holder == layout_.member(); }))
    return;
  for (Index term = 0; term < (job.collects ? sizeOf(job.terms) : 1); ++term) {
    Value* columns = columnsOf(job, term);
    for (Index line = 0; line < count; line += atOnce) {
      Value* spectrum = across_ ? spectra + line * pitch : columns;
      if (atOnce == 1 && !isOwn(line)) {
        std::fill_n(spectrum, length_, Value{});
        continue;
      }
      for (Index i = 0; i < atOnce; ++i)
        if (isOwn(line + i))
          load(term, first + line + i, lines + i * pitch);
        else
          std::fill_n(lines + i * pitch, length_, Value{});
      along_->forward.execute(lines, spectrum);
    }
    if (!across_) continue;
    forEachLowRange([&](Index mode, Index column, Index modes) {
      turnedCopy(columns + column * across_->pitch + first, across_->pitch, spectra + mode, pitch, count,
                 modes);
    });
    for (Index line = 0; line < count && highModes() > 0; ++line) {
      Value *kept = job.room + (first + line) * highPitch_, *high = spectra + line * pitch + firstHighMode();
      if (job.collects)
        multiplyLine(kept, high, highSymbolOf(job.terms[term]), highModes(), term > 0);
      else if (isOwn(line))
        std::copy_n(high, highModes(), kept);
    }
  }
}

// The first term's line holds the input, and takes the sum.
template <class Real>
void PlaneFilter<Real>::filterOnlyRow(const Job& job) const {
  const Index count = sizeOf(job.terms);
  for (Index i = 0; i < count; ++i) {
    const Index term = job.collects ? i : count - 1 - i;
    Value *own = columnsOf(job, term), *shared = columnsOf(job, 0);
    multiplyLine(job.collects ? shared : own, job.collects ? own : shared, job.terms[term].symbol, length_,
                 job.collects && i > 0);
  }
}

template <class Real>
void PlaneFilter<Real>::filterBatch(const Job& job, Index batch, Scratch& scratch) const {
  const Index pitch = across_->pitch, atOnce = across_->linesAtOnce, count = sizeOf(job.terms);
  const Index start = firstMode_ + batch * linesInBatch, end = std::min(start + linesInBatch, endMode_);
  Value *spectra = scratch.atLeast(2 * linesInBatch * pitch), *products = spectra + atOnce * pitch;
  for (Index first = start; first < end; first += atOnce)
    for (Index term = 0; term < count; ++term) {
      Value *shared = columnsOf(job, 0) + first * pitch, *own = shared + term * room_;
      if (job.collects || term == 0) across_->forward.execute(own, spectra);
      for (Index line = 0; line < atOnce; ++line)
        if (first + line < end)
          multiplyLine(products + line * pitch, spectra + line * pitch,
                       job.terms[term].symbol + tableRowOf_[first + line] * rows_, rows_,
                       job.collects && term > 0);
        else
          std::fill_n(products + line * pitch, rows_, Value{});
      const Index firstRow = job.terms[term].firstRow, needed = job.terms[term].endRow - firstRow;
      if (!job.collects && atOnce == 1 && 2 * needed < rows_) {
        // What is not needed then stays out of the cache.
        across_->backward.execute(products, products + pitch);
        std::copy_n(products + pitch + firstRow, needed, own + firstRow);
      } else if (!job.collects || term == count - 1) {
        across_->backward.execute(products, job.collects ? shared : own);
      }
    }
}

// Opposite modes share their symbols, and so go together.
template <class Real>
void PlaneFilter<Real>::filterColumns(const Job& job, Index group, Scratch& scratch) const {
  if (!across_) {
    if (group == 0) filterOnlyRow(job);
    return;
  }
  filterBatch(job, group, scratch);
  if (const Index opposite = ownBatches() - 1 - group; opposite > group) filterBatch(job, opposite, scratch);
}

template <class Real>
void PlaneFilter<Real>::synthesiseRows(const Job& job, Index batch, const Row& store,
                                       Scratch& scratch) const {
  const Index first = batch * linesInBatch, count = std::min(linesInBatch, rows_ - first);
  const Index pitch = along_->pitch, atOnce = along_->linesAtOnce;
  Value *lines = scratch.atLeast(2 * linesInBatch * pitch), *spectra = lines + linesInBatch * pitch;
  for (Index term = 0; term < (job.collects ? 1 : sizeOf(job.terms)); ++term) {
    Value* columns = columnsOf(job, term);
    const Index from = job.collects ? first : std::max(first, job.terms[term].firstRow);
    const Index to = job.collects ? first + count : std::min(first + count, job.terms[term].endRow);
    const auto restoreHighModes = [&](Index line) {
      if (highModes() == 0) return;
      Value *high = spectra + line * pitch + firstHighMode(), *kept = job.room + (first + line) * highPitch_;
      if (job.collects)
        std::copy_n(kept, highModes(), high);
      else
        multiplyLine(high, kept, highSymbolOf(job.terms[term]), highModes(), false);
    };
    bool started = false;
    for (Index row = from; row < to; ++row) {
      if (holders_[row] != layout_.member()) continue;
      const Index line = row - first;
      const bool isFirst = !std::exchange(started, true);
      if (isFirst && across_)
        forEachLowRange([&](Index mode, Index column, Index modes) {
          turnedCopy(spectra + mode, pitch, columns + column * across_->pitch + first, across_->pitch, modes,
                     count);
        });
      if (atOnce == 1)
        restoreHighModes(line);
      else
        for (Index other = 0; isFirst && other < count; ++other) restoreHighModes(other);
      if (atOnce == 1)
        along_->backward.execute(across_ ? spectra + line * pitch : columns, lines);
      else if (isFirst)
        along_->backward.execute(spectra, lines);
      store(term, row, lines + (atOnce == 1 ? 0 : line * pitch));
    }
  }
}

template <class Real>
void PlaneFilter<Real>::exchange(const Job& job, bool toColumns) const {
  const int members = layout_.teamSize, self = layout_.member();
  if (members == 1) return;
  const Index planes = job.collects == toColumns ? sizeOf(job.terms) : 1;
  // Visits the values that one member has as rows and another as columns.
  const auto forEachShared = [&](int withRows, int withColumns, auto&& visit) {
    const Index first = modeStarts_[withColumns], end = modeStarts_[withColumns + 1];
    for (Index term = 0; term < planes; ++term)
      for (Index mode = first; mode < end; ++mode)
        for (const Index row : rowsOf_[withRows]) visit(columnsOf(job, term)[mode * across_->pitch + row]);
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

template class PlaneFilter<float>;
template class PlaneFilter<double>;

}  // namespace pseudodiff
