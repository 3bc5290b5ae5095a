#pragma once

#include <concepts>
#include <string>
#include <vector>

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

/// A setting that release 1.0 did not save. Its checkpoints pass if that release could have run with this value.
template <Archive A>
void added_setting(A& archive, const std::string& name, const std::string& text, bool was_possible = true) {
  if (!was_possible || !lacks(archive, name)) {
    archive.setting(name, text);
  }
}

}  // namespace detail
}  // namespace cesaro
