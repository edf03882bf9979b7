// Arrays that may be kept in either precision. `Wide` is the type of a value in double precision.
#pragma once

#include "support/packs.hpp"
#include "support/threads.hpp"
#include "support/zeroed_array.hpp"

namespace pseudodiff {

// As a pointer to constant values, and null at first.
template <class Wide>
class ValuesView {
 public:
  using Narrow = InPrecision<Wide, float>;

  ValuesView() = default;
  ValuesView(const Wide* values) : wide_(values) {}
  ValuesView(const Narrow* values) : narrow_(values) {}

  explicit operator bool() const { return address() != nullptr; }
  const void* address() const { return wide_ != nullptr ? static_cast<const void*>(wide_) : narrow_; }
  Wide operator[](Index i) const { return wide_ != nullptr ? wide_[i] : Wide(narrow_[i]); }
  // Null stays null.
  ValuesView operator+(Index offset) const {
    return wide_ != nullptr ? wide_ + offset : narrow_ != nullptr ? narrow_ + offset : ValuesView();
  }

  // `count` values in the precision of `scratch`, which holds them if they had another.
  const Wide* as(Wide* scratch, Index count) const { return converted(wide_, narrow_, scratch, count); }
  const Narrow* as(Narrow* scratch, Index count) const { return converted(narrow_, wide_, scratch, count); }

 private:
  template <class Wanted, class Other>
  static const Wanted* converted(const Wanted* wanted, const Other* other, Wanted* scratch, Index count) {
    if (other == nullptr) return wanted;
    convertValues(scratch, other, count);
    return scratch;
  }

  const Wide* wide_ = nullptr;
  const Narrow* narrow_ = nullptr;
};

template <class Wide>
class StoredValues {
 public:
  using Narrow = InPrecision<Wide, float>;

  StoredValues() = default;
  // Zeros.
  StoredValues(Index size, bool single) : wide_(single ? 0 : size), narrow_(single ? size : 0) {}
  // valueAt(i) is called on several threads.
  template <class ValueAt>
  StoredValues(Index size, bool single, ValueAt&& valueAt) : StoredValues(size, single) {
    forEachIndex(size, [&](Index i) { set(i, valueAt(i)); });
  }

  Index size() const { return wide_.size() + narrow_.size(); }
  ValuesView<Wide> view() const { return wide_.empty() ? ValuesView<Wide>(narrow_.data()) : wide_.data(); }
  Wide operator[](Index i) const { return wide_.empty() ? Wide(narrow_[i]) : wide_[i]; }
  void set(Index i, Wide value) {
    if (wide_.empty())
      narrow_[i] = Narrow(value);
    else
      wide_[i] = value;
  }
  void* bytes() const { return wide_.empty() ? static_cast<void*>(narrow_.data()) : wide_.data(); }

  void setPrecision(bool single) {
    if (single != wide_.empty()) *this = StoredValues(size(), single, [this](Index i) { return (*this)[i]; });
  }

 private:
  ZeroedArray<Wide> wide_;
  ZeroedArray<Narrow> narrow_;
};

}  // namespace pseudodiff
