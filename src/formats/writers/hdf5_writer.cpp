// One rank lays the file out, and then each writes its own slab into the dataset's place. Unlike with MPI-IO,
// a rank that fails cannot leave the others waiting.
#include "formats/descriptor.hpp"
#include "formats/hdf5_handle.hpp"
#include "formats/writers/writers.hpp"

namespace helmholtz {
namespace {

class Hdf5Layout {
 public:
  explicit Hdf5Layout(const FieldJob& job)
      : job_(job),
        file_(checked(H5Fcreate(job.path.c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, quietHdf5Access()))) {}

  // Returns where the field's samples belong.
  Index write() {
    const FieldHeader& header = job_.header;
    setText(file_, "format", "pseudodiff field");
    setAttribute(file_, "format_version", H5T_NATIVE_INT, {}, &fieldFormatVersion);
    setAttribute(file_, "frequency", H5T_NATIVE_DOUBLE, {}, &header.frequency);
    setText(file_, "time_convention", "exp(-i omega t)");
    setText(file_, "options", header.options);
    for (int axis = 0; axis < job_.axes(); ++axis) {
      const Hdf5Handle values = create(job_.axisName(axis), H5T_NATIVE_DOUBLE, {header.shape[axis]}, "m");
      checked(
          H5Dwrite(values, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, job_.coordinates(axis).data()));
    }
    const Index offset = createField();
    checked(H5Fclose(file_.release()));
    return offset;
  }

 private:
  template <class Status>
  Status checked(Status status) const {
    if (status < 0) refuseToWrite(job_.name);
    return status;
  }

  static Hdf5Handle spaceOf(const ArrayShape& shape) {
    const std::vector<hsize_t> lengths(shape.begin(), shape.end());
    return Hdf5Handle(shape.empty() ? H5Screate(H5S_SCALAR)
                                    : H5Screate_simple(sizeOf(shape), lengths.data(), nullptr));
  }

  void setAttribute(hid_t object, const char* name, hid_t type, const ArrayShape& shape,
                    const void* values) const {
    const Hdf5Handle attribute(H5Acreate2(object, name, type, spaceOf(shape), H5P_DEFAULT, H5P_DEFAULT));
    checked(H5Awrite(attribute, type, values));
  }

  void setText(hid_t object, const char* name, const std::string& text) const {
    const Hdf5Handle type(H5Tcopy(H5T_C_S1));
    H5Tset_size(type, H5T_VARIABLE);
    H5Tset_cset(type, H5T_CSET_UTF8);
    const char* letters = text.c_str();
    setAttribute(object, name, type, {}, &letters);
  }

  Hdf5Handle create(const std::string& name, hid_t type, const ArrayShape& shape,
                    const std::string& unit) const {
    const Hdf5Handle settings(H5Pcreate(H5P_DATASET_CREATE));
    H5Pset_alloc_time(settings, H5D_ALLOC_TIME_EARLY);
    H5Pset_fill_time(settings, H5D_FILL_TIME_NEVER);
    H5Pset_obj_track_times(settings, false);
    Hdf5Handle dataset(
        checked(H5Dcreate2(file_, name.c_str(), type, spaceOf(shape), H5P_DEFAULT, settings, H5P_DEFAULT)));
    setText(dataset, "units", unit);
    return dataset;
  }

  Index createField() const {
    const FieldHeader& header = job_.header;
    // h5py takes members of these names for a complex number.
    const Hdf5Handle complex(H5Tcreate(H5T_COMPOUND, sizeof(Complex)));
    H5Tinsert(complex, "r", 0, H5T_NATIVE_DOUBLE);
    H5Tinsert(complex, "i", sizeof(double), H5T_NATIVE_DOUBLE);
    const hid_t type = job_.isComplex() ? hid_t{complex} : H5T_NATIVE_DOUBLE;
    const Hdf5Handle field = create(job_.quantity().name, type, header.shape, job_.quantity().unit);
    setAttribute(field, "spacing", H5T_NATIVE_DOUBLE, {job_.axes()}, header.spacing.data());
    setAttribute(field, "origin", H5T_NATIVE_DOUBLE, {job_.axes()}, header.origin.data());
    if (header.frame)
      setAttribute(field, "affine", H5T_NATIVE_DOUBLE, {job_.axes(), job_.axes() + 1}, job_.affine().data());
    return checked(static_cast<Index>(H5Dget_offset(field)));
  }

  const FieldJob& job_;
  Hdf5Handle file_;
};

}  // namespace

void writeHdf5(const FieldJob& job) {
  Index offset = 0;
  onFirstRank(job.comm, [&] { offset = Hdf5Layout(job).write(); });
  writeInParallel(job, offset);
}

}  // namespace helmholtz
