#include "plugin/set_up.hpp"

#include "medium/grid_map.hpp"
#include "operator/shell.hpp"
#include "plugin/find_medium.hpp"
#include "plugin/logged.hpp"
#include "plugin/trial.hpp"

namespace pseudodiff {

namespace {

double storedEntriesOf(Mat matrix) {
  PetscBool counts = PETSC_FALSE;
  MatInfo info{};
  if (AssembledMatrix::isReadable(matrix)) check(MatHasOperation(matrix, MATOP_GETINFO, &counts));
  if (counts) check(MatGetInfo(matrix, MAT_GLOBAL_SUM, &info));
  return info.nz_used;
}

// Noise is no right-hand side for a singular matrix.
bool hasNullSpace(Mat matrix) {
  MatNullSpace space = nullptr;
  check(MatGetNullSpace(matrix, &space));
  return space != nullptr;
}

// One pass over some rungs. The medium is read once for all of them, and goes with this object.
class Climb {
 public:
  explicit Climb(PC pc) : pc_(pc), data_(dataOf(pc)), matrix_(invertedMatrixOf(pc)) {}

  void fromTheTop() {
    data_.ladder = {};
    data_.ladderDescription.clear();
    if (data_.settings.method == PC_PSEUDODIFF_METHOD_DIRECT) return directlyAsAsked();
    try {
      read();
    } catch (const BeyondGrid& refusal) {
      if (!data_.settings.leavesMethodOpen() || !directly()) throw;
      data_.mediumDescription = {"no grid serves this matrix: " + refusal.cause};
      return;
    }
    if (!medium_) {
      data_.preconditioner = {};
      data_.ladder.add({"multigrid"});
      return data_.ladder.stepOnto(0, 0);
    }
    firstPlan_ = planOf(0);
    const bool hasWaves = firstPlan_->hasWaves;
    for (const Rung& rung : firstPlan_->rungs) data_.ladder.add(rung);
    if (hasWaves && data_.settings.leavesMethodOpen()) addDirectRungs();
    const bool tries = hasWaves && data_.settings.trial && sizeOf(data_.ladder.rungs()) > 1 &&
                       multiplies(matrix_) && !hasNullSpace(matrix_);
    to(0);
    if (tries) tryUntilOneWorks();
  }

  void to(Index rung) {
    require(toFirstThatWorks(rung), PETSC_ERR_ARG_INCOMP, data_.settings.option("method"),
            " sweeps is unstable in this medium however damped. Leave it out.");
  }

 private:
  void read() {
    const Logged logged(readMediumEvent, pc_);
    data_.map.reset();
    Reading found = findMedium(pc_);
    data_.mediumDescription = std::move(found.description);
    data_.dependsOnSymmetry = found.dependsOnSymmetry;
    data_.shell = found.medium && found.medium->isOwnOperator ? HelmholtzShell::find(matrix_) : nullptr;
    data_.map = std::move(found.map);
    medium_ = std::move(found.medium);
  }

  Plan planOf(Index rung) {
    if (rung == 0 && firstPlan_) return *std::exchange(firstPlan_, {});
    const Logged logged(planEvent, pc_);
    Plan plan = choosePlan(*medium_, data_.settings, rung);
    for (const std::string& reason : plan.reasons) check(PetscInfo(pc_, "%s\n", reason.c_str()));
    return plan;
  }

  void addDirectRungs() { data_.directRungs = DirectRungs(matrix_, data_.settings, data_.ladder); }

  // False if no factors can be had.
  bool directly() {
    data_.dependsOnSymmetry = false;
    data_.mediumDescription.clear();
    addDirectRungs();
    return !data_.ladder.rungs().empty() && toFirstThatWorks(0);
  }

  void directlyAsAsked() {
    const Settings& settings = data_.settings;
    const std::string asked = settings.option("method") + " direct";
    require(settings.variant != PC_PSEUDODIFF_PAPER, PETSC_ERR_ARG_INCOMP, settings.option("variant"),
            " paper is a node sum, and cannot go with ", asked, ". Keep one.");
    if (directly()) return;
    require(!data_.ladder.rungs().empty(), PETSC_ERR_SUP, asked,
            " needs an assembled matrix or our own operator, and a PETSc with MUMPS. Leave it out.");
    require(data_.directRungs.bytesRefused() == 0, PETSC_ERR_MEM, asked, " needs about ",
            std::ceil(data_.directRungs.bytesRefused() / 1e6), " MB for its factors. Leave it out, or raise ",
            settings.option("factor_memory"), " if the machine has that much.");
    throw Error(PETSC_ERR_MAT_LU_ZRPVT,
                joined(asked, " got no factors, since the matrix is singular or ",
                       settings.option("factor_memory"), " allows none. Leave it out."));
  }

  bool toFirstThatWorks(std::optional<Index> rung) {
    for (; rung; rung = data_.ladder.afterFailureOf(*rung)) {
      const Rung& next = data_.ladder.rungs()[*rung];
      if (next.isDirect() ? setUpDirect(*rung) : setUpIterative(*rung)) return true;
      data_.ladderDescription.push_back(next.name +
                                        (next.isDirect() ? " got no factors" : " grew on seeded noise"));
      check(PetscInfo(pc_, "%s\n", data_.ladderDescription.back().c_str()));
    }
    return false;
  }

  bool setUpIterative(Index rung) {
    data_.factors.reset();
    if (!medium_) read();
    const Plan plan = planOf(rung);
    const Logged logged(planEvent, pc_);
    const FieldOperator product = data_.map->product();
    if (!data_.preconditioner.setUp(*medium_, plan, {product, data_.shell})) return false;
    const Slabs& slabs = medium_->slabs();
    data_.ladder.stepOnto(rung, secondsOfIteration(static_cast<double>(slabs.planeSize() * slabs.shape()[2]),
                                                   data_.preconditioner.method()->transformsPerApply(),
                                                   storedEntriesOf(matrix_), product == nullptr));
    return true;
  }

  bool setUpDirect(Index rung) {
    const Logged logged(planEvent, pc_);
    data_.dropPlan();
    medium_.reset();
    data_.factors = data_.directRungs.factor(rung);
    if (data_.factors == nullptr) return false;
    data_.ladder.stepOnto(rung, data_.factors->cost().secondsOfIteration);
    return true;
  }

  void tryUntilOneWorks() {
    const OwnedVec source = trialSource(pc_, *medium_);
    while (source != nullptr && !data_.ladder.isExact(data_.ladder.current())) {
      const std::optional<Index> next = [&] {
        const Logged logged(trialEvent, pc_);
        return runTrial(pc_, source);
      }();
      if (!next) break;
      to(*next);
    }
    data_.directRungs.dropOrderings();
  }

  PC pc_;
  PcData& data_;
  Mat matrix_;
  std::optional<Medium> medium_;
  std::optional<Plan> firstPlan_;
};

// A PC whose set-up fails must not be applied.
template <class Steps>
void climb(PC pc, Steps&& steps) {
  try {
    Climb climb(pc);
    steps(climb);
  } catch (...) {
    dataOf(pc).dropPlan();
    throw;
  }
}

}  // namespace

Mat invertedMatrixOf(PC pc) {
  const bool isOursFirst = !dataOf(pc).given.isSet() && HelmholtzShell::find(pc->pmat) == nullptr &&
                           HelmholtzShell::find(pc->mat) != nullptr;
  return isOursFirst ? pc->mat : pc->pmat;
}

void setUpPlan(PC pc) {
  dataOf(pc).factors.reset();
  dataOf(pc).directRungs = {};
  dataOf(pc).nextRung.reset();
  climb(pc, [](Climb& from) { from.fromTheTop(); });
}

std::optional<Index> judgeRung(PC pc, const Trend& trend, bool isLast) {
  PcData& data = dataOf(pc);
  return data.ladder.judge(trend, isLast, [&](Index rung) { return data.directRungs.appraise(rung); });
}

void moveToRung(PC pc, Index rung) {
  climb(pc, [&](Climb& down) { down.to(rung); });
}

void applyPlan(PcData& data, Vec in, Vec out, bool transposed) {
  if (data.factors) return data.factors->solve(in, out, transposed);
  const FieldOperator inverse = [&data](const Complex* from, Complex* to, bool transpose) {
    data.preconditioner.apply(from, to, transpose);
  };
  data.map->apply(inverse, in, out, transposed);
}

}  // namespace pseudodiff
