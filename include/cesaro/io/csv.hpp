#pragma once

#include <cmath>
#include <filesystem>
#include <iomanip>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include <cesaro/formulas/lanes.hpp>
#include <cesaro/io/detail/atomic_file.hpp>

namespace cesaro {
namespace io {

/// The cells of one line of a table: text, real numbers or counts.
using CsvRow = std::vector<std::variant<std::string, double, Index>>;

}  // namespace io

namespace detail {

inline std::string csv_cell(double number) {
  return std::isnan(number) ? "nan" : message(std::setprecision(17), number);
}

inline std::string csv_cell(Index count) {
  return std::to_string(count);
}

/// Text stays text: it is quoted where it has to be, and an apostrophe keeps a spreadsheet from running it.
inline std::string csv_cell(std::string text) {
  if (!text.empty() && std::string_view{"=+-@\t\r"}.find(text.front()) != std::string_view::npos) {
    text.insert(0, 1, '\'');
  }
  return text.find_first_of(",\"\r\n") == std::string::npos ? text : message(std::quoted(text, '"', '"'));
}

inline std::string csv_text(const std::vector<std::string>& header, const std::vector<io::CsvRow>& rows) {
  std::string text;
  const auto add_line = [&](const io::CsvRow& row) {
    require(row.size() == header.size(), "a CSV row has ", row.size(), " cells, and its header ", header.size());
    const char* separator = "";
    for (const auto& cell : row) {
      text += separator + std::visit([](const auto& value) { return csv_cell(value); }, cell);
      separator = ",";
    }
    text += '\n';
  };
  add_line({header.begin(), header.end()});
  for (const io::CsvRow& row : rows) {
    add_line(row);
  }
  return text;
}

}  // namespace detail

namespace io {

/// One header line, then the rows, with 17 digits. It is written atomically, by the calling rank alone.
inline void write_csv(const std::filesystem::path& path, const std::vector<std::string>& header,
                      const std::vector<CsvRow>& rows) {
  detail::write_text(path, detail::csv_text(header, rows));
}

}  // namespace io
}  // namespace cesaro
