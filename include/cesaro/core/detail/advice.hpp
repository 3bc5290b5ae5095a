#pragma once

// Cautions and errors name their remedies in the terms of whoever called: flags in a program that parses them, and else
// the library's names.

#include <atomic>
#include <ostream>

namespace cesaro::detail {

/// Set while the command line's `main` runs.
inline std::atomic<bool> caller_gives_flags{false};

/// A setting or a choice, as each kind of caller writes it. A value may follow it, after a blank.
struct Term {
  const char* as_flag;
  const char* in_code;

  friend std::ostream& operator<<(std::ostream& text, const Term& term) {
    return text << (caller_gives_flags ? term.as_flag : term.in_code);
  }
};

namespace term {

inline constexpr Term amplitude{"--set amplitude", "amplitude"};
inline constexpr Term cells{"--cells", "Cells"};
inline constexpr Term cells_of{"--cells", "Cells of"};
inline constexpr Term cfl_of{"--cfl", "a StepControl with .cfl ="};
inline constexpr Term consistency{"--consistency", "StudySettings::consistency"};
inline constexpr Term domain_of{"--domain", "a Problem::domain with the bounds"};
inline constexpr Term gamma{"--gamma", "the IdealGas's gamma"};
inline constexpr Term gamma_of{"--gamma", "an IdealGas with gamma"};
inline constexpr Term inflow{"--boundary inflow", "an Inflow"};
inline constexpr Term isentropic_constant{"--isentropic-constant", "the InitialFile's isentropic_constant"};
inline constexpr Term lcdcu_damped{"--flux lcdcu-damped", "the flux LcdcuDamped"};
inline constexpr Term ldcu{"--flux ldcu", "the flux Ldcu"};
inline constexpr Term min_step_ratio{"--min-step-ratio", "StepControl::min_step_ratio"};
inline constexpr Term no_fixed_step{"--cfl or --max-dt in place of --dt", "the StepControl .cfl or .max_dt, not .dt"};
inline constexpr Term order{"--order", "order"};
inline constexpr Term out{"--out", "folder"};
inline constexpr Term overwrite{"--overwrite", "the option overwrite"};
inline constexpr Term primitive_characteristic{"--variables primitive-characteristic",
                                               "the reconstruction PrimitiveCharacteristicVariables, by WithVariables"};
inline constexpr Term primitive_variables{"--variables primitive",
                                          "the reconstruction PrimitiveVariables, by WithVariables"};
inline constexpr Term reference_of{"--reference", "the IdealGas the Reference"};
inline constexpr Term repeats{"--repeats", "StudySettings::repeats"};
inline constexpr Term resume{"--resume", "the option resume"};
inline constexpr Term sensor_threshold{"--with threshold=", "the FourthDifferenceSensor a threshold of "};
inline constexpr Term slip_wall{"--boundary wall", "a Wall"};
inline constexpr Term ssprk104{"--integrator ssprk104", "SspRk104"};
inline constexpr Term ssprk3{"--integrator ssprk3", "the integrator SspRk3"};
inline constexpr Term viscosity{"--viscosity", "Problem::viscosity"};

}  // namespace term
}  // namespace cesaro::detail
