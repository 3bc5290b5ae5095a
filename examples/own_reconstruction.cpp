// A program that offers a reconstruction of your own, with a parameter that needs no recompilation:
//
//     example_own_reconstruction converge --problem density-wave --meshes 16,32 --reconstruction teno --with
//     cutoff=1e-4

#include <cesaro/cli/program.hpp>
#include <cesaro/formulas/flux/ldcu.hpp>
#include <cesaro/problems/catalogue.hpp>

using namespace cesaro;

/// The targeted ENO of Fu, Hu and Adams 2016, as an interpolation: each of three parabolas has its full weight or none.
struct Teno5 {
  static constexpr const char* name = "teno";
  static constexpr int order = 5;
  static constexpr int radius = 3;
  static constexpr bool characteristic = true;

  double cutoff = 1e-5;

  void configure(SchemeParameters given) { cutoff = given.value("cutoff", cutoff); }

  template <Number V>
  Sides<V> operator()(const Jumps<V, radius>& d) const {
    return {offset(d[0], d[1], d[2], d[3]), -offset(d[4], d[3], d[2], d[1])};
  }

  /// From the middle one of five cells to its face, where `c` is the jump across that face.
  template <Number V>
  [[nodiscard]] V offset(const V& a, const V& b, const V& c, const V& d) const {
    const auto smoothness = [](const V& bend, const V& slope) {
      return V(13.0 / 12) * bend * bend + V(0.25) * slope * slope;
    };
    const std::array beta{smoothness(b - a, V(3) * b - a), smoothness(c - b, b + c), smoothness(d - c, V(3) * c - d)};
    const std::array parabolas{V(7) * b - V(3) * a, b + V(3) * c, V(5) * c - d};
    std::array<V, 3> boost;
    for (int k = 0; k < 3; ++k) {
      const V root = V(1) + abs(beta[0] - beta[2]) / (beta[k] + V(1e-30));
      boost[k] = root * root * root * root * root * root;
    }
    V sum(0);
    V weights(0);
    for (int k = 0; k < 3; ++k) {
      const V weight =
          select(boost[k] >= V(cutoff) * (boost[0] + boost[1] + boost[2]), V(std::array{1, 10, 5}[k]), V(0));
      sum += weight * parabolas[k];
      weights += weight;
    }
    return sum / (V(8) * weights);
  }
};

int main(int argc, char** argv) {
  cli::Program program;
  program.add_problem(problems::sod());
  program.add_problem(problems::density_wave());
  program.add_flux<Ldcu>();
  program.add_reconstruction("teno", Teno5{});
  return program.main(argc, argv);
}
