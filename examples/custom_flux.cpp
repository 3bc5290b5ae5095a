// A flux of your own. Written on a Number and without branches, it runs on vector lanes like the library's.

#include <cstdio>

#include <cesaro/cesaro.hpp>

using namespace cesaro;

/// Each characteristic field is damped at its own greatest speed: {F} − ½ R |Λ| L ⟦U⟧.
struct FieldwiseRusanov {
  static constexpr const char* name = "fieldwise-rusanov";

  template <Number V, int Dim>
  State<V, Dim> operator()(const Face<V, Dim>& face) const {
    const auto speed = [&](double acoustic) {
      return max(abs(face.left.velocity[0] + V(acoustic) * face.left.sound_speed),
                 abs(face.right.velocity[0] + V(acoustic) * face.right.sound_speed));
    };
    auto waves = face.basis.to_characteristic(face.right.state - face.left.state);
    waves.front() *= speed(-1);
    for (int field = 1; field <= Dim; ++field) {
      waves[field] *= speed(0);
    }
    waves.back() *= speed(1);
    return V(0.5) * (face.left.flux() + face.right.flux() - face.basis.to_conserved(waves));
  }
};

int main() {
  const auto results =
      measure_convergence(problems::lax(), {Cells{200}}, Scheme<Minmod, FieldwiseRusanov>{}, Scheme<Minmod, Rusanov>{});
  for (const Convergence& result : results) {
    std::printf("%-26s L1 error %.4f\n", result.scheme.c_str(), result.errors[0]);
  }
  return results[0].errors[0] < results[1].errors[0] ? 0 : 1;
}
