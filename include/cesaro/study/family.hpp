#pragma once

// A study compares families of members. Orders, meshes, viscosities and draws are ways to list members.

#include <algorithm>
#include <concepts>
#include <functional>
#include <initializer_list>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <cesaro/io/attributes.hpp>
#include <cesaro/operator/any_scheme.hpp>
#include <cesaro/problems/problem.hpp>

namespace cesaro {

/// One solver of a family: a scheme, on the study's grid with each cell cut into `refinement` parts along each axis.
/// It may have a problem of its own, with the same domain, gas and end time as the study's.
template <int Dim = 2>
struct Member {
  std::string label;                              ///< its group in `study.h5`
  AnyScheme<double, Dim> scheme;                  ///< to which any Scheme converts
  Index refinement = 1;                           ///< the member's cells along an axis, for each of the study's
  std::optional<Problem<double, Dim>> problem{};  ///< the study's unless set
};

/// Members whose average has a limit. They advance in step.
template <int Dim = 2>
struct Family {
  std::vector<Member<Dim>> members;  ///< in the order in which they are averaged

  /// If positive, the members are run this many times, on `problem_of(0)`, `problem_of(1)` and so on. Only the draws'
  /// statistics are kept.
  Index draws = 0;

  /// The problem of each draw, by its number.
  std::function<Problem<double, Dim>(Index)> problem_of{};

  /// Stored in the results, and compared on resuming. Name here what the library cannot see, such as a seed.
  io::Attributes settings{};

  /// From members in braces.
  Family(std::initializer_list<Member<Dim>> list) : members{list} {}

  /// From members that were listed at run time.
  Family(std::vector<Member<Dim>> list) : members{std::move(list)} {}
};

namespace detail {

/// Its dimension is checked when it joins a study, and not by a constraint on the lambdas below: clang 14 crashes on
/// one that names a parameter of the enclosing template.
template <class S>
concept StudyScheme = StaticScheme<S> || std::same_as<S, AnyScheme<double, 1>> ||
    std::same_as<S, AnyScheme<double, 2>> || std::same_as<S, AnyScheme<double, 3>>;

template <int Dim>
Family<Dim> family_of_orders(const std::vector<AnyScheme<double, Dim>>& schemes) {
  std::vector<Member<Dim>> members;
  members.reserve(schemes.size());
  for (const AnyScheme<double, Dim>& scheme : schemes) {
    members.push_back({message("order_", describe(scheme).order), scheme});
  }
  Family<Dim> family{members};
  family.settings["average_over"] = "orders";
  return family;
}

template <int Dim>
Family<Dim> family_of_meshes(const AnyScheme<double, Dim>& scheme, const std::vector<Index>& meshes,
                             const Grid<double, Dim>& grid) {
  std::vector<Member<Dim>> members;
  Index last = grid.columns();
  for (const Index mesh : meshes) {
    require(mesh > 0 && mesh % last == 0, "the meshes must be nested, but ", mesh, " is not a multiple of ", last);
    members.push_back({message("mesh_", mesh), scheme, mesh / grid.columns()});
    last = mesh;
  }
  Family<Dim> family{members};
  family.settings = {{"average_over", "meshes"}, {"meshes", meshes}};
  return family;
}

/// `meshes` is empty for the study's own grid, or has one for all viscosities, or one for each.
template <int Dim>
Family<Dim> family_of_viscosities(const AnyScheme<double, Dim>& scheme, const std::vector<double>& viscosities,
                                  const std::vector<Index>& meshes, Problem<double, Dim> problem,
                                  const Grid<double, Dim>& grid) {
  require(meshes.size() <= 1 || meshes.size() == viscosities.size(), "there are ", viscosities.size(),
          " viscosities and ", meshes.size(), " meshes: give one mesh for all, or one for each");
  std::vector<Member<Dim>> members;
  for (const double mu : viscosities) {
    problem.viscosity.mu = mu;
    require_valid(problem.viscosity);
    const Index mesh = meshes.empty() ? grid.columns() : meshes[std::min(members.size(), meshes.size() - 1)];
    require(mesh > 0 && mesh % grid.columns() == 0, "each mesh must be a multiple of the study's, but ", mesh,
            " is not a multiple of ", grid.columns());
    members.push_back({message("viscosity_", members.size() + 1), scheme, mesh / grid.columns(), problem});
  }
  Family<Dim> family{members};
  family.settings = {{"average_over", "viscosities"}, {"viscosities", viscosities}};
  if (!meshes.empty()) {
    family.settings["meshes"] = meshes;
  }
  return family;
}

template <int Dim>
bool is_over_viscosities(const Family<Dim>& family) {
  return family.settings.contains("viscosities");
}

template <int Dim>
Family<Dim> over_draws(Family<Dim> family, Index draws, std::function<Problem<double, Dim>(Index)> problem_of) {
  require(draws >= 1, "the number of draws must be positive, but is ", draws);
  family.draws = draws;
  family.problem_of = std::move(problem_of);
  return family;
}

}  // namespace detail

// These return a function of the study's problem and grid, which `Study::add` calls.

/// The paper's family: one flux at several orders, labelled `order_1` and so on.
template <detail::FluxOnLanes F, int... Orders>
auto order_members(const F& flux = {}) {
  constexpr std::array<int, sizeof...(Orders)> orders{Orders...};
  static_assert(std::adjacent_find(orders.begin(), orders.end(), std::greater_equal{}) == orders.end(),
                "the orders must ascend, each named once");
  return [flux]<int Dim>(const Problem<double, Dim>& /*problem*/, const Grid<double, Dim>& /*grid*/) {
    return detail::family_of_orders<Dim>({SchemeOfOrder<F, Orders>{.flux = flux}...});
  };
}

/// One scheme on meshes with these numbers of cells along x, labelled `mesh_64` and so on. Each is a multiple of the
/// last, and the first of the study's own.
template <detail::StudyScheme S>
auto mesh_members(const S& scheme, std::vector<Index> meshes) {
  return [scheme, meshes]<int Dim>(const Problem<double, Dim>& /*problem*/, const Grid<double, Dim>& grid) {
    return detail::family_of_meshes<Dim>(scheme, meshes, grid);
  };
}

/// One scheme with each of these viscosities μ, in this order, labelled `viscosity_1` and so on. The Prandtl number and
/// Sutherland's law are those of the study's problem. `meshes` may give the cells along x, for all or for each, as
/// multiples of the study's own.
template <detail::StudyScheme S>
auto viscosity_members(const S& scheme, std::vector<double> viscosities, std::vector<Index> meshes = {}) {
  return [=]<int Dim>(const Problem<double, Dim>& problem, const Grid<double, Dim>& grid) {
    return detail::family_of_viscosities<Dim>(scheme, viscosities, meshes, problem, grid);
  };
}

/// The same, with each viscosity on `problem_of(k)` for each of the draws k, from 0.
template <detail::StudyScheme S, std::invocable<Index> ProblemOf>
auto viscosity_members(const S& scheme, std::vector<double> viscosities, Index draws, ProblemOf problem_of,
                       std::vector<Index> meshes = {}) {
  return [=]<int Dim>(const Problem<double, Dim>& problem, const Grid<double, Dim>& grid) {
    return detail::over_draws<Dim>(viscosity_members(scheme, viscosities, meshes)(problem, grid), draws, problem_of);
  };
}

/// One scheme on `problem_of(k)`, for k from 0, labelled `draw_1` and so on. With `meshes`, as for `mesh_members`,
/// each draw runs on all of them.
template <detail::StudyScheme S, std::invocable<Index> ProblemOf>
auto draw_members(const S& scheme, Index draws, ProblemOf problem_of, std::vector<Index> meshes = {}) {
  return [=]<int Dim>(const Problem<double, Dim>& /*problem*/, const Grid<double, Dim>& grid) {
    const Family<Dim> family =
        meshes.empty() ? Family<Dim>{{"draw", scheme}} : detail::family_of_meshes<Dim>(scheme, meshes, grid);
    return detail::over_draws<Dim>(family, draws, problem_of);
  };
}

}  // namespace cesaro
