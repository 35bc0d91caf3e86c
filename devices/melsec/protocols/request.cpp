#include "devices/melsec/protocols/request.hpp"

#include <algorithm>

#include "base/notation.hpp"
#include "base/text.hpp"
#include "devices/melsec/memory/devices.hpp"
#include "devices/melsec/protocols/places.hpp"

namespace ttyplc::melsec {
namespace {

constexpr std::size_t head_width = 3;  // the command and the wait digit
constexpr std::size_t count_width = 2;

bool starts_with_place(Shape shape) { return shape == Shape::read || shape == Shape::write; }
bool has_values(Shape shape) { return shape == Shape::write || shape == Shape::scattered; }

std::size_t count_offset(const Command& command) {
  return head_width + (starts_with_place(command.shape) ? place_width(command.space) : 0);
}

std::size_t module_width(const Command& command) {
  return command.space == Space::module_buffer ? 2 : 0;
}

/// The text's length with this count.
std::size_t text_size(const Command& command, unsigned count) {
  if (command.shape == Shape::bare) return head_width;
  if (command.shape == Shape::flag) return head_width + 1;
  const std::size_t item = (starts_with_place(command.shape) ? 0 : place_width(command.space)) +
                           (has_values(command.shape) ? width_of(command.unit) : 0);
  return count_offset(command) + count_width + module_width(command) + (count * item);
}

/// Two hex digits cannot hold 256. Commands that allow that count take 00 for it.
unsigned count_meant(const Command& command, unsigned digits) {
  return digits == 0 && command.limit == 256 ? 256 : digits;
}

/// Reads a text field by field. It goes on after an error, as a later one may have a lower code.
class Parser {
 public:
  Parser(std::string_view text, const CpuParameters& cpu_parameters, LowestRefusal& refusals)
      : text_(text), rest_(text), cpu_parameters_(cpu_parameters), refusals_(refusals) {}

  Request parse() && {
    const auto name = field(2);
    if (name) request_.command = find_command(*name);
    if (name && request_.command == nullptr) malformed(why_unknown(*name));
    request_.wait = number(1, "message wait").value_or(0) * 10ms;
    if (request_.command != nullptr) parse_area();
    return std::move(request_);
  }

 private:
  [[nodiscard]] const Command& command() const { return *request_.command; }
  void malformed(std::string why) { refusals_.add(Nak::character_area, std::move(why)); }

  void parse_area() {
    const Shape shape = command().shape;
    if (shape == Shape::bare || shape == Shape::flag) {
      if (check_size(0) && shape == Shape::flag) parse_value();
      return;
    }
    const auto place = field(count_offset(command()) - head_width);
    const auto count = parse_count();
    if (!count || !check_size(*count)) return;

    if (starts_with_place(shape)) {
      if (module_width(command()) != 0) parse_module();
      add_span(place, *count);
    }
    for (unsigned i = 0; i < *count; ++i) {
      if (!starts_with_place(shape)) add_span(field(place_width(command().space)), 1);
      if (has_values(shape)) parse_value();
    }
    if (shape == Shape::list) check_list_points();
  }

  std::optional<unsigned> parse_count() {
    if (rest_.size() < count_width) {
      malformed(fmt::format("the request ends before {}'s count", command().name));
      return std::nullopt;
    }
    const auto digits = number(count_width, "count");
    if (!digits) return std::nullopt;
    const unsigned count = count_meant(command(), *digits);
    if (count >= 1 && count <= command().limit) return count;
    malformed(fmt::format("the count is {} ({} in hex), and {} takes 1 to {}", count, hex(count, 2),
                          command().name, command().limit));
    return std::nullopt;
  }

  bool check_size(unsigned count) {
    const std::size_t due = text_size(command(), count);
    if (text_.size() == due) return true;
    malformed(fmt::format("{}{} has {} after the wait digit, and this has {}", command().name,
                          count == 0 ? "" : fmt::format(" with a count of {}", count),
                          counted(due - head_width, "character"),
                          text_.size() - std::min(text_.size(), head_width)));
    return false;
  }

  void parse_module() {
    const auto module = number(2, "module number");
    if (!module) return;
    std::vector<std::string> numbers;
    for (const unsigned first_io : cpu_parameters_.link_ios) {
      if (*module == LinkUnit::module_number(first_io)) {
        module_index_ = static_cast<unsigned>(numbers.size());
        return;
      }
      numbers.push_back(hex(LinkUnit::module_number(first_io), 2));
    }
    refusals_.add(
        Nak::module_designation,
        fmt::format("no special function module is at {}: the only {}, at {}", hex(*module, 2),
                    numbers.size() == 1 ? "one is the link unit" : "ones are the link units",
                    listed(numbers, "and")));
    module_is_missing_ = true;
  }

  void add_span(std::optional<std::string_view> place, unsigned count) {
    if (!place || command().space == Space::none) return;
    // A missing module has no address range, so only the address's form is checked.
    if (module_is_missing_ && parse_digits(*place, 16)) return;
    auto span = resolve_place(command(), *place, count, cpu_parameters_);
    if (span) {
      span->first += module_index_ * BufferMemory::size_in_bytes;
      request_.spans.push_back(std::move(*span));
    } else {
      refusals_.add(span.error().code, std::move(span.error().why));
    }
  }

  void parse_value() {
    std::optional<unsigned> value;
    if (command().unit == Unit::character) {
      if (const auto character = field(1)) value = static_cast<unsigned char>(character->front());
    } else {
      value = number(width_of(command().unit), "value");
    }
    if (command().unit == Unit::bit && value > 1U) malformed("a bit must be 0 or 1");
    request_.values.push_back(static_cast<std::uint16_t>(value.value_or(0)));
  }

  void check_list_points() {
    const auto inputs =
        std::ranges::count_if(request_.spans, [&x = cpu_parameters_.profile.x](const Span& span) {
          return span.label.starts_with(x.code);
        });
    const std::size_t points = request_.spans.size() + static_cast<std::size_t>(inputs);
    if (points <= command().limit) return;
    malformed(fmt::format("each X counts twice, so the list has {} points, and {} takes {}", points,
                          command().name, command().limit));
  }

  std::optional<std::string_view> field(std::size_t width) {
    const std::string_view taken = rest_.substr(0, width);
    rest_.remove_prefix(taken.size());
    return check_characters(taken, refusals_) ? std::optional(taken) : std::nullopt;
  }

  std::optional<unsigned> number(std::size_t width, std::string_view what) {
    const auto digits = field(width);
    if (!digits) return std::nullopt;
    const auto value = parse_digits(*digits, 16);
    if (!value) malformed(fmt::format("the {} {} is not hex", what, quote(*digits)));
    return value;
  }

  std::string_view text_;
  std::string_view rest_;
  const CpuParameters& cpu_parameters_;
  LowestRefusal& refusals_;
  Request request_;
  unsigned module_index_ = 0;  ///< of the link unit that a TR or TW names
  bool module_is_missing_ = false;
};

std::string describe_items(const Request& request) {
  constexpr std::size_t max_shown = 6;
  std::vector<std::string> items;
  for (std::size_t i = 0; i < std::min(request.spans.size(), max_shown); ++i) {
    items.push_back(request.spans[i].label);
    if (i < request.values.size()) {
      items.back() += " = " + describe_values(request.command->unit, {&request.values[i], 1});
    }
  }
  if (request.spans.size() > max_shown) items.emplace_back("…");
  return join(items, ", ");
}

std::string describe_area(const Request& request) {
  const Command& command = *request.command;
  if (command.shape == Shape::flag)
    return concat({command.help, request.values.front() != 0 ? " on" : " off"});
  if (request.spans.empty()) return std::string(command.help);
  if (!starts_with_place(command.shape))
    return concat({command.help, ": ", describe_items(request)});

  const Span& span = request.spans.front();
  const std::string amount = counted(span.count, to_string(command.unit));
  if (command.shape == Shape::read) return concat({"read ", amount, " from ", span.label});
  return fmt::format("write {} at {}: {}", amount, span.label,
                     describe_values(command.unit, request.values));
}

}  // namespace

TextLength measure_text(std::string_view so_far) {
  if (so_far.size() < head_width) return {head_width};
  const Command* command = find_command(so_far.substr(0, 2));
  if (command == nullptr) return {head_width, true};

  const std::size_t minimum = text_size(*command, 0);
  if (minimum == text_size(*command, 1)) return {minimum};
  const std::size_t count_end = count_offset(*command) + count_width;
  if (so_far.size() < count_end) return {count_end};
  const auto count = parse_digits(so_far.substr(count_offset(*command), count_width), 16);
  if (!count || *count > command->limit) return {count_end, true};
  return {text_size(*command, *count)};
}

Request parse_request(std::string_view text, const CpuParameters& cpu_parameters,
                      LowestRefusal& refusals) {
  return Parser(text, cpu_parameters, refusals).parse();
}

std::string describe(const Request& request) {
  std::string what = describe_area(request);
  if (request.wait == Duration{}) return what;
  return fmt::format("{}, after a wait of {}", what, format_duration(request.wait));
}

bool check_characters(std::string_view field, LowestRefusal& refusals) {
  const auto* bad = std::ranges::find_if_not(
      field, [](char c) { return (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == ' '; });
  if (bad == field.end()) return true;
  refusals.add(Nak::character,
               fmt::format("\"{}\" has a character that the unit does not take: only capitals, "
                           "digits and spaces will do",
                           spell(field)));
  return false;
}

}  // namespace ttyplc::melsec
