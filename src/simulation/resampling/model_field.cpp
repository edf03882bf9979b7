#include "simulation/resampling/model_field.hpp"

#include "simulation/resampling/planes.hpp"
#include "support/huge_pages.hpp"

namespace helmholtz {

std::map<Index, std::vector<Complex>> exchangePlanes(
    const SourceGrid& grid, const Complex* slab,
    const std::function<std::vector<Index>(int rank)>& neededBy) {
  const SourceAxis& axis = grid.axes[0];
  const Index planeSize = grid.axes[1].size * grid.axes[2].size;
  const int self = rankIn(grid.comm), ranks = ranksIn(grid.comm), count = static_cast<int>(planeSize);
  const Range own{axis.first, axis.first + axis.count};
  std::map<Index, std::vector<Complex>> received;
  std::vector<MPI_Request> requests;
  for (int rank = 0; rank < ranks; ++rank) {
    int owner = 0;
    for (const Index plane : neededBy(rank)) {
      if (rank != self && own.holds(plane)) {
        checkMpi(MPI_Isend(slab + (plane - own.first) * planeSize, count, MPI_C_DOUBLE_COMPLEX, rank, 0,
                           grid.comm, &requests.emplace_back()));
      } else if (rank == self && !own.holds(plane)) {
        while (!shareOf(axis.size, owner, ranks).holds(plane)) ++owner;
        received[plane].resize(planeSize);
        checkMpi(MPI_Irecv(received[plane].data(), count, MPI_C_DOUBLE_COMPLEX, owner, 0, grid.comm,
                           &requests.emplace_back()));
      }
    }
  }
  checkMpi(MPI_Waitall(static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE));
  return received;
}

ModelField interpolateToModel(const SourceGrid& grid, const Complex* pressure, const ModelGrid& model) {
  ModelField field{grid.comm, model, shareOf(model.size[0], grid.comm), {}, {}};
  field.pressure = pseudodiff::largeVector<Complex>(field.planes.count() * model.planeSize());
  std::array<AxisWeights, 3> weights;
  for (int axis = 0; axis < 3; ++axis)
    weights[axis] = sincInterpolation(grid.axes[axis], model, axis,
                                      axis == 0 ? field.planes : Range{0, model.size[axis]});

  const auto received = exchangePlanes(grid, pressure, [&](int rank) {
    const Range samples = shareOf(model.size[0], rank, ranksIn(grid.comm));
    return distinctRising(sincInterpolation(grid.axes[0], model, 0, samples).inputs);
  });
  PlaneStream<Complex> stream(weights[0], storeIn<Complex>(field.pressure.data()));
  Plane<Complex> plane(grid.axes[1].size, grid.axes[2].size);
  for (const Index index : distinctRising(weights[0].inputs)) {
    const auto remote = received.find(index);
    const Complex* values = remote != received.end()
                                ? remote->second.data()
                                : pressure + (index - grid.axes[0].first) * sizeOf(plane.values);
    std::copy_n(values, plane.values.size(), plane.values.begin());
    stream.push(index, filtered(plane, weights));
  }
  return field;
}

}  // namespace helmholtz
