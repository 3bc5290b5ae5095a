#pragma once

// From the flags and the members of `import` to its request. Each fact about the flow is the first that is stated: by a
// flag, by the members, or by the study that they join.

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include <cesaro/cli/detail/job_of.hpp>
#include <cesaro/cli/detail/list.hpp>
#include <cesaro/cli/detail/own_attributes.hpp>
#include <cesaro/cli/detail/own_data.hpp>
#include <cesaro/cli/detail/recordings.hpp>
#include <cesaro/cli/detail/values.hpp>
#include <cesaro/study/detail/jobs/import_request.hpp>

#ifndef CESARO_DETAIL_COMPILED_STUDY
#include <cesaro/study/detail/jobs/import_job.hpp>
#endif

namespace cesaro::detail {

/// A file of a family that the import will stand beside.
inline std::optional<std::filesystem::path> neighbour_in(const Options& options) {
  for (const std::string& name : options.resume ? families_in(options.out) : std::vector<std::string>{}) {
    const std::filesystem::path folder = options.out / name;
    return folder / (exists(folder / "study.h5") ? "study.h5" : "checkpoint.h5");
  }
  return std::nullopt;
}

template <int Dim>
class ImportCommand {
 public:
  ImportCommand(const Registry& registry, const Options& options, const std::vector<Recording>& recordings)
      : registry_{registry},
        options_{options},
        recordings_{recordings},
        study_{neighbour_in(options)},
        first_{recordings.front().snapshots.back().path} {}

  /// It does not communicate, and leaves the reference at 1 unless one is stated.
  ImportRequest<Dim> request(const std::shared_ptr<const Communicator>& ranks) {
    const std::size_t study_dimensions =
        study_.get<std::vector<double>>("domain").value_or(std::vector<double>{}).size() / 2;
    require(study_dimensions == 0 || study_dimensions == Dim, "the members are in ", Dim, "-D, and the study in ",
            options_.out.string(), " is in ", study_dimensions, "-D");
    const std::vector<double> all_times = times();
    Problem<double, Dim> problem{
        .name = text("problem").value_or("imported"), .domain = domain(), .t_end = all_times.back()};
    const std::vector<double> reference = stated_reference().value_or(std::vector{1.0, 1.0});
    problem.gas = {gamma(), {reference.at(0), reference.at(1)}};
    problem.boundaries = boundaries();
    problem.isentropic = options_.physics.isentropic || text("isentropic");
    problem.windows = preset_windows(problem);
    const Grid<double, Dim> grid{problem.domain, to_cells(coarsest_cells(), problem.domain), ranks};
    StudySettings<Dim> settings{
        .samples = std::ssize(all_times) - 1, .windows = windows(), .structure_functions = true};
    std::vector<RecordedMember> members;
    members.reserve(recordings_.size());
    for (const Recording& recording : recordings_) {
      members.push_back(member_of(recording, grid, problem.isentropic));
    }
    return {{problem, grid, settings},   options_.family.value_or(""), all_times, members, cautions_,
            options_.isentropic_constant};
  }

  /// The study's comes before the members', since it only fixes the entropy's zero.
  [[nodiscard]] std::optional<std::vector<double>> stated_reference() const {
    if (!options_.reference.empty()) {
      return options_.reference;
    }
    return study_ ? study_.get<std::vector<double>>("reference").value_or(std::vector{1.0, 1.0})
                  : first_.get<std::vector<double>>("reference");
  }

 private:
  [[nodiscard]] std::optional<std::string> text(const std::string& name) const {
    return first_ ? first_.get<std::string>(name) : study_.get<std::string>(name);
  }

  /// The value that the members state, on which they must agree with each other and with the flag.
  template <std::invocable<Snapshot> Stated>
  std::vector<double> agreed(const char* name, std::vector<double> value, const Stated& stated) const {
    std::string source = message("--", name);
    for (const Recording& recording : recordings_) {
      for (const Snapshot& snapshot : recording.snapshots) {
        const std::vector<double> own = stated(snapshot);
        if (value.empty()) {
          value = own;
          source = snapshot.path.string();
        }
        require(own.empty() || are_all_alike(own, value), "the ", name, " is ", exact_list(own), " in ",
                snapshot.path.string(), ", but ", exact_list(value), " in ", source);
      }
    }
    const std::vector<double> study_dimensions = study_.get<double>(name)
                                                     ? std::vector{study_.get<double>(name).value()}
                                                     : study_.get<std::vector<double>>(name).value_or(value);
    return value.empty() || are_all_alike(value, study_dimensions) ? study_dimensions : value;
  }

  static bool are_all_alike(const std::vector<double>& a, const std::vector<double>& b) {
    double scale = 0;
    for (const double value : a) {
      scale = std::max(scale, std::abs(value));
    }
    return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                      [&](double x, double y) { return are_alike(x, y, scale); });
  }

  [[nodiscard]] double gamma() const {
    const auto listed = [](const std::optional<double>& value) {
      return value ? std::vector{*value} : std::vector<double>{};
    };
    const std::vector<double> value =
        agreed("gamma", listed(options_.gamma), [&](const Snapshot& snapshot) { return listed(snapshot.gamma); });
    return value.empty() ? IdealGas<>{}.gamma() : value.front();
  }

  [[nodiscard]] Box<double, Dim> domain() const {
    const std::vector<double> bounds =
        agreed("domain", options_.domain, [](const Snapshot& snapshot) { return snapshot.domain; });
    return bounds.empty() ? Box<double, Dim>{} : to_box<Dim>("the domain", bounds);
  }

  /// Those of the first member, which all must have.
  std::vector<double> times() {
    const std::optional<double> end = options_.t_end ? options_.t_end : study_.get<double>("t_end");
    const auto times_of = [&](const Recording& recording) {
      std::vector<double> own;
      for (const Snapshot& snapshot : recording.snapshots) {
        own.push_back(snapshot.time.value_or(end.value_or(0)));
      }
      if (!recording.snapshots.front().time && !options_.t_end) {
        add_cautions(cautions_, {message("a member states no time, and is taken to be at t = ", own.front(),
                                         ". Give it an ", "attribute 'time', or give --t-end")});
      }
      return own;
    };
    std::vector<double> first = times_of(recordings_.front());
    // Late times that lie close together must agree to a thousandth of their span too.
    const double scale = first.size() > 1 ? std::min(first.back(), 1e3 * (first.back() - first.front())) : first.back();
    for (const Recording& recording : recordings_) {
      const std::vector<double> own = times_of(recording);
      const std::string both = recording.path.string() + " and " + recordings_.front().path.string();
      require(own.size() == first.size(), "members must have the same times, but ", both, " have ", own.size(), " and ",
              first.size(), " of them");
      for (std::size_t k = 0; k < own.size(); ++k) {
        require(are_alike(own[k], first[k], scale), "members must have the same times, but ", both, " have the time ",
                exact_text(own[k]), " against ", exact_text(first[k]));
      }
    }
    require(!options_.t_end || are_alike(first.back(), *options_.t_end, first.back()), "the members end at the time ",
            exact_text(first.back()), ", and not at --t-end");
    first.back() = end && are_alike(first.back(), *end, first.back()) ? *end : first.back();
    if (first.size() == 1) {
      cautions_.push_back(message("the family '", options_.family.value_or(""), "' has one time alone, and so no time ",
                                  "averages, and no criterion ranks it. For those, import folders of snapshots"));
    }
    return first;
  }

  /// They only tell the structure functions and the spectra which axes are periodic.
  [[nodiscard]] Boundaries<double, Dim> boundaries() const {
    std::vector<std::string> names = options_.boundaries;
    const std::vector<std::string> known = boundary_names();
    for (const std::string& name :
         names.empty() ? split(text("boundary").value_or("free")) : std::vector<std::string>{}) {
      names.push_back(std::count(known.begin(), known.end(), name) > 0 ? name : "free");
    }
    return to_boundaries<Dim>(
        options_.boundaries.empty() && names.size() != 2 * std::size_t{Dim} ? std::vector{names.front()} : names);
  }

  /// Runs of a problem that this program has get its windows, as its study would.
  [[nodiscard]] std::vector<Box<double, Dim>> preset_windows(const Problem<double, Dim>& imported) const {
    for (const ProblemFactory<double, Dim>& factory : study_ ? ProblemFactories<Dim>{} : registry_.problems.in<Dim>()) {
      ParameterValues values;
      if (const Problem<double, Dim> own = make_problem(factory, values);
          own.name == imported.name && own.domain == imported.domain) {
        return own.windows;
      }
    }
    return {};
  }

  [[nodiscard]] std::vector<Box<double, Dim>> windows() const {
    std::vector<Box<double, Dim>> boxes;
    for (const std::vector<double>& bounds : options_.windows) {
      boxes.push_back(to_box<Dim>("--window", bounds));
    }
    const std::vector<double> study_dimensions =
        study_.get<std::vector<double>>("windows").value_or(std::vector<double>{});
    constexpr Index length = 2 * Index{Dim};
    for (Index k = 0; options_.windows.empty() && k + length <= std::ssize(study_dimensions); k += length) {
      boxes.push_back(to_box<Dim>("a window", {study_dimensions.begin() + k, study_dimensions.begin() + k + length}));
    }
    return boxes;
  }

  /// The study's, if the import joins one.
  [[nodiscard]] std::vector<Index> coarsest_cells() const {
    if (!options_.cells.empty()) {
      return options_.cells;
    }
    std::vector<Index> cells = recordings_.front().snapshots.front().cells;
    for (const Recording& recording : recordings_) {
      cells = std::min(cells, recording.snapshots.front().cells);
    }
    for (int axis = 0; axis < Dim; ++axis) {
      cells[axis] = study_.get<Index>({'n', "xyz"[axis]}).value_or(cells[axis]);
    }
    return cells;
  }

  RecordedMember member_of(const Recording& recording, const Grid<double, Dim>& grid, bool is_isentropic) {
    const OwnAttributes last{recording.snapshots.back().path};
    RecordedMember member{recording.label(),
                          last.get<std::string>("scheme").value_or("imported"),
                          std::max(recording.snapshots.front().cells[0] / grid.columns(), Index{1}),
                          {}};
    for (const Snapshot& snapshot : recording.snapshots) {
      const Cells<Dim> cells = to_cells(snapshot.cells, grid.domain());
      require(cells == grid.refined(member.refinement).cells(),
              "the meshes must be nested, and each member must keep its own, but ", snapshot.path.string(), " has ",
              cells.text(), " cells beside ", study_ ? "the study's " : "", grid.cells().text());
      member.files.push_back(snapshot.path);
    }
    require(
        !last || last.get<std::string>("isentropic").has_value() == is_isentropic, recording.path.string(),
        " is a run of the ",
        is_isentropic ? "full equations, and the family is isentropic" : "isentropic equations, and the family is not");
    MemberNumbers& numbers = member.numbers;
    numbers.steps = last.get<Index>("steps").value_or(0);
    numbers.limited_steps = last.get<Index>("limited_steps").value_or(0);
    numbers.budget = BudgetTotals::read([&](const std::string& name) { return last.get<double>(name); });
    const std::string run_cautions = last.get<std::string>("cautions").value_or("");
    numbers.is_unresolved = run_cautions.find(EntropyBudget::unresolved_words) != std::string::npos ? 1 : 0;
    add_cautions(cautions_, parts_of_text(run_cautions, '\n'));
    return member;
  }

  const Registry& registry_;
  const Options& options_;
  const std::vector<Recording>& recordings_;
  OwnAttributes study_;
  OwnAttributes first_;
  std::vector<std::string> cautions_;
};

inline void import_members(const Registry& registry, const Options& options, const Process& process) {
  std::vector<Recording> recordings;
  std::vector<std::string> cautions;
  Paths inputs;
  process.ranks()->together([&] {
    std::vector<std::vector<StoredTime>> times;
    times.reserve(options.members.size());
    for (const std::string& member : options.members) {
      times.push_back(recordings.emplace_back(member, options.isentropic_constant).stored_times());
    }
    const TimeScale scale{times};
    cautions = scale.cautions(options.t_end.has_value());
    for (Recording& recording : recordings) {
      recording.put_in_order(scale);
      for (const Snapshot& snapshot : recording.snapshots) {
        const Snapshot& first = recordings.front().snapshots.front();
        require(snapshot.cells.size() == first.cells.size(), snapshot.path.string(), " holds data in ",
                snapshot.cells.size(), "-D, and ", first.path.string(), " in ", first.cells.size(), "-D");
        std::error_code absent;
        require(!equivalent(absolute(snapshot.path).parent_path(), options.out / options.family.value_or(""), absent),
                recording.path.string(), " lies where the family's results would go: give another --out or --family");
        inputs.push_back(snapshot.path);
      }
    }
  });
  Console console{process.out(), process.log(), options};
  for_each_dimension([&]<int Dim>() {
    if (recordings.front().snapshots.front().cells.size() != Dim) {
      return;
    }
    std::optional<ImportRequest<Dim>> request;
    std::optional<io::InitialFile> unreferenced;
    process.ranks()->together([&] {
      ImportCommand<Dim> command{registry, options, recordings};
      request = command.request(process.ranks());
      add_cautions(request->cautions, cautions);
      if (!command.stated_reference()) {
        unreferenced.emplace(inputs.front(), options.isentropic_constant);
      }
    });
    if (IdealGas<>& gas = request->study.problem.gas; unreferenced) {
      gas = {gas.gamma(),
             reference_of_data(*unreferenced, request->study.grid.refined(request->members.front().refinement), gas)};
    }
    import_family(*request, job_of(options, console, inputs));
  });
}

}  // namespace cesaro::detail
