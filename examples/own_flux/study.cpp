#include <cesaro/study/study.hpp>
#include "own_flux.hpp"

int main() {
  cesaro::Study study{shock_bubble(), cesaro::Cells{96, 48}};
  study.add("roe", cesaro::order_members<Roe, 1, 2, 5>());
  study.add("ldcu", cesaro::order_members<cesaro::Ldcu, 1, 2, 5>());
  study.run("results");
}
