#pragma once

#include <sstream>
#include <string>
#include <vector>

#include <cesaro/analysis/young_measure.hpp>
#include <cesaro/solver/ensemble.hpp>

#include "schemes.hpp"
#include "setup.hpp"

namespace driver {

/// The members and the windows of a study, checked before anything is computed.
template <int Dim>
struct StudyPlan {
  using Member = typename cesaro::Ensemble<double, Dim>::Member;

  const Options& options;
  Setup<Dim> setup;
  std::vector<cesaro::YoungMeasure<double, Dim>> windows;  ///< without members
  std::vector<bool> window_grew;
  std::vector<cesaro::Index> refinements;

  StudyPlan(const Setup<Dim>& common, const Options& given) : options{given}, setup{common} {
    require(options.draws == 0 || setup.problem.name == "kh", "--draws needs --problem kh, whose data are random");
    require(!options.consistency || !setup.problem.source, "--consistency does not count source terms, and ",
            setup.problem.name, " has one");
    plan_meshes();
    check_memory();
    plan_windows();
    check_memory();  // again: windows are only worth laying out on a grid that fits
    record_settings();
    // The widest scheme finds inadmissible data, and too many ranks.
    const cesaro::Solver trial{setup.problem, setup.grid, members(options.fluxes[0]).back().scheme, setup.control};
  }

  /// For draws, the one scheme.
  [[nodiscard]] std::vector<Member> members(const std::string& flux) const {
    std::vector<Member> members;
    for (const cesaro::Index order : options.orders) {
      for (const cesaro::Index refinement : refinements) {
        members.push_back({cesaro::paper_scheme<double, Dim>(flux, static_cast<int>(order)), refinement});
      }
    }
    return members;
  }

  /// As "order_5", "mesh_128" or "draw_1".
  [[nodiscard]] std::string label(cesaro::Index member) const {
    if (options.draws > 0) {
      return "draw_" + std::to_string(member + 1);
    }
    return options.meshes.empty() ? "order_" + std::to_string(options.orders[member])
                                  : "mesh_" + std::to_string(options.meshes[member]);
  }

  [[nodiscard]] cesaro::Index member_count() const {
    return options.draws > 0 ? options.draws : std::ssize(options.orders) * std::ssize(refinements);
  }

  [[nodiscard]] cesaro::io::Attributes settings(const std::string& flux) const {
    return with_flux(setup.settings, flux, options);
  }

  [[nodiscard]] std::string window_note(std::size_t k) const {
    std::ostringstream note;
    note << "Window " << k + 1 << " held under 10 cells along an axis, so it grew to ";
    for (int axis = 0; axis < Dim; ++axis) {
      note << (axis == 0 ? "[" : " x [") << windows[k].window().lower[axis] << ", " << windows[k].window().upper[axis]
           << ']';
    }
    return note.str();
  }

 private:
  void plan_meshes() {
    refinements = {1};
    for (std::size_t k = 1; k < options.meshes.size(); ++k) {
      require(options.meshes[k] % options.meshes[k - 1] == 0, "--meshes must be nested, but ", options.meshes[k],
              " is not a multiple of ", options.meshes[k - 1]);
      refinements.push_back(options.meshes[k] / options.meshes[0]);
    }
  }

  void check_memory() const {
    constexpr double average = cesaro::variable_count<Dim> + 1;
    double numbers = cesaro::Ensemble<double, Dim>::numbers_per_cell(members(options.fluxes[0]));
    for (const Member& member : members(options.fluxes[0])) {
      numbers += std::pow(member.refinement, Dim);  // its time average
    }
    // The final analysis takes over the stage buffers, and needs little more. Draws keep theirs all along.
    numbers += options.draws > 0 ? average * static_cast<double>(options.samples + 6) : 2;
    // Every rank keeps all values in the windows, for each flux, and copies them to compare two.
    const auto copies = static_cast<double>(member_count()) * static_cast<double>(options.fluxes.size() + 3);
    for (const auto& window : windows) {
      numbers +=
          copies * static_cast<double>(window.cells()) / static_cast<double>(setup.grid.rows() * setup.grid.columns());
    }
    cesaro::require_memory(setup.grid, numbers);
  }

  void plan_windows() {
    for (const auto& bounds : options.windows) {
      windows.emplace_back(setup.grid, to_box<Dim>("--window", bounds));
      window_grew.push_back(false);
    }
    if (windows.empty()) {
      for (const auto& preset : setup.problem.windows) {
        windows.emplace_back(setup.grid, cesaro::grown_window(setup.grid, preset));
        window_grew.push_back(windows.back().window() != preset);
      }
    }
  }

  void record_settings() {
    cesaro::io::Attributes& settings = setup.settings;
    std::vector<double> bounds;
    for (const auto& measure : windows) {
      const std::vector<double> own = measure.window().bounds();
      bounds.insert(bounds.end(), own.begin(), own.end());
    }
    settings["windows"] = bounds;
    settings["orders"] = options.orders;
    settings["samples"] = options.samples;
    settings["consistency"] = options.consistency ? "on" : "off";
    settings["average_over"] = options.meshes.empty() ? "orders" : "meshes";
    if (!options.meshes.empty()) {
      settings["meshes"] = options.meshes;
    }
    if (options.draws > 0) {
      settings["average_over"] = "draws";
      settings["draws"] = options.draws;
      settings["seed"] = std::to_string(options.seed);
    }
  }
};

}  // namespace driver
