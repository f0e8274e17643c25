#pragma once

#if defined(__SSE2__)
#include <xmmintrin.h>
#endif

namespace fdverify::kernels {

/// While it lives, this thread takes numbers below 2.2e-308 for zero. Every decaying tail passes
/// through them, and on x86 each operation on one costs over a hundred cycles. ARM cores handle
/// them at full speed, so there it does nothing.
class FlushSubnormals {
 public:
  FlushSubnormals() { set_mode(saved_ | flush_results | flush_operands); }
  ~FlushSubnormals() { set_mode(saved_); }
  FlushSubnormals(const FlushSubnormals&) = delete;
  FlushSubnormals& operator=(const FlushSubnormals&) = delete;

 private:
  static constexpr unsigned flush_results = 0x8000;
  static constexpr unsigned flush_operands = 0x0040;
#if defined(__SSE2__)
  static unsigned mode() { return _mm_getcsr(); }
  static void set_mode(unsigned bits) { _mm_setcsr(bits); }
#else
  static unsigned mode() { return 0; }
  static void set_mode(unsigned /*bits*/) {}
#endif
  unsigned saved_ = mode();
};

}  // namespace fdverify::kernels
