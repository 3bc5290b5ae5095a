#include "operator_on.hpp"

Operator scalar_operator(const cesaro::Grid<>& grid) {
  return operator_on<double>(grid, fifth_order_kernels<double>());
}
