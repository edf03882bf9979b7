// Moves a user's vectors to slabs and back. Where they already are slabs, nothing is copied.
#pragma once

#include <functional>
#include <memory>

#include "grid/slabs.hpp"
#include "support/handles.hpp"

namespace pseudodiff {

class SlabMap {
 public:
  // For global vectors of a DMDA with one unknown per point.
  static std::shared_ptr<SlabMap> forDMDA(DM da);
  // For vectors in natural order (x fastest), of which this rank holds `localSize` entries.
  static std::shared_ptr<SlabMap> forNaturalOrder(MPI_Comm comm, const Shape& shape, Index localSize);
  // For any order: `natural` holds x + nx (y + ny z) for each of this rank's entries.
  SlabMap(MPI_Comm comm, const Shape& shape, const std::vector<Index>& natural);
  explicit SlabMap(Slabs slabs);

  const Slabs& slabs() const { return slabs_; }
  Index entryCount() const { return entryCount_; }
  bool redistributes() const { return forest_ != nullptr; }

  // Collective. Throws unless the vector has the grid's entries.
  void requireLayout(Vec vector) const;
  std::vector<PetscScalar> toSlab(const PetscScalar* entries) const;
  std::vector<PetscScalar> toSlab(Vec vector) const;
  // Calls read(the vector as a slab).
  void readSlab(Vec vector, const std::function<void(const PetscScalar*)>& read) const;
  void fromSlab(const PetscScalar* slab, PetscScalar* entries) const;
  // The same moves for complex values in any build. The last two need a map that redistributes.
  std::vector<Complex> toComplexSlab(std::vector<Complex> entries) const;
  void gatherComplex(const Complex* entries, Complex* slab) const;
  void scatterComplex(const Complex* slab, Complex* entries) const;

  // out = action(in), where the action works on slabs.
  using SlabAction = std::function<void(const PetscScalar* in, PetscScalar* out)>;
  void apply(Vec in, Vec out, const SlabAction& action) const;
  void apply(const PetscScalar* in, PetscScalar* out, const SlabAction& action) const;

 private:
  void gather(const PetscScalar* entries, PetscScalar* slab) const;

  Slabs slabs_;
  Index entryCount_ = 0;
  OwnedSF forest_;  // roots are the slab's points, leaves the user's entries
  mutable std::vector<PetscScalar> slabIn_, slabOut_;
};

}  // namespace pseudodiff
