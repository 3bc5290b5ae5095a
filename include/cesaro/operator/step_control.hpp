#pragma once

#include <optional>

namespace cesaro {

/// Whether inadmissible face values are replaced by their cells and failed stages are repaired.
enum class Guards { on, off };

/// How a solver chooses its steps. Fill it in by name: `{.cfl = 0.3}`.
struct StepControl {
  /// Δt = cfl / max_axes((|u| + c)/Δx), over the cells and the ghost cells that touch them. The default is the flux's
  /// own: 0.45, or 0.1 for VFV, and two thirds of that in 3-D. A Hybrid takes more where its integrator allows
  /// that, and more again after a step that met no rough face. Its damping may shorten the step at any CFL number.
  std::optional<double> cfl{};

  /// A fixed Δt in place of that. It is still cut to land on a requested time, and in a step that is redone.
  std::optional<double> dt{};

  /// Without the guards, a run fails at its first inadmissible cell.
  Guards guards = Guards::on;

  /// The run fails once the step is under this share of the longest that the waves have allowed. 0 never does.
  double min_step_ratio = 1e-4;

  /// No step is longer. Set it below the length of a pulse in a boundary or a source, which a step could jump over.
  std::optional<double> max_dt{};
};

}  // namespace cesaro
