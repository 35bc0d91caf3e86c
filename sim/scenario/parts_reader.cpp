#include "sim/scenario/parts_reader.hpp"

#include <algorithm>

#include "devices/catalogue/catalogue.hpp"
#include "sim/scenario/point_reader.hpp"
#include "sim/scenario/settings_reader.hpp"

namespace ttyplc {
namespace {

using Terminal = Parameter::Terminal;

constexpr std::size_t max_parts = 256;
constexpr std::size_t max_switches = 16;

class PartsReader {
 public:
  PartsReader(const DeviceSpec& device, Problems& problems)
      : device_(device), problems_(problems) {}

  /// `ram: {type: cylinder, extend: Y20}`.
  std::optional<PartSpec> read(const Entry& entry) {
    check_name(entry);
    const std::vector<Entry>& keys = entries_of(entry, "{type: lamp, at: ADDRESS}", problems_);
    const Entry* type = find_named(keys, "type");
    if (type == nullptr && entry.value->kind != Node::Kind::scalar) {
      problems_.add(entry.position, "{} needs a type: {}", printable(entry.name),
                    one_of(names_of(catalogue::part_types())));
    }
    PartSpec part{.name = printable(entry.name)};
    if (type != nullptr) part.type = look_up(*type, catalogue::part_types(), "part", problems_);
    if (part.type == nullptr) return std::nullopt;

    const std::size_t problems_before = problems_.count();
    std::vector<std::string> others{"type"};
    if (!part.type->switches.empty()) others.emplace_back("switches");
    part.settings = read_settings(keys, part.type->parameters, others,
                                  fmt::format("the {} {}", part.type->name, part.name), problems_);
    for (const Parameter& parameter : part.type->parameters) wire(parameter, entry, part);
    if (const Entry* switches = find_named(keys, "switches");
        switches != nullptr && others.size() > 1)
      read_switches(*switches, part);
    if (part.type->check != nullptr && problems_.count() == problems_before) {
      if (const auto fits = part.type->check(part); !fits)
        problems_.add(entry.position, "{}: {}", part.name, fits.error());
    }
    return part;
  }

 private:
  void check_name(const Entry& entry) {
    if (const auto fit = check_point_name(entry.name, device_); !fit) {
      problems_.add(entry.position, "{} cannot name a part: {}", quote(entry.name), fit.error());
    }
  }

  void wire(const Parameter& parameter, const Entry& entry, PartSpec& part) {
    const auto* terminal = std::get_if<Terminal>(&parameter.kind);
    const Entry* key = find_named(entry.value->entries, parameter.name);
    if (key == nullptr && parameter.is_required) {
      problems_.add(entry.position, "{} needs {}: {}", part.name, parameter.name,
                    parameter.range());
    }
    if (terminal == nullptr || key == nullptr || !part.settings.has(parameter.name)) return;
    const auto address =
        claim(part.settings.get<std::string>(parameter.name), *terminal, part.name);
    if (address) {
      part.settings.set(parameter, *address);
    } else {
      problems_.add(key->value_position(), "{}", address.error());
    }
  }

  /// `switches: {X3: 120}`.
  void read_switches(const Entry& section, PartSpec& part) {
    const auto parse_place = [](std::string_view text) -> Result<double> {
      if (const auto number = parse_number(text)) return *number;
      return failure("a switch's place is a plain number, not {}", quote(text));
    };
    const std::vector<Entry>& entries = entries_of(section, "{ADDRESS: 120}", problems_);
    if (entries.size() > max_switches) {
      problems_.add(section.position, "a part can have at most {} switches", max_switches);
      return;
    }
    for (const Entry& entry : entries) {
      const auto address = claim(entry.name, {Terminal::Use::sensor}, part.name);
      if (!address) problems_.add(entry.position, "{}", address.error());
      const auto at = read_scalar(entry, parse_place, problems_);
      if (address && at) part.switches.push_back({*address, *at});
    }
  }

  /// Resolves an address, or a symbol from the program.
  [[nodiscard]] Result<Address> locate(std::string_view text) const {
    const Symbol* symbol = device_.program ? find_named(device_.program->symbols, text) : nullptr;
    return symbol != nullptr ? symbol->address : device_.locate(text);
  }

  [[nodiscard]] std::string_view objection(const Address& address, const Terminal& terminal) const {
    using enum Terminal::Use;
    const Extent extent = plain_tag(address).extent();
    if (terminal.is_word == address.bit.has_value())
      return terminal.is_word ? "is a bit, and this takes a word"
                              : "is a word, and this takes a bit";
    const bool is_input = extent.overlaps(device_.model->inputs);
    if (terminal.use == pulses && !address.pulses)
      return "sends no pulses: only a cpm2ah's IR010.00 and IR010.01 do";
    if (terminal.use == button && !is_input) return "is no input, and a button needs one";
    if (terminal.use == drive && is_input) return "is an input, and this needs what the PLC drives";
    if (terminal.use == sensor && extent.overlaps(device_.model->outputs))
      return "is an output, and this needs what the PLC reads";
    return "";
  }

  Result<std::string> claim(std::string_view text, const Terminal& terminal,
                            const std::string& part) {
    const auto address = locate(text);
    if (!address) return tl::unexpected(address.error());
    if (!address->reserved_for.empty())
      return failure("{} belongs to {}", address->name, address->reserved_for);
    if (const std::string_view why = objection(*address, terminal); !why.empty())
      return failure("{} {}", address->name, why);
    if (terminal.use != Terminal::Use::sensor && terminal.use != Terminal::Use::button)
      return address->name;
    const Extent extent = plain_tag(*address).extent();
    for (const auto& [taken, owner] : claims_) {
      if (taken.overlaps(extent)) return failure("{} is wired to {} already", address->name, owner);
    }
    claims_.emplace_back(extent, part);
    return address->name;
  }

  const DeviceSpec& device_;
  Problems& problems_;
  /// The addresses that sensors and buttons set.
  std::vector<std::pair<Extent, std::string>> claims_;
};

}  // namespace

std::shared_ptr<const MachineType> read_parts(const Entry& section, const DeviceSpec& device,
                                              Problems& problems) {
  const std::size_t problems_before = problems.count();
  const std::vector<Entry>& entries =
      entries_of(section, "{ram: {type: cylinder, extend: ADDRESS}}", problems);
  if (entries.size() > max_parts) {
    problems.add(section.position, "there are {} parts, but a machine can have at most {}",
                 entries.size(), max_parts);
    return nullptr;
  }
  PartsReader reader(device, problems);
  std::vector<PartSpec> parts;
  for (const Entry& entry : entries) {
    if (auto part = reader.read(entry)) parts.push_back(std::move(*part));
  }
  if (problems.count() > problems_before || parts.empty()) return nullptr;
  return std::make_shared<const MachineType>(catalogue::assemble(std::move(parts)));
}

}  // namespace ttyplc
