// Part of cesaro::cli: the commands.

#include <cesaro/cli/detail/main.hpp>

namespace cesaro::detail {

template int run_program(const Registry&, int, char**);

}  // namespace cesaro::detail
