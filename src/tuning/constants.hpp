// The numbers behind the automatic choices, found by measuring the cases of docs/performance.md.
// A level is about ln k, and a knot is a level that has nodes.
#pragma once

#include <array>

#include "support/numbers.hpp"

namespace pseudodiff {

struct Tuning {
  // --- Surveying the medium ---
  // Finer bins than 1% in k do not move the knots, and the search for knots is cubic in their number.
  static constexpr double leastBinWidth = 0.01;
  static constexpr Index maxBins = 256;
  // This share of the points at either end of the range takes no nodes.
  static constexpr double strayShare = 5e-4;
  // Values of |k^2| below this share of the mean count as alike, or ln k would have no lower end.
  static constexpr double negligibleOfMean = 0.02;
  // Up to this share of negative k^2 is taken for a filter's overshoot at interfaces, and gets no nodes.
  static constexpr double overshootShare = 0.05;
  // Levels that differ by less are equal but for the rounding of a matrix's row sums.
  static constexpr double roundingLevel = 1e-7;
  // Roughness is measured on lines through the grid. These many give it to a few percent.
  static constexpr Index probePointsPerAxis = 20000, leastProbeLines = 64;

  // --- Knots along the speed ---
  // Beyond this, a node's cost outweighs its gain in every medium tried.
  static constexpr int maxAutomaticKnots = 12;
  // A knot must lower the mean error, in (ln k)^2, by this much per unit of its cost. In a smooth 2D medium
  // at 4 points per wavelength, knots then lie about 0.15 apart.
  static constexpr double errorPerNodeCost = 1.8e-3;
  // What a node costs however coarse its grid is, relative to one on the operator's grid.
  static constexpr double fixedNodeCost = 0.03;
  // Below 1, because a small inclusion slows the solver by more than its share of the points.
  static constexpr double shareExponent = 0.7;
  // Holding the last knot's symbol over a distance d errs by d (first + second d), more than interpolating.
  static constexpr double errorBeyondKnot = 0.02, errorBeyondKnotSquared = 2;
  // Keeps apart the knots that a user asks for in a uniform medium.
  static constexpr double leastKnotRange = 1e-3;

  // --- Knots along the loss ---
  // They are even in ln(loss + lossOffset) and at least lossStep apart, since a shift hides less than that.
  static constexpr double lossOffset = 0.15, lossStep = 0.9;
  static constexpr int maxLossKnots = 4;
  // A loss broadens a node's resonance, so that it serves this range of levels per unit of loss.
  static constexpr double levelsPerLoss = 0.7;

  // --- Shifts ---
  // A shift beta lets a node's waves travel 2 / (beta k). These set beta from what they meet on the way: the
  // change of level, the spread of levels that the node serves, the whole contrast, and the domain's end.
  static constexpr double shiftPerChange = 0.7;
  static constexpr double shiftPerSpread = 3;
  static constexpr double shiftPerRange = 0.06, largestRange = 0.7;
  static constexpr double shiftTimesOpenRadians = 10;
  // With more, waves travel only a wavelength per iteration. With less than the least, nothing changes.
  static constexpr double largestUsefulShift = 0.3, leastShift = 1e-4;
  // The ratio to which a shift is searched for.
  static constexpr double shiftPrecision = 1.01;
  // A node whose k^2 is this far below the mean needs a shift on the scale of its surroundings.
  static constexpr double longWaveRatio = 4;
  // In a domain of more radians than this, waves must travel further per iteration. More nodes and smaller
  // shifts then pay.
  static constexpr double vastRadians = 1200;
  // The shift also lowers Re k^2 by this share of itself, which saves iterations.
  static constexpr double shiftLean = 0.25;
  // Nothing resonates beyond the coarse grid's wavenumbers, so their one symbol is damped strongly.
  static constexpr Complex restShift{-0.3, 0.5};

  // --- The PML's node ---
  // Points where the stretches add up to this belong wholly to it.
  static constexpr double deepStretch = 2.6;
  // A PML that stays below this share of that gets none.
  static constexpr double shallowDepth = 0.3;
  // Nothing resonates there either.
  static constexpr Complex layerShift{-0.6, 1.2};
  // A PML turns the operator's high modes by 0 to twice its stretch's phase. Half of that phase, with a
  // little damping, measured best.
  static constexpr double layerFactorPhase = 0.5, layerFactorExponent = -0.2;

  // --- The coarse grid ---
  // Holds the travelling waves, with room for the weights' spectrum.
  static constexpr double coarsePpw = 3;
  // A shorter transform costs no less.
  static constexpr Index leastCoarseSize = 16;
  // Unless it drops this share of the points, its two extra transforms cost more than it saves.
  static constexpr double leastSaving = 0.3;
  // The weights' blur in wavelengths. Sharp weights scatter waves that the medium does not.
  static constexpr double smoothing = 0.22;
  // In coarse steps: less blur than this would miss the fine points between coarse ones.
  static constexpr double leastCoarseBlur = 0.35;

  // --- Passes ---
  // Together they may cost this many transforms of the fine grid, about as much as the rest of an iteration.
  static constexpr double passBudget = 8;
  // Two gain less than they cost, and more than six gain little.
  static constexpr int leastUsefulPasses = 3, mostPasses = 6;
  // With a PML, three passes can take more iterations than one.
  static constexpr int passesWithPml = 4;
  // Under this many shortest wavelengths it is the PML that sets the iterations, and passes do not help
  // there.
  static constexpr double leastWavelengthsWithPml = 60;
  // A few coarse points cannot hold a PML. With all of its stretch, the passes overshoot there.
  static constexpr double coarseStretchShare = 0.6;
  // Each pass takes this share of its result off the residual. The fitted weights make up for it.
  static constexpr double passStep = 0.5;
  // Noise hardly holds the few modes at interfaces that a first fit may amplify. So what each fit leaves of
  // the noise, times the boost, joins the next fit.
  static constexpr int fitRounds = 3;
  static constexpr double roundBoost = 2;
  // Keeps the fitted weights small enough for single precision.
  static constexpr double ridge = 1e-5;

  // --- Where sweeps win ---
  // In a shorter domain without a PML, or with more Im k^2 / |k^2| everywhere, the node sum is as quick.
  static constexpr double leastSweptWavelengths = 3, largestSweptLoss = 0.5;
  // From these points per wavelength on, the node sum's passes cost little beside the fine grid's work.
  static constexpr double ppwForPasses = 10;
  // In a closed volume whose ln k spans less than this, the node sum is up to four times quicker.
  static constexpr double levelSpanOfSmoothRoom = 0.45;
  // A face with more of its points held reflects like a wall.
  static constexpr double reflectingShare = 0.5;

  // --- The sweeps' nodes ---
  // As the nodeCost of chooseKnots. A point's own turn makes up for much, so few nodes serve: about 5 for
  // rock and 2 for a head. With fewer, waves lose their phase across a wide domain.
  static constexpr double sweepNodeCost = 2;
  // Where factors or guides take the reflections, that loss of phase is the main error left. So in a domain
  // of more wavelengths than this, the cost falls as their square, by the second at most.
  static constexpr double wideWavelengths = 25, mostNodeDiscount = 10;
  // Waves run along a PML too. In 3D its zones are a large share of a plane, so they get fewer, unless a
  // compact stencil makes the stretch depend on the speed.
  static constexpr int mostLayerNodes = 4, mostLayerNodes3d = 3;
  // A plane is spared a node that would have only a little weight there.
  static constexpr double flatShare = 0.1;
  // A weaker PML needs no nodes. One level serves a stretch up to 1 + 0.8i, and in 3D up to 1 + 3i.
  static constexpr double leastLayerDepth = 0.2, layerLevelStep = 0.7, layerLevelStep3d = 1.6;
  // In shortest wavelengths. Cutting a pivot's kernel there costs no iterations.
  static constexpr double pivotReach = 8, pivotReachInLayers = 2;
  // As a multiple of the largest k. Modes beyond it die out, and the sweep along their own axis solves them
  // exactly. So in the others one symbol serves them, at this share of pi across the rows. A smaller angle
  // would overshoot on the highest modes.
  static constexpr double highWavenumber = 1.2, angleAcrossHighModes = 0.6;
  // On a fine grid such modes last for many steps. So that k counts as at least these radians per step.
  static constexpr double leastHighAngle = 1;

  // --- The sweeps' damping ---
  // Interpolated pivots can amplify a wave that grazes the planes, or runs along a sharp jump in speed. The
  // first damping takes the fewest iterations where it is stable, and each next one is tried if it is not.
  struct SweepDamping {
    double grazingLoss, grazingPower, edgeLoss;
  };
  static constexpr std::array<SweepDamping, 3> sweepDampings{{{0.3, 10, 0.8}, {0.5, 4, 0.8}, {1, 2, 2}}};
  // Smaller jumps are stable, and a rough medium has so many that their loss would stop its waves.
  static constexpr double sharpJump = 0.25;
  // Deep in a strong PML the planes hardly couple, and waves within them resonate. The other axes' sweeps
  // carry those, so this one damps them.
  static constexpr double sweptLayerLoss = 0.3;
  // Unless it is uniform and open, a duct guides its waves only if their way is this many times longer than
  // it is wide. In a lossy medium the way ends after so many nepers.
  static constexpr double guideAspect = 3, nepersOfGuidedWay = 1;
  // Interpolated pivots get steep waves wrong where k varies, so there they carry them only in a duct that is
  // this many times longer than wide, for each unit that ln k spans.
  static constexpr double guideAspectPerLevel = 8;
  // Guided waves lose a twentieth of a neper from end to end, so that one at its cutoff stays finite.
  static constexpr double guidedLossTimesRadians = 0.1;
  // Noise grows to about 0.5 in a stable sweep, and to thousands in an unstable one.
  static constexpr double largestGrowth = 1.5;

  // --- The sweeps at jumps in density ---
  // From these points per shortest wavelength on, they overshoot there even at a weak contrast.
  static constexpr double finePpw = 7;
  // The weights of Jacobi's steps, for short waves whose eigenvalues are up to 2.3 times the diagonal.
  // Chebyshev's would be larger, but amplify some in a PML. Two steps nearly double an iteration's time.
  static constexpr std::array<double, 2> relaxation{0.5, 0.9};
  // One step for the short waves that sweeps without the density leave. It quarters benchmark 7's iterations.
  static constexpr double singleRelaxation = 0.65;

  // --- The ladder ---
  // A plan is judged from the first count on, and kept if it promises to finish within the second.
  static constexpr double leastJudgedIterations = 8, fewEnoughIterations = 50;
  // PETSc's default limit. A residual that does not fall at all counts as needing so many.
  static constexpr double mostForeseenIterations = 1e4;
  // Another plan on the grid is seldom better, and so is tried only if this one is hopeless: if it leaves
  // this share of the residual after so many iterations,
  static constexpr double shareLeftByNoStart = 0.5, iterationsToStart = 12;
  // or has had so many and needs so many times more, or needs so many after a whole trial. IDR often wanders
  // for a hundred iterations before it converges.
  static constexpr double iterationsToGiveUp = 300, hopelessTimesSpent = 10, hopelessIterations = 300;
  // What it takes to set up such a plan and to judge it.
  static constexpr double iterationsOfTry = 40;
  // Factors may take this many times as long as the iterations that they save, since they also serve every
  // later right-hand side.
  static constexpr double worthOfFactors = 1.5;
  // They wait until this share of their cost has been spent, and all of it but for so many iterations.
  static constexpr double shareBeforeFactors = 0.35, iterationsAtRisk = 70;
  // With those of a compact stencil.
  static constexpr double iterationsWithFactors = 10;
  // For factors, or for a trial's vectors. The host has not yet made its own.
  static constexpr double shareOfFreeMemory = 0.5;

  // --- The trial ---
  // It forecasts the iterations to this residual, and is at most as long as a cycle of PETSc's GMRES.
  static constexpr double trialGoal = 1e-6;
  static constexpr int longestTrial = 30;
  // It ends early at this residual, if it then foresees at most so many times the iterations that it has run.
  static constexpr double passingResidual = 0.03, trustedForecast = 5;
  // Restarted GMRES falls behind a long forecast, by up to this factor.
  static constexpr double mostLossToRestarts = 3;

  // --- Transforms ---
  // The ratio of the symbol's largest to its smallest value that single precision still serves.
  static constexpr double singleRange = 1e5;
  // Beyond this, double precision saves a quarter of the iterations in 2D, where memory is plentiful.
  static constexpr double trappingDensityContrast = 5;
  // Measuring FFTW's plans takes about a second and saves a third of their time, which pays from here on.
  static constexpr double pointsWorthMeasuring = 1e6;
};

}  // namespace pseudodiff
