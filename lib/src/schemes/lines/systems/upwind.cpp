// U_t + A*U_x = C*U + f, with each characteristic differenced from the side that it comes from:
//
//     U[n+1] = U - dt*(A_right*(U[j] - U[j-1]) + A_left*(U[j+1] - U[j]))/h + dt*(C*U + f)
#include "schemes/lines/balance.hpp"
#include "schemes/lines/schemes.hpp"
#include "schemes/lines/systems/system_stepper.hpp"

namespace fdverify::lines {
namespace {

class SystemUpwind final : public SystemStepper {
 public:
  SystemUpwind(const Problem& problem, const Resolution& resolution)
      : SystemStepper(problem, resolution) {
    MatrixXd to_right, to_left;
    for (std::size_t j = 0; j < axis_.size(); ++j) {
      if (j == 0 || a_.at(j) != a_.at(j - 1)) {
        const Characteristics waves = characteristics_at(a_.at(j), axis_.nodes[j]);
        to_right = waves.part(1);
        to_left = waves.part(-1);
      }
      rightward_.set(j, to_right);
      leftward_.set(j, to_left);
    }
  }

 private:
  void add_change(double t, std::span<const double> u, std::span<double> next) override {
    face_slopes(u, slopes_);
    rightward_.add_product(-dt_, slopes_, next, 0);
    leftward_.add_product(-dt_, slopes_, next, 1);
    forcing_.add(dt_, t, u, next);
  }

  MatrixField rightward_{system_.size(), axis_.size()};
  MatrixField leftward_ = rightward_;
  std::vector<double> slopes_ = std::vector<double>(system_.size() * faces_.size());
};

}  // namespace

Scheme system_upwind() {
  return {.name = "upwind",
          .family = "hyperbolic-system",
          .summary = "for U_t + A*U_x = C*U: each characteristic from its own side",
          .aliases = {"characteristic-upwind"},
          .model = "u_t + a*u_x = 0",
          .formula =
              "(u[j,n+1] - u[j,n])/dt + max(a, 0)*(u[j,n] - u[j-1,n])/h"
              " + min(a, 0)*(u[j+1,n] - u[j,n])/h = f[j,n]",
          .time_order = 1,
          .space_order = 1,
          .stability = {.number = "courant", .highest = 1},
          .objection = objection_by(check_hyperbolic_system),
          .start = [](const Problem& problem, const Resolution& resolution, const Method&) {
            return std::make_unique<SystemUpwind>(problem, resolution);
          }};
}

}  // namespace fdverify::lines
