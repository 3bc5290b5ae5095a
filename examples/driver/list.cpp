#include <iomanip>

#include <cesaro/problems/catalogue.hpp>

#include "commands.hpp"
#include "schemes.hpp"

namespace driver {
namespace {

template <int Dim>
void list_problems(std::ostream& out) {
  out << "Problems in " << Dim << "-D:\n";
  for (const auto& problem : cesaro::problems::catalogue<double, Dim>()) {
    out << "  " << std::left << std::setw(17) << problem.name << "T = " << std::setw(7) << problem.t_end
        << problem.reference << '\n';
  }
}

}  // namespace

void list(const Process& process) {
  std::ostream& out = process.out();
  list_problems<2>(out);
  list_problems<1>(out);
  out << "Fluxes:";
  for (const std::string& flux : cesaro::paper_fluxes()) {
    out << ' ' << flux;
  }
  out << "\nOrders:";
  for (const int order : cesaro::paper_orders) {
    out << ' ' << order;
  }
  out << '\n';
}

}  // namespace driver
