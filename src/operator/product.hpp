// The operator's product with a vector in slabs, in one pass over memory. The arithmetic is in `Real`,
// however the coefficients are kept.
#pragma once

#include <functional>

#include "operator/axis_terms.hpp"
#include "operator/coefficients.hpp"

namespace pseudodiff {

template <class Real>
class Product {
 public:
  using Value = ScalarOf<Real>;
  // Takes the line of a result that starts at a point of the slab. It runs on several threads.
  using LineSink = std::function<void(Index local, Value* line, Index count)>;

  // `coefficients` are prepared, and outlive the product unchanged. Without the density, the result is right
  // only for a field that is zero at held points.
  explicit Product(const Coefficients& coefficients, bool withDensity = true);

  // These three are collective.
  void apply(const Value* u, Value* out);
  void applyByLines(const Value* u, const LineSink& sink);
  void applyTransposed(const Value* u, Value* out, bool conjugate);

  // The product in parts. The first is collective, and the second then gives some of the slab's planes.
  void fetchHalo(const Value* u);
  void applyToPlanes(const Value* u, Index first, Index count, Value* planes) const;

 private:
  struct Terms {
    Terms(const Coefficients& coefficients, Index stripLines);

    LineTerm<Real> x;
    RowTerm<Real> y, z;
    AlignedArray<Value> divergence, result, convertedScalars;  // one line each
    std::vector<Real> convertedRoots;
  };
  struct Target {
    Value* values;  // null for a sink
    Index firstLocal;
    const LineSink* sink;
    bool scalesRows;
  };
  struct Block {
    Index firstPlane, endPlane, firstLine, endLine;
  };

  void applyToBlocks(const Value* u, Index first, Index count, const Target& target) const;
  void applyToBlock(const Value* u, const Block& block, const Target& target) const;
  void finishLine(Terms& terms, const Value* u, ValuesView<double> root, Index y, Index z,
                  const Target& target) const;

  const Coefficients& coefficients_;
  Index stripLines_;
  bool hasSponge_, withDensity_;
  PerThread<Terms> terms_;
  std::vector<Value> halo_;
  std::vector<Value> scaledInput_;  // for transposed products
};

}  // namespace pseudodiff
