// Part of cesaro::study: the sweep and the stepper, which know no scheme.

#include <cesaro/engine/stepping/executor.hpp>

namespace cesaro::detail {

template std::unique_ptr<Stepper<double, 1>> make_stepper(const SchemeParts<double, 1>&, const Problem<double, 1>&,
                                                          const Grid<double, 1>&, Guards);
template std::unique_ptr<Stepper<double, 2>> make_stepper(const SchemeParts<double, 2>&, const Problem<double, 2>&,
                                                          const Grid<double, 2>&, Guards);
template std::unique_ptr<Stepper<double, 3>> make_stepper(const SchemeParts<double, 3>&, const Problem<double, 3>&,
                                                          const Grid<double, 3>&, Guards);

}  // namespace cesaro::detail
