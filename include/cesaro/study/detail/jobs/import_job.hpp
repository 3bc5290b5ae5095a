#pragma once

// A family of members that were computed elsewhere. The measurements are those of any family, fed from files.

#include <algorithm>
#include <functional>
#include <string>
#include <vector>

#include <cesaro/io/initial_file.hpp>
#include <cesaro/study/detail/jobs/family_settings.hpp>
#include <cesaro/study/detail/jobs/import_request.hpp>
#include <cesaro/study/detail/jobs/plan_checks.hpp>
#include <cesaro/study/detail/jobs/study_tables.hpp>

namespace cesaro::detail {

/// Stands where a member's scheme would. It has a name, and cannot be run.
template <int Dim>
AnyScheme<double, Dim> foreign_scheme(const std::string& name) {
  SchemeInfo info{{}, {}, {}};
  info.name = name;
  return AnyScheme<double, Dim>{SchemeParts<double, Dim>{info, {}, {}}};
}

template <int Dim>
class ImportJob {
 public:
  ImportJob(const ImportRequest<Dim>& request, const Job& job)
      : request_{request}, plan_{plan_of(request)}, shell_{job, StudyTables<Dim>::use_of(plan_), ranks()} {
    for (const RecordedMember& member : request.members) {
      subject_.grids.push_back(plan_.grid.refined(member.refinement));
    }
  }

  void operator()() {
    SettingsRecord settings = known_settings();
    for (const std::string& name : staying_families(shell_)) {
      if (name != request_.family) {
        require_other_letters(request_.family, name);
      }
      shell_.require_settings(name + "/study.h5", settings, binds_imports);
      shell_.require_settings(name + "/checkpoint.h5", settings, binds_imports);
    }
    settings.add({"imported", fingerprints()});
    if (shell_.resumes()) {
      require_same_members(settings);
    }
    shell_.open();
    shell_.listener().started();
    if (shell_.folder.has(request_.family + "/study.h5")) {
      shell_.listener().note(request_.family + " is already imported");
    } else {
      measure(settings);
    }
    StudyTables<Dim> tables{plan_, shell_};
    tables.write();
    shell_.folder.close();
    tables.announce();
  }

 private:
  static StudyPlan<Dim> plan_of(const ImportRequest<Dim>& request) {
    StudyPlan<Dim> plan{request.study};
    std::vector<Member<Dim>> members;
    double numbers = 4 * variable_count<Dim>;
    for (const RecordedMember& member : request.members) {
      members.push_back({member.label, foreign_scheme<Dim>(member.scheme), member.refinement});
      numbers += (variable_count<Dim> + 1) * (std::pow(member.refinement, Dim) + 1);
    }
    // Labels come from the names of files, which need not do as such.
    try {
      check_members(plan, request.family, Family<Dim>{members});
    } catch (const InputError&) {
      for (std::size_t k = 0; k < members.size(); ++k) {
        members[k].label = message("member_", k + 1);
      }
    }
    plan.families.emplace_back(request.family, members);
    require_family_names(plan.names());
    require_memory(plan.grid, numbers);
    plan.lay_out_windows();
    return plan;
  }

  [[nodiscard]] const Communicator& ranks() const { return plan_.grid.communicator(); }
  [[nodiscard]] const Family<Dim>& family() const { return plan_.families.front().second; }

  [[nodiscard]] SettingsRecord known_settings() const {
    SettingsRecord record = study_settings(plan_);
    record.take("guards");
    std::vector<Index> meshes;
    for (const Grid<double, Dim>& grid : subject_.grids) {
      meshes.push_back(grid.columns());
    }
    const bool are_meshes =
        meshes.size() > 1 && std::adjacent_find(meshes.begin(), meshes.end(), std::greater_equal{}) == meshes.end();
    if (std::any_of(meshes.begin(), meshes.end(), [&](Index mesh) { return mesh != plan_.grid.columns(); })) {
      record.add({"meshes", meshes});
    }
    record.add({{"family", request_.family},
                {"flux", request_.family},
                {"average_over", are_meshes ? "meshes" : "members"},
                {"sample_times", request_.times}});
    return record;
  }

  void require_same_members(const SettingsRecord& settings) const {
    for (const std::string& name : {request_.family + "/study.h5", request_.family + "/checkpoint.h5"}) {
      if (shell_.folder.has(name)) {
        shell_.folder.on_root([&] {
          require(text_attribute(io::Reader{shell_.folder / name}, "imported") == settings.text("imported"),
                  (shell_.folder / request_.family).string(),
                  " was made of other members, or of these in another order: give the ", "family another name");
        });
      }
      shell_.require_settings(name, settings);
    }
  }

  [[nodiscard]] Field<double, Dim> read(std::size_t member, std::size_t sample) const {
    Field<double, Dim> field;
    ranks().together([&] {
      field = Field<double, Dim>{subject_.grids[member]};
      io::InitialFile{request_.members[member].files[sample]}(subject_.grids[member], plan_.problem.gas, field.ref());
    });
    return field;
  }

  /// A checksum for each member. All files are read and checked for it, before anything in the folder changes.
  [[nodiscard]] std::string fingerprints() {
    std::vector<std::uint64_t> sums(request_.members.size());
    for (std::size_t sample = 0; sample < request_.times.size(); ++sample) {
      for (std::size_t k = 0; k < sums.size(); ++k) {
        const std::filesystem::path& path = request_.members[k].files[sample];
        std::optional<io::InitialFile> file;
        ranks().together([&] { file.emplace(path); });
        sums[k] = sums[k] * 0x100000001b3U + std::stoull(file->fingerprint(subject_.grids[k]));
        require_admissible(path, subject_.grids[k], read(k, sample));
        if (sample == 0) {
          add_cautions(cautions_, file->cautions(subject_.grids[k], plan_.problem.gas));
        }
      }
      tell(sample, 0);
    }
    std::vector<std::string> texts(sums.size());
    std::transform(sums.begin(), sums.end(), texts.begin(), [](std::uint64_t sum) { return std::to_string(sum); });
    return joined(texts, ";");
  }

  void require_admissible(const std::filesystem::path& path, const Grid<double, Dim>& grid,
                          const FieldView<double, Dim>& field) {
    ranks().together([&] {
      FieldExtrema<double, Dim> extrema;
      for (Index row = 0; row < grid.rows(); ++row) {
        add_row_extrema<false, Lanes<double>, Dim>(WithoutDiffusion{},
                                                   {grid, plan_.problem.gas, field, row, 0, grid.columns()}, extrema);
      }
      if (!extrema.is_admissible()) {
        refuse("the data in ", path.string(), " are inadmissible: ", extrema.describe_bad_cell(grid));
      }
    });
    if (plan_.problem.isentropic) {
      const double own = isentrope_of(grid, plan_.problem.gas, field, "the data in " + path.string()).constant();
      first_constant_ = first_constant_ > 0 ? first_constant_ : own;
      require(std::abs(own / first_constant_ - 1) <= 2 * isentrope_tolerance<double>,
              "the members are not isentropic: p/rho^gamma is ", own, " in ", path.string(), ", and ", first_constant_,
              " in ", request_.members.front().files.front().string());
    }
  }

  /// `pass` is 0 while the files are checked, and 1 while they are measured.
  void tell(std::size_t sample, double pass) {
    if (shell_.is_asked_to_stop()) {
      throw io::Interrupted("stopped on request, before the import was done");
    }
    shell_.tell({}, request_.family,
                (pass + static_cast<double>(sample + 1) / static_cast<double>(request_.times.size())) / 2);
  }

  /// Only one time of each member is held at once.
  void measure(const SettingsRecord& settings) {
    const std::size_t count = request_.members.size();
    const IdealGas<>& gas = plan_.problem.gas;
    Measurements<Dim> measurements{subject_};
    MeanDensity<Dim> mean_density{density, subject_.grids};
    std::vector<Field<double, Dim>> states(count);
    std::vector<Field<double, Dim>> coarsened(count);
    std::vector<FieldView<double, Dim>> views(count);
    for (std::size_t sample = 0; sample < request_.times.size(); ++sample) {
      const double time = request_.times[sample];
      for (std::size_t k = 0; k < count; ++k) {
        Field<double, Dim> next = read(k, sample);
        const double interval = sample == 0 ? 0 : time - request_.times[sample - 1];
        mean_density(
            {subject_.grids[k], gas, sample == 0 ? next : states[k], next, time, interval, static_cast<Index>(k)});
        states[k] = std::move(next);
        views[k] = on_grid(plan_.grid, states[k].view(), coarsened[k]);
      }
      measurements.add_sample({plan_.grid, gas, views, time}, static_cast<Index>(sample));
      tell(sample, 1);
    }

    std::vector<MemberEnd<Dim>> ends;
    for (std::size_t k = 0; k < count; ++k) {
      ends.push_back({states[k], strided<Dim>(mean_density.value(static_cast<Index>(k))), request_.members[k].numbers});
    }
    FamilyFile<Dim> file{plan_, request_.family, family(), shell_.folder, shell_.attributes(settings)};
    measurements.add_end({ends, {plan_.grid, gas, views, request_.times.back()}, cautions_, &file});
    measurements.write(file);
    file.commit();
  }

  const ImportRequest<Dim>& request_;
  StudyPlan<Dim> plan_;
  JobShell shell_;
  Subject<Dim> subject_{plan_, family(), {}, request_.times.size() == 1};
  std::vector<std::string> cautions_ = request_.cautions;
  double first_constant_ = 0;  // the K of the first file, if the gas is isentropic
};

template <int Dim>
void import_family(const ImportRequest<Dim>& request, const Job& job) {
  ImportJob<Dim>{request, job}();
}

}  // namespace cesaro::detail
