#include "preconditioner/sweeps/sweeps.hpp"

#include "preconditioner/sweeps/model_product.hpp"
#include "preconditioner/sweeps/sweep.hpp"
#include "preconditioner/sweeps/sweep_kernels.hpp"
#include "support/denormals.hpp"

namespace pseudodiff {

namespace {

template <class Real>
class Sweeps : public Method {
 public:
  Sweeps(const Medium& medium, const SweepPlan& plan, const Planning& planning,
         TransformStore<Real> transforms, FieldOperator product)
      : product_(std::move(product)),
        transforms_(std::move(transforms)),
        nodeCount_(sizeOf(plan.wavenumbers)),
        decoupled_(medium.decoupled),
        rowFactors_(inversesOf(medium, medium.rowScale)),
        columnFactors_(inversesOf(medium, medium.columnScale)) {
    addSweeps(medium, plan, planning);
    transforms_.dropUnused();
    if (sweeps_.size() > 1) taken_.resize(medium.slabs().localSize());
    describe(medium, plan);
  }

  void apply(const Complex* in, Complex* out, bool transposed) override {
    const DenormalsAsZero fast;
    for (Index stage = 0; stage < sizeOf(sweeps_); ++stage) {
      if (stage > 0) product_(out, taken_.data(), transposed);
      correct(*sweeps_[transposed ? sizeOf(sweeps_) - 1 - stage : stage], in,
              stage > 0 ? taken_.data() : nullptr, out, transposed);
    }
  }

  Index nodeCount() const override { return nodeCount_; }
  std::vector<std::string> description() const override { return description_; }
  const TransformStore<Real>& transforms() const { return transforms_; }
  double growth() const { return growth_; }

 private:
  using Value = std::complex<Real>;

  void addSweeps(const Medium& medium, const SweepPlan& plan, const Planning& planning) {
    const Wavenumbers wavenumbers(medium);
    const DenormalsAsZero fast;
    for (const SweepPlan::Stage& stage : plan.stages) {
      auto& sweep = *sweeps_.emplace_back(std::make_unique<Sweep<Real>>(medium, stage, space_));
      sweep.factor(medium, wavenumbers, plan, planning, transforms_);
      // One node amplifies nothing.
      if (plan.wavenumbers.size() > 1)
        growth_ = std::max(growth_, sweep.growthOfNoise(plan.wavenumbers.back()));
      if (growth_ > plan.largestGrowth) return;
    }
  }

  static AlignedArray<Value> inversesOf(const Medium& medium, const std::vector<Complex>& scales) {
    AlignedArray<Value> inverses(scales.size());
    if (!scales.empty()) medium.forEachUnknown([&](Index local) { inverses[local] = 1.0 / scales[local]; });
    return inverses;
  }

  // out = sweep(in), or out += sweep(in - taken). Decoupled rows are solved exactly.
  void correct(Sweep<Real>& sweep, const Complex* in, const Complex* taken, Complex* out, bool transposed) {
    const auto scale = [&](const AlignedArray<Value>& factors, Index first, Index count, Value* values) {
      if (!factors.empty()) multiplyLine(values, values, &factors[first], count, false);
      forEachAmong(decoupled_, first, count, [&](const DecoupledRow& row) { values[row.local - first] = 0; });
    };
    const auto load = [&](Index first, Index count, Value* values) {
      narrowResidual(values, in + first, taken != nullptr ? taken + first : nullptr, sweep.spacingSquared(),
                     count);
      scale(transposed ? columnFactors_ : rowFactors_, first, count, values);
    };
    const auto store = [&](Index first, Index count, Value* values) {
      scale(transposed ? rowFactors_ : columnFactors_, first, count, values);
      widenCorrection(out + first, values, count, taken != nullptr);
    };
    sweep.solve(load, store, transposed);
    for (const auto& [local, diagonal] : decoupled_)
      out[local] += (taken != nullptr ? in[local] - taken[local] : in[local]) / diagonal;
  }

  void describe(const Medium& medium, const SweepPlan& plan) {
    description_.push_back(joined("method: sweeps, with a loss of ", plan.grazingLoss, " for grazing waves"));
    if (growth_ > 0) description_.back() += joined("; noise grows by ", std::round(10 * growth_) / 10);
    double sent = 0;
    for (Index stage = 0; stage < sizeOf(sweeps_); ++stage) {
      const auto [axis, meetingPlane] = plan.stages[stage];
      description_.push_back(joined(
          "  through ", medium.axes[axis].count, " planes to plane ", meetingPlane, " and back, with ",
          std::round(10 * sweeps_[stage]->transformsPerPlane()) / 10, " transforms of a plane each way"));
      sent += static_cast<double>(sweeps_[stage]->bytesSent());
    }
    if (medium.slabs().ranks() > 1)
      description_.push_back(joined("bytes sent by the transforms per apply: ",
                                    static_cast<Index>(reduced(medium.slabs().comm(), MPI_SUM, sent))));
    description_.push_back(
        joined("nodes: ", nodeCount_, ", and ", plan.layerWavenumbers.size(), " for each stretch of a PML"));
    for (const double k : plan.wavenumbers) description_.push_back(joined("  k^2 = ", k * k));
  }

  FieldOperator product_;
  TransformStore<Real> transforms_;
  Index nodeCount_;
  double growth_ = 0;
  std::vector<DecoupledRow> decoupled_;
  AlignedArray<Value> rowFactors_, columnFactors_;
  SweepSpace<Real> space_;
  std::vector<std::unique_ptr<Sweep<Real>>> sweeps_;
  AlignedArray<Complex> taken_;  // the product with the result so far
  std::vector<std::string> description_;
};

template <class Real>
bool replaceBySweeps(std::unique_ptr<Method>& method, const Medium& medium, const Plan& plan,
                     const FieldOperator& product) {
  auto* earlier = dynamic_cast<Sweeps<Real>*>(method.get());
  TransformStore<Real> transforms = earlier != nullptr ? earlier->transforms() : TransformStore<Real>();
  method.reset();
  auto sweeps = std::make_unique<Sweeps<Real>>(medium, *plan.sweeps, plan.planning, std::move(transforms),
                                               product ? product : modelProductOf(medium));
  const bool stable = sweeps->growth() <= plan.sweeps->largestGrowth;
  method = std::move(sweeps);
  return stable;
}

}  // namespace

bool setUpSweeps(std::unique_ptr<Method>& method, const Medium& medium, const Plan& plan,
                 const FieldOperator& product) {
  return (plan.doublePrecision ? replaceBySweeps<double> : replaceBySweeps<float>)(method, medium, plan,
                                                                                   product);
}

}  // namespace pseudodiff
