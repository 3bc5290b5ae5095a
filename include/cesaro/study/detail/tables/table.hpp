#pragma once

#include <algorithm>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include <cesaro/io/csv.hpp>

namespace cesaro::detail {

/// A CSV file. In a study's, the column `flux` holds the family's name.
struct Table {
  std::string name;
  std::vector<std::string> header;
  bool is_optional = true;  ///< without rows it is then left out
  std::vector<io::CsvRow> rows{};

  void add(io::CsvRow row, std::span<const double> numbers = {}) {
    row.insert(row.end(), numbers.begin(), numbers.end());
    rows.push_back(std::move(row));
  }
};

/// Rows of numbers under named columns. Results and checkpoints hold `numbers`, row after row.
class Columns {
 public:
  std::vector<double> numbers;

  explicit Columns(std::vector<std::string> names, Index rows = 0)
      : numbers(rows * names.size()), names_{std::move(names)} {}

  [[nodiscard]] Index rows() const { return std::ssize(numbers) / std::ssize(names_); }
  [[nodiscard]] double& at(Index row, const std::string& name) { return numbers.at(place(row, name)); }
  [[nodiscard]] double at(Index row, const std::string& name) const { return numbers.at(place(row, name)); }

  [[nodiscard]] std::span<const double> row(Index number) const {
    return std::span{numbers}.subspan(number * names_.size(), names_.size());
  }

  void add_row(const std::vector<std::pair<std::string, double>>& values) {
    numbers.resize(numbers.size() + names_.size());
    for (const auto& [name, value] : values) {
      at(rows() - 1, name) = value;
    }
  }

  /// The names, after those of the columns in `front`.
  [[nodiscard]] std::vector<std::string> header(std::vector<std::string> front = {}) const {
    front.insert(front.end(), names_.begin(), names_.end());
    return front;
  }

 private:
  [[nodiscard]] Index place(Index row, const std::string& name) const {
    const auto column = std::find(names_.begin(), names_.end(), name);
    require(column != names_.end(), "there is no column '", name, "'");
    return row * std::ssize(names_) + (column - names_.begin());
  }

  std::vector<std::string> names_;
};

}  // namespace cesaro::detail
