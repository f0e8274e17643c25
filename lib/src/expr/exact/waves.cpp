// Waves that travel: Fisher's front and a free quantum wave packet.

#include "expr/exact/solutions.hpp"

namespace fdverify::exact_solutions {
namespace {

// u = 1/(1 + exp(z))^2 with z = sqrt(rate/(6*mu))*x - 5*rate*t/6. Written with tanh, neither it nor
// its derivatives overflow far ahead of the front.
Expr fisher_wave(Args args) {
  const Expr &x = args[0], &t = args[1], &mu = args[2], &rate = args[3];
  positive_argument(mu, "fisher_wave", "mu");
  positive_argument(rate, "fisher_wave", "rate");
  const Expr z = call("sqrt", rate / (6 * mu)) * x - 5 * rate * t / 6;
  return square(1 - call("tanh", z / 2)) / 4;
}

// psi = exp(-z^2/(1 + i*s) + i*k*(x - a*k*t))/sqrt(1 + i*s), with z = (x - 2*a*k*t)/width and
// s = 4*a*t/width^2. The part is "cos" for the real one and "sin" for the imaginary.
Expr wave_packet(Args args, std::string_view part) {
  const Expr &x = args[0], &t = args[1], &a = args[2], &k = args[3], &width = args[4];
  positive_argument(width, "a wave packet", "width");
  const Expr s = 4 * a * t / square(width);
  const Expr widening = 1 + square(s);
  const Expr decay = square((x - 2 * a * k * t) / width) / widening;
  return call("exp", -decay) / pow(widening, 0.25) *
         call(part, k * (x - a * k * t) + s * decay - call("atan", s) / 2);
}

}  // namespace

std::vector<Function> travelling_waves() {
  return {
      {.name = "fisher_wave",
       .arguments = {"x", "t", "mu", "rate"},
       .summary = "u_t = mu*u_xx + rate*u*(1 - u): the front from 1 to 0 that travels at "
                  "5*sqrt(mu*rate/6)",
       .expand = fisher_wave},
      {.name = "wave_packet_re",
       .arguments = {"x", "t", "a", "k", "width"},
       .summary = "i*psi_t = -a*psi_xx from exp(-(x/width)^2 + i*k*x): the real part",
       .expand = [](Args args) { return wave_packet(args, "cos"); }},
      {.name = "wave_packet_im",
       .arguments = {"x", "t", "a", "k", "width"},
       .summary = "i*psi_t = -a*psi_xx from exp(-(x/width)^2 + i*k*x): the imaginary part",
       .expand = [](Args args) { return wave_packet(args, "sin"); }},
  };
}

}  // namespace fdverify::exact_solutions
