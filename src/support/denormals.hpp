// A wave that fades ends in denormal numbers, on which x86 processors are a hundred times slower.
#pragma once

#ifdef __SSE2__
#include <xmmintrin.h>
#endif

namespace pseudodiff {

// This thread takes them as zero while the object lives.
class DenormalsAsZero {
 public:
#ifdef __SSE2__
  DenormalsAsZero() { _mm_setcsr(saved_ | inResults | inArguments); }
  ~DenormalsAsZero() { _mm_setcsr(saved_); }

 private:
  static constexpr unsigned inResults = 0x8000, inArguments = 0x40;
  unsigned saved_ = _mm_getcsr();
#endif
};

}  // namespace pseudodiff
