// Part of cesaro::cli: each order on each set of variables, for any flux.

#include <cesaro/cli/detail/registry.hpp>

namespace cesaro::detail {

template SchemeMaker<1> schemes_with_flux(const AnyFlux<double, 1>&);
template SchemeMaker<2> schemes_with_flux(const AnyFlux<double, 2>&);
template SchemeMaker<3> schemes_with_flux(const AnyFlux<double, 3>&);

}  // namespace cesaro::detail
