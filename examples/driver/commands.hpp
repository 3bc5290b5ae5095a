#pragma once

#include "options.hpp"
#include "process.hpp"

namespace driver {

void run(const Options& options, const Process& process);
void study(const Options& options, const Process& process);
void list(const Process& process);

}  // namespace driver
