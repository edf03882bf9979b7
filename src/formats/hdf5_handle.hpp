// An owner for any of HDF5's identifiers.
#pragma once

#include <hdf5.h>

#include <utility>

namespace helmholtz {

class Hdf5Handle {
 public:
  // Takes the negative result of a failed call too.
  explicit Hdf5Handle(hid_t id) : id_(id) {}
  Hdf5Handle(Hdf5Handle&& other) noexcept : id_(other.release()) {}
  ~Hdf5Handle() {
    if (valid()) H5Idec_ref(id_);
  }

  operator hid_t() const { return id_; }
  bool valid() const { return id_ >= 0; }
  hid_t release() { return std::exchange(id_, -1); }

 private:
  hid_t id_;
};

// How to open a file: without HDF5's own error listing, and without locks, which many clusters lack.
inline Hdf5Handle quietHdf5Access() {
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  Hdf5Handle access(H5Pcreate(H5P_FILE_ACCESS));
  H5Pset_file_locking(access, false, true);
  return access;
}

}  // namespace helmholtz
