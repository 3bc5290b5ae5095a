#pragma once

#include <filesystem>
#include <ostream>
#include <string>
#include <vector>

#include <cesaro/analysis/selection.hpp>

namespace driver {

/// What the tables need of a finished flux.
struct FluxResult {
  std::string flux;
  double theta = 0;
  cesaro::SelectionIntegrals<> time_averages;
  cesaro::Index limited_steps = 0;
  std::vector<double> cesaro_errors;
  std::vector<std::vector<double>> window_values;
  std::vector<double> consistency;  ///< five numbers for each member, or none
};

struct Distance {
  std::string first;
  std::string second;
  std::string kind;
  double value;
};

std::vector<double> as_list(const cesaro::SelectionIntegrals<>& integrals);

FluxResult read_result(const std::filesystem::path& folder, const std::string& flux, std::size_t windows,
                       bool consistency);

void write_history(const std::filesystem::path& path, const cesaro::SelectionHistory<>& history);

/// `members` are the members' labels, which only the consistency table needs.
void write_tables(const std::filesystem::path& folder, const std::vector<FluxResult>& results,
                  const std::vector<Distance>& distances, const std::vector<std::string>& members);

void print_criteria(std::ostream& out, const std::vector<FluxResult>& results, cesaro::Index intervals);

}  // namespace driver
