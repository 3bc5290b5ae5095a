#pragma once

// The time that a file states, and how the times of several files are compared.

#include <algorithm>
#include <iterator>
#include <map>
#include <optional>
#include <set>
#include <sstream>
#include <string>
#include <vector>

#include <cesaro/io/detail/import/initial_names.hpp>

namespace cesaro::detail {

/// The length of a unit of time. Dividing by `parts` gives 9 ms as exactly the number 0.009.
struct TimeUnit {
  double seconds = 1;
  double parts = 1;

  bool operator==(const TimeUnit&) const = default;
  bool operator<(const TimeUnit& other) const { return seconds / parts < other.seconds / other.parts; }
};

/// The units of xarray and of the CF conventions. Months and years are not among them, since their lengths vary.
inline std::optional<TimeUnit> time_unit_named(const std::string& name) {
  const std::map<TimeUnit, std::vector<std::string>> known{{{1, 1e9}, {"nanosecond", "nanosec", "nsec", "ns"}},
                                                           {{1, 1e6}, {"microsecond", "microsec", "usec", "us", "µs"}},
                                                           {{1, 1e3}, {"millisecond", "millisec", "msec", "ms"}},
                                                           {{1}, {"second", "sec", "s"}},
                                                           {{60}, {"minute", "min"}},
                                                           {{3600}, {"hour", "hr", "h"}},
                                                           {{86400}, {"day", "d"}},
                                                           {{604800}, {"week"}}};
  for (const auto& [unit, spellings] : known) {
    for (const std::string& spelling : spellings) {
      if (name == spelling || (spelling.size() > 1 && name == spelling + 's')) {
        return unit;
      }
    }
  }
  return std::nullopt;
}

/// A time as a file states it. Its attribute `units` has the form "UNIT" or "UNIT since EPOCH".
struct StoredTime {
  std::string file;
  double value = 0;
  std::string unit{};   ///< empty if the file states none
  std::string epoch{};  ///< empty if the file states none
  bool may_be_temperature = false;
};

/// An attribute or a dataset of one number, named `time` or `t`.
inline std::optional<StoredTime> time_in(const ForeignFile& file) {
  for (const char* name : {"time", "Time", "t"}) {
    if (const std::vector<double> numbers = file.attribute_numbers(name); numbers.size() == 1) {
      return StoredTime{file.name(), numbers.front()};
    }
  }
  for (const char* name : {"time", "t"}) {
    const std::optional<StoredArray> array = InitialNames{file}.companion(name);
    if (!array || array->shape() != std::vector<Index>(array->axes.size(), 1)) {
      continue;
    }
    const std::size_t rank = array->axes.size();
    StoredTime time{file.name(), file.read<double>(*array, hdf5::Shape(rank, 0), hdf5::Shape(rank, 1)).front()};
    std::istringstream words{lower_case(array->units)};
    for (std::string word; words >> word && word != "since";) {
      time.unit += time.unit.empty() ? word : ' ' + word;
    }
    std::getline(words >> std::ws, time.epoch);
    time.may_be_temperature = base_name(array->name) == "T" && !time_unit_named(time.unit);
    return time;
  }
  return std::nullopt;
}

/// The numbers in a date, so that "2000-1-1" equals "2000-01-01T00:00:00". An epoch without numbers stays as it is.
inline std::string normal_epoch(const std::string& epoch) {
  std::string digits = epoch;
  std::replace_if(
      digits.begin(), digits.end(), [](char letter) { return letter != '.' && (letter < '0' || letter > '9'); }, ' ');
  std::istringstream text{digits};
  text.imbue(std::locale::classic());
  std::vector<double> numbers{std::istream_iterator<double>{text}, {}};
  while (!numbers.empty() && numbers.back() == 0) {
    numbers.pop_back();
  }
  return numbers.empty() ? epoch : exact_list(numbers);
}

/// Makes the times of all files of an import comparable. Times that share one unit keep their numbers, as all other
/// quantities do. But xarray chooses a unit for each file by its value, so times in several units become seconds.
class TimeScale {
 public:
  /// Takes the times of each member's files, and refuses a member whose times cannot be put in order.
  explicit TimeScale(const std::vector<std::vector<StoredTime>>& members) {
    for (const std::vector<StoredTime>& member : members) {
      times_.insert(times_.end(), member.begin(), member.end());
    }
    for (const StoredTime& time : one_for_each_unit(times_)) {
      if (const std::optional<TimeUnit> unit = time_unit_named(time.unit)) {
        known_units_.emplace(*unit, time);
      }
    }
    for (const std::vector<StoredTime>& member : members) {
      require_one_epoch(member);
      require_comparable_units(member);
    }
  }

  [[nodiscard]] double number_of(const StoredTime& time) const {
    const std::optional<TimeUnit> unit = time_unit_named(time.unit);
    return converts() && unit ? time.value * unit->seconds / unit->parts : time.value;
  }

  /// An end time that the user gave, and that the files' times match, confirms their unit.
  [[nodiscard]] std::vector<std::string> cautions(bool is_end_given) const {
    std::vector<std::string> lines;
    if (known_units_.size() == 1 && !known_units_.contains(TimeUnit{}) && !is_end_given) {
      const StoredTime& time = known_units_.begin()->second;
      lines.push_back(message("the time in ", time.file, " is in '", time.unit, "', and is not converted to seconds. ",
                              "If the velocities use that unit too, confirm it with --t-end. ", remedy));
    }
    const std::vector<StoredTime> units = one_for_each_unit(times_);
    const auto is_unknown = [](const StoredTime& time) { return !time.unit.empty() && !time_unit_named(time.unit); };
    const auto unknown = std::find_if(units.begin(), units.end(), is_unknown);
    const auto stated = std::count_if(units.begin(), units.end(), [](const auto& time) { return !time.unit.empty(); });
    if (unknown != units.end() && stated > 1) {
      lines.push_back(message("the time in ", unknown->file, " is in '", unknown->unit, "', which other members do ",
                              "not use, and is not converted. ", remedy));
    }
    if (const std::vector<StoredTime> epochs = one_for_each_epoch(times_); epochs.size() > 1) {
      lines.push_back(message(two_epochs(epochs), ", and each member's epoch is taken as its time 0. ", remedy));
    }
    const auto is_doubtful = [](const StoredTime& time) { return time.may_be_temperature; };
    if (const auto doubtful = std::find_if(times_.begin(), times_.end(), is_doubtful); doubtful != times_.end()) {
      lines.push_back(message("the dataset 'T' in ", doubtful->file, " is taken as the time, but may be a ",
                              "temperature. Give each file an attribute 'time'"));
    }
    return lines;
  }

 private:
  static constexpr const char* remedy =
      "To be sure of the times, save each as a plain number without units, counted from the start of its run";

  [[nodiscard]] bool converts() const { return known_units_.size() > 1; }

  /// The time 0 is the same in every unit, and xarray writes it in days.
  static std::vector<StoredTime> one_for_each_unit(std::vector<StoredTime> times) {
    std::set<std::string> seen;
    std::erase_if(times, [&](const StoredTime& time) { return time.value == 0 || !seen.insert(time.unit).second; });
    return times;
  }

  static std::vector<StoredTime> one_for_each_epoch(std::vector<StoredTime> times) {
    std::set<std::string> seen;
    std::erase_if(times, [&](const StoredTime& time) {
      return time.epoch.empty() || !seen.insert(normal_epoch(time.epoch)).second;
    });
    return times;
  }

  static std::string two_epochs(const std::vector<StoredTime>& epochs) {
    return message("the time in ", epochs[0].file, " counts from the epoch '", epochs[0].epoch, "' and that in ",
                   epochs[1].file, " from '", epochs[1].epoch, '\'');
  }

  /// xarray makes each file's own date its epoch, and then no file tells when the run began.
  static void require_one_epoch(const std::vector<StoredTime>& member) {
    if (const std::vector<StoredTime> epochs = one_for_each_epoch(member); epochs.size() > 1) {
      refuse(two_epochs(epochs), ", but the files of a member need one epoch. ", remedy);
    }
  }

  void require_comparable_units(const std::vector<StoredTime>& member) const {
    const std::vector<StoredTime> units = one_for_each_unit(member);
    for (const StoredTime& time : units) {
      for (const StoredTime& other : units) {
        const bool are_known = time_unit_named(time.unit) && time_unit_named(other.unit);
        const bool is_one_plain = time.unit.empty() || other.unit.empty();
        require(time.unit == other.unit || are_known || (is_one_plain && !converts()), "the units of the time are '",
                time.unit, "' in ", time.file, " and '", other.unit, "' in ", other.file,
                ", and one cannot be converted to the other. ", remedy);
      }
    }
  }

  std::vector<StoredTime> times_;
  std::map<TimeUnit, StoredTime> known_units_;  // each with the first time that uses it
};

}  // namespace cesaro::detail
