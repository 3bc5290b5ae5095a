#pragma once

// An include path of release 1.0.

#include <cesaro/space/kernel/halo.hpp>
