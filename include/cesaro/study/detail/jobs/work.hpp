#pragma once

// Rough measures of a study's work, in one arbitrary unit, from which its progress is told.

#include <algorithm>
#include <cmath>

#include <cesaro/solver/ensemble.hpp>
#include <cesaro/study/family.hpp>

namespace cesaro::detail {

/// Cells, times steps, times stages, times the cost of a stage, which grows about as the order (docs/performance.md).
template <int Dim>
double work_of(const Member<Dim>& member, const StepControl& control) {
  const SchemeInfo& scheme = describe(member.scheme);
  const double cells = std::pow(member.refinement, Dim);
  const double steps = control.dt ? 1 : static_cast<double>(member.refinement) / control.cfl.value_or(scheme.cfl);
  return cells * steps * scheme.integrator.stages * scheme.order;
}

/// The work of a family, over all its draws.
template <int Dim>
double work_of(const Family<Dim>& family, const StepControl& control) {
  double sum = 0;
  for (const Member<Dim>& member : family.members) {
    sum += work_of(member, control);
  }
  return sum * static_cast<double>(std::max(family.draws, Index{1}));
}

/// The share of the work that is done, from 0 to 1. Members take turns between samples, so each counts by its work.
template <int Dim>
double fraction_done(const Ensemble<double, Dim>& batch, const Family<Dim>& family, const StepControl& control) {
  double done = 0;
  double all = 0;
  for (Index k = 0; k < batch.size(); ++k) {
    const double work = work_of(family.members[k], control);
    done += work * (batch[k].time() / batch[k].problem().t_end);
    all += work;
  }
  return done / all;
}

}  // namespace cesaro::detail
