#pragma once

#include <span>
#include <string>
#include <vector>

#include <cesaro/analysis/young_measure.hpp>
#include <cesaro/study/detail/measure/measurement.hpp>

namespace cesaro::detail {

/// The densities in a window, from 0, of all members of a finished family.
inline std::vector<double> window_values(const StoredFamily& family, std::size_t window) {
  return io::Reader{family.path}.array(message("window_", window + 1, "/values"));
}

/// The distribution of the density in each window.
template <int Dim>
class YoungMeasures : public Measurement<Dim> {
 public:
  static constexpr std::array items{"window_*"};

  explicit YoungMeasures(const Subject<Dim>& subject) : Measurement<Dim>{subject}, windows_{subject.plan.windows} {}

  void add_end(const BatchEnd<Dim>& end) {
    for (const FieldView<double, Dim>& member : end.sample.members) {
      for (YoungMeasure<double, Dim>& window : windows_) {
        window.add(member.density());
      }
    }
  }

  void checkpoint(const FamilyArchive& archive) {
    for (std::size_t k = 0; k < windows_.size(); ++k) {
      windows_[k].checkpoint(archive.common().part(message("window_", k + 1)));
    }
  }

  void write(FamilyFile<Dim>& file) const {
    for (std::size_t k = 0; k < windows_.size(); ++k) {
      const YoungMeasure<double, Dim>& window = windows_[k];
      const std::string group = message("window_", k + 1);
      const Pdfs<double> pdfs = window.pdfs();
      const Index grown = this->plan_.window_grew[k] ? 1 : 0;
      file.writer().attributes({{"bounds", window.window().bounds()}, {"cells", window.cells()}, {"grown", grown}},
                               group);
      file.array(group + "/edges", pdfs.edges);
      file.array(group + "/pdf", std::span(pdfs.members.data(), pdfs.members.size()), window.members());
      file.array(group + "/cesaro_pdf", std::span(pdfs.cesaro.data(), pdfs.cesaro.size()), window.members());
      file.array(group + "/values", window.values(), window.members());
    }
  }

 private:
  std::vector<YoungMeasure<double, Dim>> windows_;
};

}  // namespace cesaro::detail
