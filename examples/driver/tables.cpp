#include "tables.hpp"

#include <iomanip>
#include <utility>

#include <cesaro/analysis/cesaro_errors.hpp>
#include <cesaro/io/csv.hpp>
#include <cesaro/io/reader.hpp>

#include "require.hpp"

namespace driver {
namespace {

namespace fs = std::filesystem;
using cesaro::io::CsvRow;
using cesaro::io::write_csv;

std::vector<std::string> with_integral_names(std::vector<std::string> names) {
  names.insert(names.end(), {"entropy", "total_energy", "mean_energy", "energy_defect", "bregman"});
  return names;
}

CsvRow with_numbers(CsvRow row, std::span<const double> numbers) {
  row.insert(row.end(), numbers.begin(), numbers.end());
  return row;
}

struct Criterion {
  const char* key;
  const char* title;
  std::string flux;  ///< the one that it selects
};

std::vector<Criterion> selected(const std::vector<FluxResult>& results) {
  std::vector<cesaro::SelectionIntegrals<>> candidates;
  candidates.reserve(results.size());
  for (const FluxResult& result : results) {
    candidates.push_back(result.time_averages);
  }
  const cesaro::Selection choice = cesaro::select_limit(candidates);
  return {{"greatest_entropy", "(i) greatest entropy", results[choice.greatest_entropy].flux},
          {"least_defect", "(ii) least energy defect", results[choice.least_defect].flux},
          {"greatest_defect", "(iii) greatest energy defect", results[choice.greatest_defect].flux},
          {"least_bregman", "(iv) least Bregman distance", results[choice.least_bregman].flux}};
}

void write_criteria(const fs::path& folder, const std::vector<FluxResult>& results) {
  std::vector<CsvRow> criteria;
  criteria.reserve(results.size());
  for (const FluxResult& result : results) {
    criteria.push_back(with_numbers({result.flux, result.theta}, as_list(result.time_averages)));
  }
  std::vector<CsvRow> selection;
  for (const Criterion& criterion : selected(results)) {
    selection.push_back({criterion.key, criterion.flux});
  }
  write_csv(folder / "selection.csv", {"criterion", "flux"}, selection);
  write_csv(folder / "criteria.csv", with_integral_names({"flux", "theta"}), criteria);
}

void write_convergence(const fs::path& folder, const std::vector<FluxResult>& results) {
  std::vector<CsvRow> errors;
  std::vector<CsvRow> fits;
  for (const FluxResult& result : results) {
    for (std::size_t n = 1; n <= result.cesaro_errors.size(); ++n) {
      errors.push_back({result.flux, static_cast<cesaro::Index>(n), result.cesaro_errors[n - 1]});
    }
    const cesaro::PowerLaw fit = cesaro::fit_power_law(result.cesaro_errors);
    fits.push_back({result.flux, fit.constant, fit.rate});
  }
  write_csv(folder / "convergence.csv", {"flux", "n", "error"}, errors);
  write_csv(folder / "fits.csv", {"flux", "constant", "rate"}, fits);
}

void write_consistency(const fs::path& folder, const std::vector<FluxResult>& results,
                       const std::vector<std::string>& members) {
  constexpr std::size_t columns = 5;
  std::vector<CsvRow> rows;
  for (const FluxResult& result : results) {
    for (std::size_t k = 0; k < result.consistency.size() / columns; ++k) {
      rows.push_back(
          with_numbers({result.flux, members.at(k)}, std::span{result.consistency}.subspan(k * columns, columns)));
    }
  }
  if (!rows.empty()) {
    write_csv(folder / "consistency.csv",
              {"flux", "member", "energy", "continuity", "momentum", "entropy", "least_specific_entropy"}, rows);
  }
}

}  // namespace

std::vector<double> as_list(const cesaro::SelectionIntegrals<>& integrals) {
  return {integrals.entropy, integrals.total_energy, integrals.mean_energy, integrals.energy_defect, integrals.bregman};
}

FluxResult read_result(const fs::path& folder, const std::string& flux, std::size_t windows, bool consistency) {
  const fs::path path = folder / flux / "study.h5";
  const cesaro::io::Reader file{path};
  const std::vector<double> averages = file.array("time_averages");
  const cesaro::io::Attribute theta = file.attribute("theta").value_or("");
  const cesaro::io::Attribute limited = file.attribute("limited_steps").value_or("");
  require(
      averages.size() == 5 && std::holds_alternative<double>(theta) && std::holds_alternative<cesaro::Index>(limited),
      path.string(), " is damaged: it lacks the study's results");

  FluxResult result;
  result.flux = flux;
  result.theta = std::get<double>(theta);
  result.time_averages = {averages[0], averages[1], averages[2], averages[3], averages[4]};
  result.limited_steps = std::get<cesaro::Index>(limited);
  result.cesaro_errors = file.array("cesaro_errors");
  for (std::size_t k = 1; k <= windows; ++k) {
    result.window_values.push_back(file.array("window_" + std::to_string(k) + "/values"));
  }
  if (consistency) {
    result.consistency = file.array("consistency");
  }
  return result;
}

void write_history(const fs::path& path, const cesaro::SelectionHistory<>& history) {
  std::vector<CsvRow> rows;
  for (std::size_t sample = 0; sample < history.times().size(); ++sample) {
    rows.push_back(with_numbers({history.times()[sample]}, as_list(history.at(sample))));
  }
  write_csv(path, with_integral_names({"time"}), rows);
}

void write_tables(const fs::path& folder, const std::vector<FluxResult>& results,
                  const std::vector<Distance>& distances, const std::vector<std::string>& members) {
  std::vector<CsvRow> rows;
  rows.reserve(distances.size());
  for (const Distance& distance : distances) {
    rows.push_back({distance.first, distance.second, distance.kind, distance.value});
  }
  write_csv(folder / "distances.csv", {"flux_a", "flux_b", "distance", "value"}, rows);
  write_consistency(folder, results, members);
  write_convergence(folder, results);
  write_criteria(folder, results);
}

void print_criteria(std::ostream& out, const std::vector<FluxResult>& results, cesaro::Index intervals) {
  constexpr int width = 14;
  out << "Time averages over " << intervals << " interval(s)" << (intervals < 10 ? ", and so only rough\n" : "\n")
      << std::left << std::setw(6) << "flux" << std::right << std::setw(9) << "theta";
  for (const std::string& name : with_integral_names({})) {
    out << std::setw(width) << name;
  }
  out << std::setw(width + 1) << "limited_steps" << '\n' << std::showpoint << std::setprecision(7);
  for (const FluxResult& result : results) {
    out << std::left << std::setw(5) << result.flux << ' ' << std::right << std::setw(9) << result.theta;
    for (const double value : as_list(result.time_averages)) {
      out << std::setw(width) << value;
    }
    out << std::setw(width + 1) << result.limited_steps << '\n';
  }
  out << "\nEach criterion selects\n" << std::left;
  for (const Criterion& criterion : selected(results)) {
    out << "  " << std::setw(30) << criterion.title << criterion.flux << '\n';
  }
  out << std::flush;
}

}  // namespace driver
