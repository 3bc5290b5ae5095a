#include "operator_on.hpp"

Operator scalar_operator(const cesaro::Grid<>& grid) {
  return operator_on<double, cesaro::Ldcu>(grid);
}
