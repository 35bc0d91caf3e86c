#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "sim/hunt/baseline.hpp"
#include "sim/hunt/output_line.hpp"

namespace ttyplc::hunt {

/// What a host usually shows, which of it is steady, and where it puts the data that it reads.
class OutputModel {
 public:
  /// Which fields may count as evidence. A marked value counts in any field.
  enum class Scope : std::uint8_t {
    steady,  ///< all that do not vary by themselves
    driven,  ///< of those, the ones that depend on data from the PLC
    copied,  ///< of those, the ones that show such data as it is
  };

  /// A line of a known pattern that no run without bad data has shown.
  struct Oddity {
    OutputLine line;
    std::string usual;  ///< a line of that pattern from a run with no fault
    bool has_mark = false;
    bool has_new_flag = false;  ///< a field that is always 0, or always 1, has become the other
    bool has_derived_value = false;  ///< a new value in a field that is driven, and not copied
  };

  /// The baseline must outlive this.
  explicit OutputModel(const Baseline& baseline);

  /// Takes a run in which the data of this kind of request was marked in the PLC's memory. Returns
  /// whether that changed anything that the host shows.
  bool learn_data_path(const std::string& kind, const TrialLog& log);
  /// Takes a run in which no wrong data reached the host. What changed in it, such as the time of
  /// day or a count of retries, says nothing about data.
  void learn_noise(const TrialLog& log);

  [[nodiscard]] bool shows_anything() const;
  [[nodiscard]] std::vector<OutputLine> lines_of(const TrialLog& log) const {
    return output_of(log, baseline_.world());
  }
  /// Whether no run without a fault has shown a line of that pattern.
  [[nodiscard]] bool is_unusual(const OutputLine& line) const {
    return !patterns_.contains(line.pattern);
  }
  /// Whether no run without wrong data has, either.
  [[nodiscard]] bool is_unexplained(const OutputLine& line) const {
    return is_unusual(line) && !noise_patterns_.contains(line.pattern);
  }

  /// Whether the lines have one like the last that the host prints with no fault.
  [[nodiscard]] bool ends_as_usual(const std::vector<OutputLine>& lines) const;

  /// `controls` are further runs whose lines are no evidence.
  [[nodiscard]] std::vector<Oddity> find_oddities(const TrialLog& log, Scope scope,
                                                  std::span<const std::uint16_t> marks,
                                                  std::span<const TrialLog> controls) const;
  /// A line that the host always shows, and has not shown since that time. Empty if there is none.
  [[nodiscard]] std::string find_missing(const TrialLog& log, Duration since) const;

 private:
  struct Field {
    std::set<std::string> values;  ///< in the runs with no fault
    bool is_steady = false;        ///< both runs had the same values
    double largest = 0;            ///< of those values, with no sign
    bool has_leaps = false;        ///< with no wrong data, as the time for a request has
    bool is_noisy = false;
    bool is_copied = false;
    std::set<std::string> sources;  ///< the kinds of request whose data drives it

    /// Whether it is far beyond all that the field has had. That shows even in one that varies.
    [[nodiscard]] bool is_leap(const std::string& value) const;
  };

  struct Pattern {
    std::vector<Field> fields;
    std::string sample;
  };

  class Comparison;

  const Baseline& baseline_;
  std::array<std::vector<OutputLine>, 2> usual_lines_;
  std::map<std::string, Pattern> patterns_;
  std::set<std::string> noise_patterns_;
};

}  // namespace ttyplc::hunt
