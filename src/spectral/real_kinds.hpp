// Which of FFTW's sine and cosine transforms serves an axis between walls.
#pragma once

#include <fftw3.h>

#include "spectral/line_transform.hpp"

namespace pseudodiff {

inline fftw_r2r_kind sineOrCosineKind(const SpectralAxis& axis, Direction direction) {
  const bool cosine = axis.low == Symmetry::even;
  const bool alike = axis.low == axis.high;
  if (alike && !axis.cellCentred) return cosine ? FFTW_REDFT00 : FFTW_RODFT00;
  if (!alike && axis.cellCentred) return cosine ? FFTW_REDFT11 : FFTW_RODFT11;
  // Types II and III invert one another, and II takes cell-centred values.
  if (axis.cellCentred == (direction == Direction::forward)) return cosine ? FFTW_REDFT10 : FFTW_RODFT10;
  return cosine ? FFTW_REDFT01 : FFTW_RODFT01;
}

}  // namespace pseudodiff
