// U_t + A*U_x = C*U + f by Lax-Wendroff in two steps, which keeps C, f and A(x) second order:
//
//     V[j+1/2] = mean(U) + dt/2*(-A*(U[j+1] - U[j])/h + C*mean(U) + f(t))
//     U[j,n+1] = U[j] + dt*(-A*(V[j+1/2] - V[j-1/2])/h + C*mean(V) + f(t + dt/2))
#include "schemes/lines/balance.hpp"
#include "schemes/lines/schemes.hpp"
#include "schemes/lines/systems/system_stepper.hpp"

namespace fdverify::lines {
namespace {

class SystemLaxWendroff final : public SystemStepper {
 public:
  using SystemStepper::SystemStepper;

 private:
  void add_change(double t, std::span<const double> u, std::span<double> next) override {
    face_slopes(u, slopes_);
    face_means(u, means_);
    half_ = means_;
    a_at_faces_.add_product(-dt_ / 2, slopes_, half_);
    forcing_at_faces_.add(dt_ / 2, t, means_, half_);

    const std::size_t n = axis_.size();
    for (std::size_t i = 0; i < system_.size(); ++i) {
      const double* v = &half_[i * (n + 1)];
      for (std::size_t j = 0; j < n; ++j) {
        node_slopes_[i * n + j] = 2 * (v[j + 1] - v[j]) / (gaps_[j] + gaps_[j + 1]);
        node_means_[i * n + j] = (v[j] + v[j + 1]) / 2;
      }
    }
    a_.add_product(-dt_, node_slopes_, next);
    forcing_.add(dt_, t + dt_ / 2, node_means_, next);
  }

  MatrixField a_at_faces_{system_.a, system_.size(), faces_};
  LowerOrderTerms forcing_at_faces_{system_, faces_};
  std::vector<double> slopes_ = std::vector<double>(system_.size() * faces_.size());
  std::vector<double> means_ = slopes_;
  std::vector<double> half_ = slopes_;
  std::vector<double> node_slopes_ = std::vector<double>(system_.size() * axis_.size());
  std::vector<double> node_means_ = node_slopes_;
};

}  // namespace

Scheme system_lax_wendroff() {
  return {.name = "lax-wendroff",
          .family = "hyperbolic-system",
          .summary = "for U_t + A*U_x = C*U: a half step to the faces, then a whole one",
          .aliases = {"lw", "richtmyer"},
          .model = "u_t + a*u_x = 0",
          .formula =
              "(u[j,n+1] - u[j,n])/dt + a*(u[j+1,n] - u[j-1,n])/(2*h)"
              " = a^2*dt/2*(u[j+1,n] - 2*u[j,n] + u[j-1,n])/h^2",
          .time_order = 2,
          .space_order = 2,
          .stability = {.number = "courant", .highest = 1},
          .objection = objection_by(check_hyperbolic_system),
          .start = [](const Problem& problem, const Resolution& resolution, const Method&) {
            return std::make_unique<SystemLaxWendroff>(problem, resolution);
          }};
}

}  // namespace fdverify::lines
