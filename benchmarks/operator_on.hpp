#pragma once

#include <functional>
#include <memory>

#include <cesaro/flux/ldcu.hpp>
#include <cesaro/reconstruction/weno.hpp>
#include <cesaro/space/semi_discrete.hpp>

using Operator = std::function<void(const cesaro::FieldView<>&, const cesaro::FieldRef<>&)>;

/// The periodic fifth-order operator, on the number type `V`.
template <cesaro::Number V, class F>
Operator operator_on(const cesaro::Grid<>& grid) {
  using namespace cesaro;
  using Sweep = detail::Sweep<V, 2, Weno<5>, F, AWeno<5>>;
  const auto sweep = std::make_shared<Sweep>(grid, Periodic{}, Source<>{}, typename Sweep::Kernel{}, AWeno<5>{});
  return [sweep](const FieldView<>& u, const FieldRef<>& dudt) {
    (*sweep)(u, 0, 0, {dudt, dudt}, [&](const detail::SweptRow<double>& row) { detail::store_rates<V, 2>(row, dudt); });
  };
}

/// On scalars, compiled without auto-vectorisation.
Operator scalar_operator(const cesaro::Grid<>& grid);
