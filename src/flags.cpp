// Part of cesaro::cli: the parser.

#include <cesaro/cli/detail/parser.hpp>

namespace cesaro::detail {

template Options parse_options(const Registry&, int, char**, std::ostream&);

}  // namespace cesaro::detail
