#pragma once

#include <concepts>
#include <optional>
#include <string>
#include <vector>

#include <cesaro/core/detail/names.hpp>
#include <cesaro/formulas/number.hpp>

namespace cesaro {

/// Where an object keeps its state between runs; `io::Checkpoint` gives one. An object that can be checkpointed has
/// one member, `checkpoint(archive)`, which serves for saving and for restoring:
///
///  - `setting(name, text)` saves what must not change, and on restoring refuses another value;
///  - `value(name, number)` and `values(name, vector)` save or restore what is the same on all ranks. A number may
///    be of any arithmetic type, and a vector of `Index` or of a floating-point type;
///  - `plane(name, grid, array)` saves or restores one number for each cell. It is not resized;
///  - `part(name)` is the archive of a member.
template <class A>
concept Archive = requires(A archive, std::string name, double number, std::vector<double> numbers) {
  archive.setting(name, name);
  archive.value(name, number);
  archive.values(name, numbers);
  { archive.part(name) } -> std::same_as<A>;
};

namespace detail {

/// Whether an item is absent from what is being restored, as those are that came after release 1.0.
template <Archive A>
bool lacks(A& archive, const std::string& name) {
  if constexpr (requires { archive.lacks(name); }) {
    return archive.lacks(name);
  } else {
    return false;
  }
}

/// A setting that earlier releases did not save. Their checkpoints pass if it has the value that they imply, or if
/// they imply none.
template <Archive A>
void added_setting(A& archive, const std::string& name, const std::string& text,
                   const std::optional<std::string>& if_absent = {}) {
  if (text != if_absent.value_or(text) || !lacks(archive, name)) {
    archive.setting(name, text);
  }
}

/// An Archive holds numbers, so text goes letter by letter.
void checkpoint_lines(Archive auto& archive, const std::string& name, std::vector<std::string>& lines) {
  const std::string text = joined(lines, "\n");
  std::vector<Index> letters{text.begin(), text.end()};
  archive.values(name, letters);
  lines = parts_of_text({letters.begin(), letters.end()}, '\n');
}

}  // namespace detail
}  // namespace cesaro
