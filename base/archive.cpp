#include "base/archive.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "base/notation.hpp"
#include "base/text.hpp"

namespace ttyplc {
namespace {

constexpr std::size_t max_list_size = std::size_t{1} << 18U;
// Two such times can be added without overflow.
constexpr Duration longest_time = std::chrono::years{140};

template <class T>
bool read_all(std::string_view text, T& value) {
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
  return error == std::errc{} && end == text.end();
}

}  // namespace

void Archive::require(bool is_sound, std::string_view what) const {
  if (is_loading() && !is_sound) throw Damage(quote(path_ + std::string(what)) + " is wrong");
}

const std::string& Archive::load(std::string_view name) const {
  const std::string key = path_ + std::string(name);
  const auto field = source_->find(key);
  if (field == source_->end()) throw Damage(quote(key) + " is missing");
  return field->second;
}

void Archive::save(std::string_view name, std::string text) {
  if (!saved_.emplace(path_ + std::string(name), std::move(text)).second)
    throw std::logic_error(fmt::format("{}{} is kept twice", path_, name));
}

std::int64_t Archive::integer(std::string_view name, std::int64_t value, std::int64_t minimum,
                              std::int64_t maximum) {
  if (is_loading()) {
    require(read_all(load(name), value) && value >= minimum && value <= maximum, name);
  } else {
    save(name, std::to_string(value));
  }
  return value;
}

std::size_t Archive::count(std::size_t size) {
  // Each item has a field, so a count cannot ask for more memory than the fields took.
  (*this)("count", size, std::size_t{0}, is_loading() ? source_->size() : size);
  return size;
}

void Archive::operator()(std::string_view name, std::string& bytes) {
  if (!is_loading()) {
    save(name, spell(bytes));
    return;
  }
  const auto read = unspell(load(name), {});
  require(read.has_value(), name);
  bytes = read.value_or("");
}

void Archive::operator()(std::string_view name, char& byte) {
  std::string bytes(1, byte);
  (*this)(name, bytes);
  require(bytes.size() == 1, name);
  byte = bytes.front();
}

void Archive::operator()(std::string_view name, double& value) {
  if (is_loading()) {
    require(read_all(load(name), value) && std::isfinite(value), name);
  } else {
    save(name, fmt::format("{}", value));  // the shortest text that reads back the same
  }
}

void Archive::operator()(std::string_view name, std::uint64_t& value) {
  if (is_loading()) {
    require(read_all(load(name), value), name);
  } else {
    save(name, std::to_string(value));
  }
}

void Archive::operator()(std::string_view name, Duration& span) {
  auto nanoseconds = span.count();
  (*this)(name, nanoseconds);
  span = Duration{nanoseconds};
  require(span == Duration::max() || (span >= -longest_time && span <= longest_time), name);
}

void Archive::operator()(std::string_view name, Instant& time) {
  Duration span = time.time_since_epoch();
  (*this)(name, span);
  time = Instant{span};
}

/// "0*120 1234 7 0*900": a number, and after a star how often it comes.
void Archive::operator()(std::string_view name, std::vector<std::uint64_t>& counts) {
  if (!is_loading()) {
    std::vector<std::string> runs;
    for (auto first = counts.begin(); first != counts.end();) {
      const auto end = std::find_if(first, counts.end(), [&](auto n) { return n != *first; });
      runs.push_back(end - first == 1 ? std::to_string(*first)
                                      : fmt::format("{}*{}", *first, end - first));
      first = end;
    }
    save(name, join(runs, " "));
    return;
  }
  counts.clear();
  for (const std::string_view run : split(load(name), ' ')) {
    const std::size_t star = run.find('*');
    std::uint64_t value = 0;
    std::size_t times = 1;
    require(read_all(run.substr(0, star), value) &&
                (star == std::string_view::npos || read_all(run.substr(star + 1), times)) &&
                times <= max_list_size - counts.size(),
            name);
    counts.insert(counts.end(), times, value);
  }
}

void Archive::operator()(std::string_view name, std::span<std::uint16_t> words) {
  std::vector<std::uint64_t> wide(words.begin(), words.end());
  (*this)(name, wide);
  require(wide.size() <= words.size() &&
              std::ranges::all_of(wide, [](std::uint64_t word) { return word <= 0xFFFF; }),
          name);
  wide.resize(words.size());  // a model's memory may have grown since the file was stored
  std::ranges::transform(wide, words.begin(),
                         [](std::uint64_t word) { return static_cast<std::uint16_t>(word); });
}

}  // namespace ttyplc
