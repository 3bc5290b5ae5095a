#include "options.hpp"

#include <functional>

#include <CLI/CLI.hpp>

#include "require.hpp"
#include "schemes.hpp"
#include "values.hpp"

namespace driver {
namespace {

using Count = std::int64_t;
using Text = const std::string&;

constexpr Count most_cells = cesaro::Grid<>::max_cells_per_axis;
constexpr Count most_intervals = 1'000'000;

/// Adds a flag with a value, which `take(flag, text)` converts.
CLI::Option* add(CLI::App& app, Text flag, Text value, Text help, const std::function<void(Text, Text)>& take) {
  const auto convert = [take, name = split(flag).front()](Text text) { take(name, text); };
  return app.add_option_function<std::string>(flag, convert, help)->type_name(value);
}

template <Arithmetic T, class Target>
CLI::Option* add_number(CLI::App& app, Text flag, Text value, Text help, Target& target,
                        T least = std::numeric_limits<T>::lowest(), T greatest = std::numeric_limits<T>::max()) {
  return add(app, flag, value, help,
             [=, &target](Text name, Text text) { target = to_number(name, text, least, greatest); });
}

/// `name`, in any letter case, as `known` spells it.
std::string one_of(Text kind, std::string name, const std::vector<std::string>& known) {
  std::string choices;
  for (Text choice : known) {
    choices += choices.empty() ? "" : ", ";
    choices += choice;
  }
  const bool is_known = CLI::IsMember(known, CLI::ignore_case)(name).empty();
  require(is_known, "unknown ", kind, " '", name, "'; choose from: ", choices);
  return name;
}

std::vector<std::string> to_fluxes(Text flag, Text text) {
  std::vector<std::string> fluxes;
  for (Text name : split(text)) {
    fluxes.push_back(one_of("flux", name, cesaro::paper_fluxes()));
  }
  require_distinct(flag, fluxes);
  return fluxes;
}

std::vector<Count> to_orders(Text flag, Text text) {
  std::vector<Count> orders = require_distinct(flag, to_numbers<Count>(flag, split(text), -most_cells, most_cells));
  for (const Count order : orders) {
    cesaro::paper_scheme(cesaro::Ldcu::name, static_cast<int>(order));  // refuses an unknown one
  }
  return orders;
}

void add_problem_flags(CLI::App& app, Options& options) {
  auto* problem = add(app, "--problem", "NAME", "A problem from `cesaro list`",
                      [&](Text /*flag*/, Text text) { options.problem = text; });
  auto* cells =
      add(app, "--cells", "NX[xNY]", "NX alone gives square cells [128 along the shorter side; 400 in 1-D]",
          [&](Text flag, Text text) { options.cells = to_numbers<Count>(flag, split(text, "xX"), 1, most_cells); });
  auto* initial = add(app, "--initial", "FILE.h5", "Your own data, in place of --problem and --cells",
                      [&](Text /*flag*/, Text text) { options.initial = text; });
  auto* boundary =
      add(app, "--boundary", "free|periodic|wall", "For all sides of your own data", [&](Text /*flag*/, Text text) {
        options.boundary = one_of("boundary", text, {"free", "periodic", "wall"});
      });
  auto* domain = add(app, "--domain", "X0,X1[,Y0,Y1]", "For your own data [that of a solution file, or 0,1,0,1]",
                     [&](Text flag, Text text) { options.domain = to_numbers<double>(flag, split(text)); });
  auto* t_end = add_number<double>(app, "--t-end", "T", "The end time [the problem's]", options.t_end, 0);
  add_number<double>(app, "--gamma", "G", "The ratio of specific heats [the problem's]", options.gamma);
  initial->excludes(problem, cells)->needs(boundary, t_end);
  boundary->needs(initial);
  domain->needs(initial);
}

void add_step_flags(CLI::App& app, Options& options) {
  auto* cfl = add_number<double>(app, "--cfl", "C", "The CFL number [0.45; 0.1 for vfv]", options.cfl);
  add_number<double>(app, "--dt", "H", "A fixed time step", options.dt)->excludes(cfl);
  add_number<double>(app, "--min-step-ratio", "R", "Fail once the step collapses to this share of its longest [1e-4]",
                     options.min_step_ratio);
  app.add_flag("--no-guards", options.no_guards, "Fail at the first inadmissible state, in place of limiting the step");
}

void add_job_flags(CLI::App& app, Options& options) {
  add(app, "--out", "DIR", "The output folder [results]", [&](Text flag, Text text) {
    require(!text.empty(), flag, " needs the name of a folder");
    options.out = text;
  });
  add_number<int>(app, "--threads", "N", "Threads in each process [all cores]", options.threads, 1, 1024);
  add_number<double>(app, "--checkpoint-seconds", "S", "Between checkpoints; 0 saves after every step [300]",
                     options.checkpoint_seconds, 0);
  auto* resume = app.add_flag("--resume", options.resume, "Go on from what the output folder holds");
  app.add_flag("--overwrite", options.overwrite, "Replace earlier results")->excludes(resume);
  app.add_flag("--quiet", options.quiet, "Show no progress");
}

void add_run_flags(CLI::App& app, Options& options) {
  add(app, "--flux", "F", "lcdcu, ldcu or vfv [ldcu]",
      [&](Text flag, Text text) { options.fluxes = to_fluxes(flag, text); });
  add(app, "--order", "R", "1, 2, 3, 5, 7 or 9 [5]",
      [&](Text flag, Text text) { options.orders = to_orders(flag, text); });
  add_number<Count>(app, "--snapshots", "N", "Also write the start, and the ends of N equal intervals",
                    options.snapshots, 0, most_intervals);
}

void add_study_flags(CLI::App& app, Options& options) {
  add(app, "--flux", "F[,F...]", "The fluxes to compare [lcdcu,ldcu,vfv]",
      [&](Text flag, Text text) { options.fluxes = to_fluxes(flag, text); });
  add(app, "--orders,--order", "R[,R...]", "The members [1,2,3,5,7,9]; with --meshes or --draws, one order [5]",
      [&](Text flag, Text text) { options.orders = to_orders(flag, text); });
  add_number<Count>(app, "--samples", "N", "Equal intervals of the histories [100]", options.samples, 1,
                    most_intervals);
  const auto take_windows = [&](const std::vector<std::string>& windows) {
    for (Text window : windows) {
      options.windows.push_back(to_numbers<double>("--window", split(window)));
    }
  };
  app.add_option_function<std::vector<std::string>>("--window", take_windows, "Where to take PDFs [the problem's]")
      ->type_name("X0,X1,Y0,Y1");
  auto* meshes = add(app, "--meshes", "NX[,NX...]", "Average over nested meshes", [&](Text flag, Text text) {
    options.meshes = require_distinct(flag, to_numbers<Count>(flag, split(text), 1, most_cells));
  });
  auto* draws = add_number<Count>(app, "--draws", "N", "Average over random Kelvin-Helmholtz data", options.draws, 1);
  add_number<std::uint64_t>(app, "--seed", "S", "Of the draws [1]", options.seed)->needs(draws);
  app.add_flag("--consistency", options.consistency, "Measure the weak residuals at every step");
  meshes->excludes("--cells", "--initial", "--draws");
  draws->excludes("--initial");
}

void fill_in_defaults(Options& options) {
  if (options.draws > 0 && !options.problem) {
    options.problem = "kh";
  }
  require(options.problem || options.initial, "give --problem NAME (see `cesaro list`) or --initial FILE.h5");
  const bool is_run = options.command == Command::run;
  if (options.fluxes.empty()) {
    options.fluxes = is_run ? std::vector<std::string>{cesaro::Ldcu::name} : cesaro::paper_fluxes();
  }
  const bool has_one_order = is_run || !options.meshes.empty() || options.draws > 0;
  if (options.orders.empty()) {
    options.orders = has_one_order ? std::vector<Count>{5}
                                   : std::vector<Count>{cesaro::paper_orders.begin(), cesaro::paper_orders.end()};
  }
  require(!is_run || (options.fluxes.size() == 1 && options.orders.size() == 1),
          "`cesaro run` takes one flux and one order; `cesaro study` takes several");
  require(!has_one_order || options.orders.size() == 1, "a study over meshes or draws takes one order");
}

}  // namespace

Options parse_options(int argc, char** argv, std::ostream& help) {
  Options options;
  CLI::App app{"Solves the compressible Euler equations, and studies what the solutions converge to.", "cesaro"};
  app.set_version_flag("--version", "cesaro " CESARO_VERSION);
  app.get_formatter()->column_width(34);
  auto* run = app.add_subcommand("run", "Solve one problem with one scheme");
  auto* study = app.add_subcommand("study", "Average over orders, meshes or random data, and compare the fluxes");
  auto* list = app.add_subcommand("list", "Show the problems, fluxes and orders");
  app.require_subcommand(0, 1)->ignore_case();
  for (CLI::App* command : {run, study}) {
    add_problem_flags(*command, options);
    (command == run ? add_run_flags : add_study_flags)(*command, options);
    add_step_flags(*command, options);
    add_job_flags(*command, options);
  }
  for (CLI::App* command : {run, study, list}) {
    command->ignore_case();
  }

  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& request) {
    app.exit(request, help);
    return {};
  } catch (const CLI::ParseError& error) {
    throw cesaro::InputError(std::string{error.what()} + " (see --help)");
  }
  require(!app.get_subcommands().empty(), "give a command: run, study or list (see --help)");
  if (list->parsed()) {
    options.command = Command::list;
    return options;
  }
  options.command = run->parsed() ? Command::run : Command::study;
  fill_in_defaults(options);
  return options;
}

}  // namespace driver
