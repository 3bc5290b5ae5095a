#pragma once

#include <string>

/// The arithmetic operations for the two-point flux of one face in 2-D, with a multiply-add as one.
int operations_per_face(const std::string& flux, int order);
