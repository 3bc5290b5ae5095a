// What the analysis adds to a six-order Kelvin-Helmholtz study at 512².

#include <cesaro/analysis/selection.hpp>
#include <cesaro/analysis/time_average.hpp>
#include <cesaro/problems/kelvin_helmholtz.hpp>
#include <cesaro/solver/ensemble.hpp>

#include "schemes.hpp"
#include "timing.hpp"

using namespace cesaro;

namespace {

/// Times a few steps and samples, and scales them to a study of 100 samples. The first step's length gives the number
/// of steps; the flow later speeds up, so the true shares are lower.
void analysis(benchmark::State& state) {
  set_threads(1);
  const Problem problem = problems::kelvin_helmholtz();
  std::vector<Ensemble<>::Member> members;
  members.reserve(paper_orders.size());
  for (const int order : paper_orders) {
    members.push_back({paper_scheme("ldcu", order)});
  }
  const Grid<> grid{problem.domain, {512, 512}};
  const double steps = problem.t_end / Solver{problem, grid, members[0].scheme}.next_dt();

  std::vector<double> sample_shares;
  std::vector<double> average_shares;
  while (state.KeepRunning()) {
    constexpr int timed_steps = 4;
    Problem brief = problem;
    brief.t_end = (timed_steps - 0.1) * problem.t_end / steps;
    Ensemble<> ensemble{brief, grid, members};
    SelectionHistory history;
    TimeAverage average{density, ensemble.member_grids()};
    double sampling = 0;
    double averaging = 0;
    const auto on_sample = [&](const Sample<>& sample) { sampling += nanoseconds_of([&] { history(sample); }); };
    const auto on_step = [&](const Step<>& step) { averaging += nanoseconds_of([&] { average(step); }); };
    const double total = nanoseconds_of([&] { ensemble.run(Samples{1}, on_sample, on_step); });
    const double solving = total - sampling - averaging;
    sample_shares.push_back(101 * (sampling / 2) / (steps * solving / timed_steps));
    average_shares.push_back(averaging / solving);
  }
  state.counters["percent_for_100_samples"] = 100 * median(sample_shares);
  state.counters["percent_for_time_averages"] = 100 * median(average_shares);
}

}  // namespace

BENCHMARK(analysis)->Iterations(3);
