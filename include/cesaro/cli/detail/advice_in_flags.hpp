#pragma once

#include <map>
#include <string_view>

#include <cesaro/core/detail/advice.hpp>

namespace cesaro::detail {

inline const char* as_flag(const Term& wanted) {
  static const std::map<std::string_view, const char*> flags{
      {term::amplitude.in_code, "--set amplitude"},
      {term::cells.in_code, "--cells"},
      {term::cells_of.in_code, "--cells"},
      {term::cfl_of.in_code, "--cfl"},
      {term::consistency.in_code, "--consistency"},
      {term::domain_of.in_code, "--domain"},
      {term::gamma.in_code, "--gamma"},
      {term::gamma_of.in_code, "--gamma"},
      {term::inflow.in_code, "--boundary inflow"},
      {term::isentropic_constant.in_code, "--isentropic-constant"},
      {term::lcdcu_damped.in_code, "--flux lcdcu-damped"},
      {term::ldcu.in_code, "--flux ldcu"},
      {term::min_step_ratio.in_code, "--min-step-ratio"},
      {term::no_fixed_step.in_code, "--cfl or --max-dt in place of --dt"},
      {term::order.in_code, "--order"},
      {term::out.in_code, "--out"},
      {term::overwrite.in_code, "--overwrite"},
      {term::primitive_characteristic.in_code, "--variables primitive-characteristic"},
      {term::primitive_variables.in_code, "--variables primitive"},
      {term::reference_of.in_code, "--reference"},
      {term::repeats.in_code, "--repeats"},
      {term::resume.in_code, "--resume"},
      {term::sensor_threshold.in_code, "--with threshold="},
      {term::slip_wall.in_code, "--boundary wall"},
      {term::ssprk104.in_code, "--integrator ssprk104"},
      {term::ssprk3.in_code, "--integrator ssprk3"},
      {term::viscosity.in_code, "--viscosity"},
  };
  const auto found = flags.find(wanted.in_code);
  return found != flags.end() ? found->second : wanted.in_code;
}

/// While it lives, cautions and errors name flags.
struct AdviceInFlags {
  AdviceInFlags() { Term::translation = as_flag; }
  AdviceInFlags(const AdviceInFlags&) = delete;
  AdviceInFlags& operator=(const AdviceInFlags&) = delete;
  ~AdviceInFlags() { Term::translation = nullptr; }
};

}  // namespace cesaro::detail
