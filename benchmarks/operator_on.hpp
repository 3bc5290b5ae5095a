#pragma once

#include <functional>
#include <memory>

#include <cesaro/engine/stages.hpp>
#include <cesaro/formulas/flux/ldcu.hpp>
#include <cesaro/formulas/reconstruction/weno.hpp>

using Operator = std::function<void(const cesaro::FieldView<>&, const cesaro::FieldRef<>&)>;

/// The kernels of LDCU at order 5, on the number type `V`.
template <cesaro::Number V>
auto fifth_order_kernels() {
  using namespace cesaro;
  return detail::fused_kernels<V, 2>(Weno<5>{}, Ldcu{}, AWeno<5>{});
}

/// The periodic operator with such kernels.
template <cesaro::Number V>
Operator operator_on(const cesaro::Grid<>& grid, const cesaro::detail::RowKernels<double, 2>& kernels) {
  using namespace cesaro;
  const detail::Physics<double, 2> physics{{}, Periodic{}};
  const auto sweep =
      std::make_shared<detail::Sweep<V, 2>>(grid, physics, detail::sweep_method<V, 2>(physics, kernels), true);
  // Periodic Euler equations take nothing from the first field, so the sweep need not be started.
  return [sweep](const FieldView<>& u, const FieldRef<>& dudt) {
    const auto store = [&](const detail::SweptRow<double>& row) { detail::store_rates<V, 2>(row, dudt); };
    (*sweep)({u, 0, store, {dudt, dudt}});
  };
}

/// On scalars, compiled without auto-vectorisation.
Operator scalar_operator(const cesaro::Grid<>& grid);
