// The numbers behind the reading of a mesh, and behind the grid that is laid over it.
#pragma once

#include "support/numbers.hpp"

namespace pseudodiff {

struct MeshTuning {
  // --- Rows ---
  // A row's first moment over the sum of its terms' sizes: up to 0.5 on a boundary, and near 0 inside. Some
  // boundary rows of cubic elements stay below this, but a lower limit takes in distorted inner rows.
  static constexpr double boundaryDrift = 0.1;
  // A boundary row whose sum is this share of its diagonal has lost its couplings to Dirichlet points.
  static constexpr double leastLeak = 0.02;
  // An absorbing row sums to i k times its first moment. This share counts, since k varies.
  static constexpr double leastAdmittance = 0.1;
  // Radians between the second moments along two axes, from which on a row lies in a PML.
  static constexpr double stretchPhase = 0.02;
  // So does a lossy row whose second moments are this far from isotropy, relative to their mean.
  static constexpr double deepAnisotropy = 0.6;
  // Below this share of their terms they tell nothing, as at the vertices of quadratic elements.
  static constexpr double leastTellingWeight = 0.2;
  // Along a long element, its unknowns lie about this share of a row's reach apart.
  static constexpr double spacingPerReach = 0.4;
  // A coupling across half of the box is periodic, if it is this much longer than the row's shortest.
  static constexpr double wrapRatio = 16;
  // The share of the rows that may lie beyond the "largest" k^2 or the "finest" step, as noise or as specks.
  static constexpr double strayShare = 0.01;

  // --- Whether it is our equation ---
  // A coarse, thin mesh still has this share of inner rows. Edge elements and shuffled positions have none.
  static constexpr double leastInnerShare = 0.05;
  // Unknowns that share a position are components of a field, unless they are as few as along a crack.
  static constexpr double mostSharedShare = 0.3;
  // The second moments' distance from isotropy. Beyond this the grid's waves are not the mesh's.
  static constexpr double mostAnisotropy = 0.15;
  // Multigrid takes any, but edge elements on a grid have 1.
  static constexpr double mostAnisotropyWithoutWaves = 0.95;
  static constexpr Index patchesPerAxis = 6;

  // --- The grid ---
  // In a smaller box, multigrid alone does as well.
  static constexpr double leastWavelengths = 1;
  // Cubic interpolation needs the first. The grid follows a fine mesh up to the second.
  static constexpr double leastPpw = 5, mostPpw = 8;
  // Jacobi's steps reach the errors that a grid cannot hold, if its step is this many of the mesh's.
  static constexpr double stepRatio = 2;
  // Where the mesh is this much finer than the grid, they do not, and multigrid takes over.
  static constexpr double multigridRatio = 3.5;
  static constexpr int jacobiSteps = 2;
  // Differences of this order keep the waves' phase over a hundred wavelengths.
  static constexpr int order = 8;
  // Points between two walls, so that the stencil is mirrored only once.
  static constexpr Index leastPoints = 8;
  // Of our own PML beyond an open face, which needs to absorb only well enough to precondition.
  static constexpr Index layerPoints = 8;
  static constexpr double layerReflection = 1e-3;
  // Points between the mesh and that PML, and beyond a PML of the host's.
  static constexpr Index marginPoints = 1;
  // A grid so much larger than the mesh costs more than a direct solver, unless it is small anyway.
  static constexpr double mostPointsPerRow = 30, alwaysAffordablePoints = 5e5;
  // About what the reading, the method and the interpolation take together.
  static constexpr double bytesPerPoint = 300;

  // --- The box's faces ---
  // A face is a wall if rows of one kind lie on this share of its patches.
  static constexpr double wallShare = 0.7;
  static constexpr Index mostPatches = 16;
  // Single rows of an absorbing face can look like a wall's, so a patch must also have less admittance.
  static constexpr double mostWallAdmittance = 0.4;
  // In a row's own steps: how far from a face it lies if it is on it, and if it couples to it.
  static constexpr double onFace = 0.05, besideFace = 1.5;
  // A PML's phase rises past the first, and it is followed inwards down to the second.
  static constexpr double leastLayerPhase = 0.1, layerOnset = 0.01;
  // From this phase on, a row's mass spoils the ratio of its moments, and only their imaginary part is used.
  static constexpr double deepPhase = 0.3;
  // Incomplete factors of a PML are stable once its diagonal has grown by this share.
  static constexpr double layerDiagonalShift = 0.2;

  // Mixed derivatives over the stiffness: 0.2 to 0.6 in a round PML, and under 0.03 in one along the axes.
  static constexpr double leastCurvedShear = 0.12;
  // Of the rows that look stretched, a PML has over half among their like, and a boundary hardly any.
  static constexpr double leastBuriedShare = 0.1;
  // Rows that do not show their stretch form gaps of up to so many elements.
  static constexpr int layerClosingPasses = 3;

  // --- Flows ---
  // Radians by which a flow must move waves across the box to be taken out.
  static constexpr double leastFlowPhase = 1;
  // A row with more Im k^2 / k^2 may lie in a PML, whose moments would spoil the flow's.
  static constexpr double mostLossInFlow = 0.2;
  // A flow gives most rows an imaginary first moment above rounding. An unsymmetric PML gives it to a few.
  static constexpr double leastConvection = 1e-9, leastMovingShare = 0.5;
  // Beyond either, what is left of a flow without its mean stalls the method on the grid.
  static constexpr double mostMachLeft = 0.2, mostPhaseLeft = 12;

  // --- Fields on the grid ---
  // Rows further apart than the grid's points are blurred over this share of their distance, in so many
  // passes at most.
  static constexpr double blurPerSpacing = 0.6;
  static constexpr int mostBlurPasses = 32;
  // The coefficient is read where boundary rows have less than this share of the weight.
  static constexpr double mostBoundaryShare = 0.03;
  // Nor is it read where so much more blur changes it by this share, as in the tail of a boundary that went
  // unseen.
  static constexpr int levelBlurPasses = 2;
  static constexpr double mostChangeByBlur = 0.25;
  // k^2 is read where inner rows have this share of a cell's weight.
  static constexpr double leastInnerWeight = 0.3;
  // A smaller contrast in the coefficient is the noise of the unknowns' spacing.
  static constexpr double leastContrast = 1.4;
  // The elements' dispersion is a small difference of noisy terms, so it is blurred over a wavelength or two.
  static constexpr int dispersionBlurPasses = 16;
  static constexpr double mostDispersion = 0.15;
  // (k h)^2 at three points per wavelength. Slower specks are held there.
  static constexpr double mostPhaseSquared = 4.4;
  // Im k^2 / Re k^2 behind a reflecting boundary, so that no wave passes through a hole.
  static constexpr double holeLoss = 1;
  // The same beyond an absorbing one, which lets waves that graze it grow less than open space does.
  static constexpr double openLoss = 0.4;
  // A curved PML becomes the isotropic medium nearest to it. For each radian by which it turns the rows'
  // sums, that has this Im k^2 / Re k^2, and its b grows and turns by so much.
  static constexpr double spongeLoss = 0.6, spongeGrowth = 0.4, spongeTurn = 0.6;
};

}  // namespace pseudodiff
