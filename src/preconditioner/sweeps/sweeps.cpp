#include "preconditioner/sweeps/sweeps.hpp"

#include "preconditioner/sweeps/model_product.hpp"
#include "preconditioner/sweeps/product_in_parts.hpp"
#include "preconditioner/sweeps/relaxation.hpp"
#include "preconditioner/sweeps/sweep.hpp"
#include "preconditioner/sweeps/sweep_kernels.hpp"
#include "support/denormals.hpp"

namespace pseudodiff {

namespace {

// A Jacobi step takes about as long as so many transforms of the grid.
constexpr double transformsOfStep = 4;

template <class Real>
class Sweeps : public Method {
 public:
  Sweeps(const Medium& medium, const SweepPlan& plan, const Planning& planning,
         TransformStore<Real> transforms, TrueOperator product)
      : product_(std::move(product)),
        transforms_(std::move(transforms)),
        nodeCount_(sizeOf(plan.wavenumbers)),
        slabs_(medium.slabs()),
        decoupled_(medium.decoupled) {
    rowFactors_ = inversesOf(medium, medium.rowScale);
    columnFactors_ =
        medium.columnScale == medium.rowScale ? rowFactors_ : inversesOf(medium, medium.columnScale);
    addSweeps(medium, plan, planning);
    transforms_.dropUnused();
    if (!plan.relaxation.empty() && product_.shell != nullptr)
      relaxation_.emplace(*product_.shell, plan.relaxation);
    describe(medium, plan);
  }

  void apply(const Complex* in, Complex* out, bool transposed) override { applyStages(in, out, transposed); }
  bool takesSingle() const override { return complexPetsc && product_.shell != nullptr; }
  void applySingle(const SingleComplex* in, SingleComplex* out) override { applyStages(in, out, false); }
  bool isReentrant() const override { return takesSingle() && slabs_.ranks() == 1; }

  Index nodeCount() const override { return nodeCount_; }
  double transformsPerApply() const override { return transformsPerApply_; }
  std::vector<std::string> description() const override { return description_; }
  const TransformStore<Real>& transforms() const { return transforms_; }
  double growth() const { return growth_; }

 private:
  using Value = std::complex<Real>;
  using Factors = std::shared_ptr<const ZeroedArray<Value>>;  // null for 1

  // The large arrays of one apply.
  struct Space {
    ZeroedArray<Value> planes;
    // The operator's product with the result so far, on some planes of the slab.
    std::tuple<ZeroedArray<SingleComplex>, ZeroedArray<Complex>> taken;
  };

  Value* ownPlanes() const { return spaces_.own().planes.atLeast(largestSize_); }

  void addSweeps(const Medium& medium, const SweepPlan& plan, const Planning& planning) {
    const Wavenumbers wavenumbers(medium);
    const DenormalsAsZero fast;
    for (const SweepPlan::Stage& stage : plan.stages) {
      sweeps_.push_back(std::make_unique<Sweep<Real>>(medium, stage));
      largestSize_ = std::max(largestSize_, sweeps_.back()->size());
    }
    for (Index stage = 0; stage < sizeOf(sweeps_); ++stage) {
      Sweep<Real>& sweep = *sweeps_[stage];
      sweep.factor(medium, wavenumbers, plan, planning, transforms_, pivotSpaces_, ownPlanes());
      // One node amplifies nothing.
      if (plan.wavenumbers.size() > 1)
        growth_ = std::max(growth_, sweep.growthOfNoise(plan.wavenumbers.back(), ownPlanes()));
      if (growth_ > plan.largestGrowth) sweeps_.resize(stage + 1);
    }
  }

  static Factors inversesOf(const Medium& medium, const std::vector<Complex>& scales) {
    if (scales.empty()) return nullptr;
    const auto inverses = std::make_shared<ZeroedArray<Value>>(sizeOf(scales));
    medium.forEachUnknown([&](Index local) { (*inverses)[local] = 1.0 / scales[local]; });
    return inverses;
  }

  template <class Outer>
  void applyStages(const Outer* in, Outer* out, bool transposed) const {
    const DenormalsAsZero fast;
    auto& scratch = std::get<ZeroedArray<Outer>>(spaces_.own().taken);
    if (product_.withDensity || !relaxation_) return sweepAxes(in, out, transposed, scratch);
    if (!transposed) {
      sweepAxes(in, out, false, scratch);
      return relaxation_->apply(in, out, false, false, scratch);
    }
    std::vector<Outer> start(slabs_.localSize()), residual(start.size());
    relaxation_->apply(in, start.data(), true, true, scratch);
    relaxation_->multiply(start.data(), residual.data(), true);
    std::transform(in, in + start.size(), residual.begin(), residual.begin(), std::minus<>());
    sweepAxes(residual.data(), out, true, scratch);
    std::transform(start.begin(), start.end(), out, out, std::plus<>());
  }

  template <class Outer>
  void sweepAxes(const Outer* in, Outer* out, bool transposed, ZeroedArray<Outer>& scratch) const {
    const bool relaxes = relaxation_ && product_.withDensity;
    const Index last = sizeOf(sweeps_) - 1;
    if (relaxes) relaxation_->apply(in, out, true, transposed, scratch);
    for (Index stage = 0; stage <= last; ++stage) {
      const Sweep<Real>& sweep = *sweeps_[transposed ? last - stage : stage];
      const bool adds = stage > 0 || relaxes;
      ProductInParts<Outer> taken(slabs_, scratch);
      if (adds) taken.start(product_, out, transposed, sweep.mover().planesInRound());
      // Without its density the product holds no points either, so those must be zero until the end.
      correct(sweep, in, adds ? &taken : nullptr, out, transposed,
              stage == (product_.withDensity ? 0 : last));
      if (relaxes) relaxation_->apply(in, out, false, transposed, scratch);
    }
  }

  // out = sweep(in), or out += sweep(in - taken). Decoupled rows are solved exactly, and once.
  template <class Outer>
  void correct(const Sweep<Real>& sweep, const Outer* in, ProductInParts<Outer>* taken, Outer* out,
               bool transposed, bool solvesHeld) const {
    const auto scale = [&](const Factors& factors, Index first, Index count, Value* values) {
      if (factors) multiplyLine(values, values, &(*factors)[first], count, false);
      forEachAmong(decoupled_, first, count, [&](const DecoupledRow& row) { values[row.local - first] = 0; });
    };
    const auto prepare = [&](Index firstPlane, Index planes) {
      if (taken != nullptr) taken->reach(firstPlane, planes);
    };
    const auto load = [&](Index first, Index count, Value* values) {
      loadResidual(values, in + first, taken != nullptr ? taken->at(first) : nullptr, sweep.spacingSquared(),
                   count);
      scale(transposed ? columnFactors_ : rowFactors_, first, count, values);
    };
    const auto store = [&](Index first, Index count, Value* values) {
      scale(transposed ? rowFactors_ : columnFactors_, first, count, values);
      storeCorrection(out + first, values, count, taken != nullptr);
      forEachAmong(decoupled_, first, count, [&](const DecoupledRow& row) {
        if (solvesHeld) out[row.local] = Outer(Complex(in[row.local]) / row.diagonal);
      });
    };
    Value* planes = ownPlanes();
    sweep.mover().toPlanes(load, planes, prepare);
    sweep.solve(planes, transposed);
    sweep.mover().toSlab(planes, store);
  }

  void describe(const Medium& medium, const SweepPlan& plan) {
    description_.push_back(joined("method: sweeps, with a loss of ", plan.grazingLoss, " for grazing waves"));
    if (plan.guidedLoss > 0) description_.back() += " that no walls guide";
    if (growth_ > 0) description_.back() += joined("; noise grows by ", std::round(10 * growth_) / 10);
    double sent = 0;
    for (Index stage = 0; stage < sizeOf(sweeps_); ++stage) {
      const auto [axis, meetingPlane] = plan.stages[stage];
      const double transforms = sweeps_[stage]->transformsPerPlane();
      transformsPerApply_ += 2 * transforms;
      description_.push_back(joined("  through ", medium.axes[axis].count, " planes to plane ", meetingPlane,
                                    " and back, with ", std::round(10 * transforms) / 10,
                                    " transforms of a plane each way"));
      sent += static_cast<double>(2 * sweeps_[stage]->mover().bytesSent());
    }
    if (plan.leavesOutDensity)
      description_.emplace_back("  the residual between them leaves out the density");
    if (relaxation_) {
      const size_t steps = plan.relaxation.size() * (plan.leavesOutDensity ? 1 : sweeps_.size() + 1);
      description_.push_back(joined("  Jacobi steps: ", steps));
      transformsPerApply_ += transformsOfStep * static_cast<double>(steps);
    }
    if (medium.slabs().ranks() > 1)
      description_.push_back(joined("bytes sent by the transforms per apply: ",
                                    static_cast<Index>(reduced(medium.slabs().comm(), MPI_SUM, sent))));
    description_.push_back(
        joined("nodes: ", nodeCount_, ", and ", plan.layerWavenumbers.size(), " for each stretch of a PML"));
    for (const double k : plan.wavenumbers) description_.push_back(joined("  k^2 = ", k * k));
  }

  TrueOperator product_;
  TransformStore<Real> transforms_;
  Index nodeCount_, largestSize_ = 0;
  Slabs slabs_;
  double growth_ = 0, transformsPerApply_ = 0;
  std::vector<DecoupledRow> decoupled_;
  Factors rowFactors_, columnFactors_;
  std::optional<Relaxation<Real>> relaxation_;
  PerThread<Space> spaces_;
  typename Pivots<Real>::Spaces pivotSpaces_;
  std::vector<std::unique_ptr<Sweep<Real>>> sweeps_;
  std::vector<std::string> description_;
};

template <class Real>
bool replaceBySweeps(std::unique_ptr<Method>& method, const Medium& medium, const Plan& plan,
                     const TrueOperator& product) {
  auto* earlier = dynamic_cast<Sweeps<Real>*>(method.get());
  TransformStore<Real> transforms = earlier != nullptr ? earlier->transforms() : TransformStore<Real>();
  method.reset();
  auto sweeps =
      std::make_unique<Sweeps<Real>>(medium, *plan.sweeps, plan.planning, std::move(transforms),
                                     TrueOperator{product.whole ? product.whole : modelProductOf(medium),
                                                  product.shell, !plan.sweeps->leavesOutDensity});
  const bool stable = sweeps->growth() <= plan.sweeps->largestGrowth;
  method = std::move(sweeps);
  return stable;
}

}  // namespace

bool setUpSweeps(std::unique_ptr<Method>& method, const Medium& medium, const Plan& plan,
                 const TrueOperator& product) {
  return (plan.doublePrecision ? replaceBySweeps<double> : replaceBySweeps<float>)(method, medium, plan,
                                                                                   product);
}

}  // namespace pseudodiff
