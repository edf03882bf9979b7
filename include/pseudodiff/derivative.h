/* Derivatives of the Helmholtz operator by its medium, for adjoint methods. They are those of its form on the
   pressure,

     L p = div(b grad p) + kappa p,

   by the stiffness kappa = k^2 / rho at the points, and the buoyancy b = 1 / rho between them. Layers and the
   surface of air stay as they are. All calls are collective, and take global vectors of the DMDA. `buoyancy`
   holds one vector per axis, laid out as for MatHelmholtzSetFaceDensity; NULL leaves the buoyancy out. */
#ifndef PSEUDODIFF_DERIVATIVE_H
#define PSEUDODIFF_DERIVATIVE_H

#include "helmholtz.h"

/* diag(measure) A is symmetric, and so is diag(measure) L. An adjoint field thus needs no transposed solve.
 */
PSEUDODIFF_EXTERN PetscErrorCode MatHelmholtzGetMeasure(Mat A, Vec measure);

/* The change of L p for these changes of the stiffness and the buoyancy. */
PSEUDODIFF_EXTERN PetscErrorCode MatHelmholtzMultDerivative(Mat A, Vec pressure, Vec stiffness,
                                                            const Vec buoyancy[], Vec change);

/* Its transpose: the derivatives of the sum of weights times L p, by the stiffness and by the buoyancy. */
PSEUDODIFF_EXTERN PetscErrorCode MatHelmholtzMultDerivativeTranspose(Mat A, Vec pressure, Vec weights,
                                                                     Vec stiffness, const Vec buoyancy[]);

#endif
