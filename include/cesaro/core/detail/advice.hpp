#pragma once

// Cautions and errors name their remedies in the words of whoever called. These are the library's, and the command line
// puts its flags in their place.

#include <atomic>
#include <ostream>

namespace cesaro::detail {

/// A setting or a choice, as a program in C++ writes it. A value may follow it.
struct Term {
  const char* in_code;

  /// Set by a caller that has other words for the terms.
  static inline std::atomic<const char* (*)(const Term&)> translation{nullptr};

  friend std::ostream& operator<<(std::ostream& text, const Term& term) {
    const auto translate = translation.load();
    return text << (translate != nullptr ? translate(term) : term.in_code);
  }
};

namespace term {

inline constexpr Term amplitude{"amplitude"};
inline constexpr Term cells{"Cells"};
inline constexpr Term cells_of{"Cells of"};
inline constexpr Term cfl_of{"a StepControl with .cfl ="};
inline constexpr Term consistency{"StudySettings::consistency"};
inline constexpr Term domain_of{"a Problem::domain with the bounds"};
inline constexpr Term gamma{"the IdealGas's gamma"};
inline constexpr Term gamma_of{"an IdealGas with gamma"};
inline constexpr Term inflow{"an Inflow"};
inline constexpr Term isentropic_constant{"the InitialFile's isentropic_constant"};
inline constexpr Term lcdcu_damped{"the flux LcdcuDamped"};
inline constexpr Term ldcu{"the flux Ldcu"};
inline constexpr Term min_step_ratio{"StepControl::min_step_ratio"};
inline constexpr Term no_fixed_step{"the StepControl .cfl or .max_dt, not .dt"};
inline constexpr Term order{"order"};
inline constexpr Term out{"folder"};
inline constexpr Term overwrite{"the option overwrite"};
inline constexpr Term primitive_characteristic{"the reconstruction PrimitiveCharacteristicVariables, by WithVariables"};
inline constexpr Term primitive_variables{"the reconstruction PrimitiveVariables, by WithVariables"};
inline constexpr Term reference_of{"the IdealGas the Reference"};
inline constexpr Term repeats{"StudySettings::repeats"};
inline constexpr Term resume{"the option resume"};
inline constexpr Term sensor_threshold{"the FourthDifferenceSensor a threshold of "};
inline constexpr Term slip_wall{"a Wall"};
inline constexpr Term ssprk104{"SspRk104"};
inline constexpr Term ssprk3{"the integrator SspRk3"};
inline constexpr Term viscosity{"Problem::viscosity"};

}  // namespace term
}  // namespace cesaro::detail
