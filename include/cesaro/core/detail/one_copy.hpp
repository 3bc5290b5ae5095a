#pragma once

// Marks a row function that every caller must run as the same machine code. Otherwise the compiler's choice of fused
// operations could differ between x and y, and break the diagonal symmetry.
//
// GCC must be kept from cloning the function too, not only from inlining it. On x86 it also interleaves independent
// chains of operations only when asked to, which makes these functions up to a tenth faster. The second form
// does not ask, for a function with so many independent chains that interleaving them spills the registers.
//
// The third form is for a function that takes a FunctionRef, of which GCC would else compile a clone for each caller.
#ifdef __clang__
#define CESARO_DETAIL_NO_CLONES [[gnu::noinline]]
#define CESARO_DETAIL_ONE_COPY [[gnu::noinline, gnu::flatten]]
#define CESARO_DETAIL_ONE_COPY_IN_ORDER [[gnu::noinline, gnu::flatten]]
#else
#define CESARO_DETAIL_NO_CLONES [[gnu::noipa]]
#define CESARO_DETAIL_ONE_COPY [[gnu::noipa, gnu::flatten, gnu::optimize("schedule-insns", "sched-pressure")]]
#define CESARO_DETAIL_ONE_COPY_IN_ORDER [[gnu::noipa, gnu::flatten]]
#endif
