// Part of cesaro::cli: each order on each set of variables, for any flux.

#include <cesaro/cli/detail/registry.hpp>

namespace cesaro::detail {

template AnyScheme<double, 1> scheme_with_flux(const AnyFlux<double, 1>&, const SchemeChoice<1>&, SchemeParameters);
template AnyScheme<double, 2> scheme_with_flux(const AnyFlux<double, 2>&, const SchemeChoice<2>&, SchemeParameters);
template AnyScheme<double, 3> scheme_with_flux(const AnyFlux<double, 3>&, const SchemeChoice<3>&, SchemeParameters);

}  // namespace cesaro::detail
