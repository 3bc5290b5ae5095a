#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include <cesaro/study/detail/measure/member_diagnostics.hpp>
#include <cesaro/study/job.hpp>
#include <cesaro/study/settings.hpp>

namespace cesaro::detail {

/// A member that was computed elsewhere.
struct RecordedMember {
  std::string label;
  std::string scheme;
  Index refinement;
  std::vector<std::filesystem::path> files;  ///< one for each of the family's times
  MemberNumbers numbers{};                   ///< as far as its last file tells
};

/// All that is asked of an import. The study has no families, and its problem no data.
template <int Dim>
struct ImportRequest {
  StudyRequest<Dim> study;
  std::string family;
  std::vector<double> times;
  std::vector<RecordedMember> members;
  std::vector<std::string> cautions;
  std::optional<double> isentropic_constant{};  ///< K, if the user gave it
};

template <int Dim>
void import_family(const ImportRequest<Dim>& request, const Job& job);

}  // namespace cesaro::detail
