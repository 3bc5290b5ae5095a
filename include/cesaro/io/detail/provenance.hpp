#pragma once

// What made a result, beside its settings. None of it is compared on resuming.

#include <algorithm>
#include <cctype>
#include <fstream>
#include <span>
#include <string>
#include <vector>

#include <cesaro/core/detail/version.hpp>
#include <cesaro/io/attributes.hpp>

namespace cesaro::detail {

/// Quotes a word so that a shell would read it back, in one line of valid UTF-8.
inline std::string shell_word(const std::string& word) {
  const auto is_control = [](unsigned char letter) { return letter < ' ' || letter == 0x7f; };
  const bool is_printable = is_utf8(word) && std::none_of(word.begin(), word.end(), is_control);
  const auto is_plain = [](unsigned char letter) {
    return std::isalnum(letter) != 0 ||
           std::string_view{"+,-./:=@_"}.find(static_cast<char>(letter)) != std::string::npos;
  };
  if (!word.empty() && std::all_of(word.begin(), word.end(), is_plain)) {
    return word;
  }
  std::string quoted = is_printable ? "'" : "$'";
  for (const unsigned char letter : word) {
    if (is_printable || is_plain(letter)) {
      quoted += letter == '\'' ? R"('\'')" : std::string(1, static_cast<char>(letter));
    } else {
      quoted += {'\\', 'x', "0123456789abcdef"[letter / 16], "0123456789abcdef"[letter % 16]};
    }
  }
  return quoted + '\'';
}

inline std::string command_line(std::span<char* const> arguments) {
  std::vector<std::string> words;
  for (const char* argument : arguments) {
    words.push_back(shell_word(argument));
  }
  return joined(words, " ");
}

/// Without a `command`, it names the program alone, whose arguments are a host's own business.
template <std::floating_point Real>
io::Attributes provenance(std::string command = "") {
  if (command.empty()) {
    std::getline(std::ifstream{"/proc/self/cmdline"}, command, '\0');
    command = shell_word(command);
  }
  return {{"command", command}, {"version", version}, {"lanes", lane_count<Lanes<Real>>}};
}

}  // namespace cesaro::detail
