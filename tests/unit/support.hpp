#pragma once

#include <fstream>
#include <iterator>
#include <sstream>
#include <string>
#include <vector>

#include <cesaro/core/field.hpp>

#include "catch.hpp"

/// The lines of a file in tests/data, but for its comments.
inline std::vector<std::string> data_lines(const std::string& name) {
  std::ifstream file{CESARO_TEST_DATA "/" + name};
  std::vector<std::string> lines;
  for (std::string line; std::getline(file, line);) {
    if (!line.starts_with('#')) {
      lines.push_back(line);
    }
  }
  REQUIRE(!lines.empty());
  return lines;
}

template <class View>
bool same_bits(const View& a, const View& b) {
  bool same = true;
  for (int variable = 0; variable < View::variables; ++variable) {
    same = same && (a[variable] == b[variable]).all();
  }
  return same;
}

/// Sets the number of threads within a scope.
class Threads {
 public:
  explicit Threads(int count) { set(count); }
  Threads(const Threads&) = delete;
  Threads& operator=(const Threads&) = delete;
  ~Threads() { set(before_); }

 private:
  static void set([[maybe_unused]] int count) {
#ifdef _OPENMP
    omp_set_num_threads(count);
#endif
  }

  int before_ = cesaro::detail::thread_count();
};
