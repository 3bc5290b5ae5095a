#pragma once

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include <cesaro/io/checkpoint.hpp>
#include <cesaro/io/detail/provenance.hpp>
#include <cesaro/study/detail/folder/output_folder.hpp>
#include <cesaro/study/detail/jobs/stopwatch.hpp>

namespace cesaro::detail {

/// What a run and a study both do around their steps: hold the folder, tell the progress, stop, and checkpoint.
class JobShell {
 public:
  OutputFolder folder;

  JobShell(const Job& job, FolderUse use, const Communicator& ranks)
      : folder{job, std::move(use), ranks}, job_{job}, ranks_{&ranks} {
    require_non_negative(job.options.checkpoint_seconds, "the time between checkpoints");
  }

  [[nodiscard]] bool resumes() const { return job_.options.resume; }
  [[nodiscard]] const std::atomic<bool>* stop() const { return job_.options.stop; }

  [[nodiscard]] Listener& listener() const {
    static Listener nobody;
    return job_.listener != nullptr ? *job_.listener : nobody;
  }

  /// A stop that was asked for during the set-up must not cost the results that were to be overwritten.
  void open() {
    if (job_.options.overwrite && is_asked_to_stop()) {
      throw Error("stopped on request, before anything was overwritten");
    }
    folder.open();
  }

  [[nodiscard]] bool is_asked_to_stop() const {
    return !ranks_->concatenate(std::vector<char>(stop() != nullptr && stop()->load() ? 1 : 0)).empty();
  }

  /// The root attributes of a result: its settings, and what made it.
  [[nodiscard]] io::Attributes attributes(const SettingsRecord& settings) const {
    io::Attributes all = attributes_of(settings);
    all.merge(provenance<double>(job_.command));
    return all;
  }

  /// Refuses the file, if it is there, unless those of its settings that count are these.
  void require_settings(
      const std::string& name, const SettingsRecord& settings,
      const SettingFilter& counts = [](const Setting& /*setting*/) { return true; }) const {
    if (folder.has(name)) {
      folder.on_root([&] { require_same_settings(folder / name, settings, counts); });
    }
  }

  /// Makes the checkpointer of the file `name`, with as many numbered `parts` as `visit` shows. Its settings are
  /// compared apart from this.
  [[nodiscard]] Checkpointer checkpointer(const std::string& name, const SettingsRecord& settings, Index parts,
                                          const CheckpointArchive::Visit& visit) {
    const auto claim_and_visit = [this, name, visit](const CheckpointArchive& archive) {
      visit(archive);
      folder.claim(name);
    };
    const io::CheckpointOptions options{job_.options.checkpoint_seconds, stop(), attributes_of(settings)};
    return {folder / name, with_observer_count(options, parts), *ranks_, claim_and_visit};
  }

  void restore(const std::string& name, Index parts, const CheckpointArchive::Visit& visit) const {
    Checkpointer{folder / name, with_observer_count({}, parts), *ranks_, visit}.restore();
  }

  /// Tells how the job goes. It does not communicate, so a rank may call it as often as it likes.
  void tell(const std::vector<std::string>& cautions, const std::string& label, double fraction) {
    folder.check_lock();
    for (const std::string& caution : cautions) {
      listener().caution(caution);
    }
    listener().progress(label, fraction);
  }

  /// Saves or stops, if it is time to. That is not counted as solving.
  static void pause(Stopwatch& stopwatch, Checkpointer& checkpointer) {
    stopwatch.lap();
    checkpointer.poll();
    stopwatch.start();
  }

 private:
  Job job_;
  const Communicator* ranks_;
};

}  // namespace cesaro::detail
