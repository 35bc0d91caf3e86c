#include "sim/hunt/output_model.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "sim/hunt/trial.hpp"

namespace ttyplc::hunt {
namespace {

bool is_good_read(const LoggedFrame& frame) {
  return frame.is_request() && frame.access().is_carried_out && !frame.access().writes;
}

/// The kinds of request for which the PLC has truly had other data than in any other run.
std::set<std::string> kinds_with_new_data(const TrialLog& log, const Baseline& baseline,
                                          std::span<const TrialLog> controls) {
  std::set<std::string> known;
  for (const TrialLog& control : controls) {
    for (const LoggedFrame& frame : control.frames) known.insert(frame.kind_with_values());
  }
  std::set<std::string> kinds;
  for (const LoggedFrame& frame : log.frames) {
    if (!is_good_read(frame)) continue;
    const std::string data = frame.kind_with_values();
    if (baseline.count(data) == 0 && !known.contains(data)) kinds.insert(frame.kind());
  }
  return kinds;
}

/// When the host began to read data that changes during the run, if it ever did.
Duration start_of_changing_data(const TrialLog& log) {
  std::map<std::string, const LoggedFrame*> first_reads;
  Duration start = Duration::max();
  for (const LoggedFrame& frame : log.frames) {
    if (!is_good_read(frame)) continue;
    const LoggedFrame& first = *first_reads.try_emplace(frame.kind(), &frame).first->second;
    if (first.kind_with_values() != frame.kind_with_values()) start = std::min(start, first.time);
  }
  return start;
}

bool is_flag(const std::string& value) { return value == "0" || value == "1"; }

/// The longest time in a run in which no line had this signature.
Duration longest_gap(const std::vector<Duration>& times, Duration length) {
  Duration last = times.empty() ? Duration{} : times.front();
  Duration longest = last;
  for (const Duration time : times) longest = std::max(longest, time - std::exchange(last, time));
  return std::max(longest, length - last);
}

}  // namespace

bool OutputModel::Field::is_leap(const std::string& value) const {
  return !has_leaps && largest > 0 && std::abs(number_in(value).value_or(0)) > 10 * largest;
}

/// Reduces lines to signatures, which are equal if the lines differ only in what is no evidence.
class OutputModel::Comparison {
 public:
  Comparison(const OutputModel& model, Scope scope, std::span<const std::uint16_t> marks,
             std::set<std::string> changing_kinds)
      : model_(model), scope_(scope), marks_(marks), changing_kinds_(std::move(changing_kinds)) {}

  /// Fills in the oddity's flags too.
  std::string signature_of(const OutputLine& line, Oddity& oddity) const {
    const std::vector<Field>& fields = model_.patterns_.at(line.pattern).fields;
    std::string signature = line.pattern;
    for (std::size_t i = 0; i < fields.size(); ++i) {
      const Field& field = fields[i];
      const std::string& value = line.fields[i];
      const bool is_new = !field.values.contains(value);
      signature += '|';
      oddity.has_new_flag |= is_new && !field.is_copied && is_flag(value) &&
                             field.values.size() == 1 && is_flag(*field.values.begin());
      if (is_new && is_mark(value)) {
        oddity.has_mark = true;
        signature += value;
      } else if (is_steady(field)) {
        oddity.has_derived_value |= is_new && !field.sources.empty() && !field.is_copied;
        signature += is_new && !is_in_scope(field) ? *field.values.begin() : value;
      } else if (field.is_leap(value) && !field.is_copied && is_in_scope(field)) {
        oddity.has_derived_value = true;
        signature += "leap";
      }
    }
    return signature;
  }

  /// By pattern, in the order of the lines.
  [[nodiscard]] std::map<std::string, std::vector<std::string>> signatures_of(
      const std::vector<OutputLine>& lines) const {
    std::map<std::string, std::vector<std::string>> signatures;
    Oddity unused;
    for (const OutputLine& line : lines) {
      if (!model_.is_unusual(line)) signatures[line.pattern].push_back(signature_of(line, unused));
    }
    return signatures;
  }

  /// Whether any of the pattern's fields could be evidence.
  [[nodiscard]] bool can_judge(const std::string& pattern) const {
    return std::ranges::any_of(model_.patterns_.at(pattern).fields, [this](const Field& field) {
      return is_steady(field) && is_in_scope(field);
    });
  }

 private:
  [[nodiscard]] bool is_mark(const std::string& value) const {
    return std::ranges::any_of(marks_, [&](std::uint16_t mark) { return shows_word(value, mark); });
  }

  [[nodiscard]] bool is_steady(const Field& field) const {
    const bool has_new_data = std::ranges::any_of(
        field.sources, [this](const std::string& kind) { return changing_kinds_.contains(kind); });
    return field.is_steady && !has_new_data && (field.is_copied || !field.is_noisy);
  }

  [[nodiscard]] bool is_in_scope(const Field& field) const {
    return scope_ == Scope::steady || field.is_copied ||
           (scope_ == Scope::driven && !field.sources.empty());
  }

  const OutputModel& model_;
  Scope scope_;
  std::span<const std::uint16_t> marks_;
  std::set<std::string> changing_kinds_;
};

OutputModel::OutputModel(const Baseline& baseline)
    : baseline_(baseline),
      usual_lines_{lines_of(baseline.runs()[0]), lines_of(baseline.runs()[1])} {
  // By pattern and field: the values of each run.
  std::map<std::string, std::vector<std::array<std::set<std::string>, 2>>> values;
  for (std::size_t run = 0; run < usual_lines_.size(); ++run) {
    for (const OutputLine& line : usual_lines_.at(run)) {
      patterns_[line.pattern].sample = line.text;
      auto& fields = values[line.pattern];
      fields.resize(line.fields.size());
      for (std::size_t i = 0; i < fields.size(); ++i) fields[i].at(run).insert(line.fields[i]);
    }
  }
  for (auto& [pattern, fields] : values) {
    for (auto& [first, second] : fields) {
      const bool is_steady = first == second;
      first.merge(second);
      double largest = 0;
      for (const std::string& value : first)
        largest = std::max(largest, std::abs(number_in(value).value_or(0)));
      patterns_[pattern].fields.push_back({std::move(first), is_steady, largest});
    }
  }
}

bool OutputModel::learn_data_path(const std::string& kind, const TrialLog& log) {
  bool has_effect = log.has_failed();
  for (const OutputLine& line : lines_of(log)) {
    has_effect |= is_unusual(line);
    if (is_unusual(line)) continue;
    std::vector<Field>& fields = patterns_.at(line.pattern).fields;
    for (std::size_t i = 0; i < fields.size(); ++i) {
      Field& field = fields[i];
      if (field.values.contains(line.fields[i])) continue;
      const bool is_copy = shows_word(line.fields[i], memory_mark);
      if (!is_copy && !field.is_leap(line.fields[i]) && (!field.is_steady || field.is_noisy))
        continue;
      field.is_copied |= is_copy;
      field.sources.insert(kind);
      has_effect = true;
    }
  }
  return has_effect;
}

void OutputModel::learn_noise(const TrialLog& log) {
  constexpr std::size_t max_noise_patterns = 10'000;
  for (const OutputLine& line : lines_of(log)) {
    if (is_unusual(line)) {
      if (noise_patterns_.size() < max_noise_patterns) noise_patterns_.insert(line.pattern);
      continue;
    }
    std::vector<Field>& fields = patterns_.at(line.pattern).fields;
    for (std::size_t i = 0; i < fields.size(); ++i) {
      fields[i].is_noisy |= !fields[i].values.contains(line.fields[i]);
      fields[i].has_leaps |= fields[i].is_leap(line.fields[i]);
    }
  }
}

bool OutputModel::shows_anything() const {
  return std::ranges::any_of(usual_lines_[0],
                             [](const OutputLine& line) { return !line.is_write; });
}

bool OutputModel::ends_as_usual(const std::vector<OutputLine>& lines) const {
  const std::vector<OutputLine>& usual = usual_lines_[0];
  const auto last = std::ranges::find(usual.rbegin(), usual.rend(), false, &OutputLine::is_write);
  return last == usual.rend() || std::ranges::count(lines, last->pattern, &OutputLine::pattern) > 0;
}

std::vector<OutputModel::Oddity> OutputModel::find_oddities(
    const TrialLog& log, Scope scope, std::span<const std::uint16_t> marks,
    std::span<const TrialLog> controls) const {
  const Comparison comparison(*this, scope, marks, kinds_with_new_data(log, baseline_, controls));
  std::vector references{comparison.signatures_of(usual_lines_[0]),
                         comparison.signatures_of(usual_lines_[1])};
  for (const TrialLog& control : controls)
    references.push_back(comparison.signatures_of(lines_of(control)));
  std::set<std::string> known;
  for (const auto& reference : references) {
    for (const auto& [pattern, signatures] : reference)
      known.insert(signatures.begin(), signatures.end());
  }

  const std::vector<OutputLine> lines = lines_of(log);
  auto own = comparison.signatures_of(lines);
  // If every run has the same number of such lines, two values that have changed places count too.
  const auto is_out_of_place = [&](const std::string& pattern, std::size_t place) {
    return !baseline_.is_endless() && references[0][pattern] == references[1][pattern] &&
           std::ranges::all_of(references, [&](auto& reference) {
             return reference[pattern].size() == own[pattern].size() &&
                    reference[pattern][place] != own[pattern][place];
           });
  };

  std::vector<Oddity> oddities;
  std::map<std::string, std::size_t> places;
  for (const OutputLine& line : lines) {
    if (is_unusual(line)) continue;
    Oddity oddity;
    const std::size_t place = places[line.pattern]++;
    const bool is_new = !known.contains(comparison.signature_of(line, oddity));
    if (!is_new && !is_out_of_place(line.pattern, place)) continue;
    if (!oddity.has_mark && !oddity.has_derived_value && !comparison.can_judge(line.pattern))
      continue;
    oddity.line = line;
    oddity.usual = patterns_.at(line.pattern).sample;
    oddities.push_back(std::move(oddity));
  }
  return oddities;
}

std::string OutputModel::find_missing(const TrialLog& log, Duration since) const {
  const Comparison comparison(*this, Scope::copied, {}, kinds_with_new_data(log, baseline_, {}));
  Oddity unused;
  std::set<std::string> shown;
  const std::vector<OutputLine> lines = lines_of(log);
  for (const OutputLine& line : lines) {
    if (is_unusual(line) || (baseline_.is_endless() && line.time < since)) continue;
    shown.insert({line.pattern, comparison.signature_of(line, unused)});
  }

  // A host that ends may show other values in each run, so there only the pattern counts.
  const auto key_of = [&](const OutputLine& line) {
    return baseline_.is_endless() ? comparison.signature_of(line, unused) : line.pattern;
  };
  std::array<std::map<std::string, std::vector<Duration>>, 2> times;
  for (std::size_t run = 0; run < times.size(); ++run) {
    for (const OutputLine& line : usual_lines_.at(run))
      times.at(run)[key_of(line)].push_back(line.time);
  }
  // A host that follows a machine to its end may miss a passing state while it waits for a reply.
  const bool has_finished = !baseline_.is_endless() && ends_as_usual(lines);
  const Duration passing_from =
      has_finished ? start_of_changing_data(baseline_.runs()[0]) : Duration::max();
  for (const OutputLine& line : usual_lines_[0]) {
    const std::string key = key_of(line);
    if (shown.contains(key) || !times[1].contains(key) || line.time >= passing_from) continue;
    const bool is_due =
        !baseline_.is_endless() ||
        3 * longest_gap(times[0][key], baseline_.runs()[0].length) < log.length - since;
    if (is_due) return line.text;
  }
  return "";
}

}  // namespace ttyplc::hunt
