#include <algorithm>
#include <filesystem>

#include "base/text.hpp"
#include "base/user_error.hpp"
#include "devices/catalogue/catalogue.hpp"
#include "sim/cli/host_job.hpp"
#include "sim/cli/host_tags.hpp"
#include "sim/cli/verbs.hpp"
#include "sim/io/linux/pty_link.hpp"
#include "sim/ports/host_cable.hpp"
#include "sim/report/output.hpp"
#include "sim/scenario/port_names.hpp"
#include "sim/scenario/port_spec.hpp"

namespace ttyplc::cli {
namespace {

/// If no model recognises the operand, the first model is used to explain what is wrong with it.
const Model& model_for(std::string_view operand) {
  for (const Model& model : catalogue::models()) {
    if (model.protocol().claims(operand)) return model;
  }
  return catalogue::models().front();
}

Settings settings_for(const Model& model, const HostOptions& options) {
  Settings settings(model.parameters);
  for (const auto& [name, text] : options.settings) {
    const Parameter* parameter = find_named(model.parameters, name);
    if (parameter == nullptr) throw UserError("the {} has no setting called {}", model.name, name);
    if (name == "serial") {
      // Accept any baud rate, so that users can try a host that has the wrong one.
      const Parameter any_speed{
          parameter->name, "",
          Parameter::Serial{{value_of("--serial", parse_serial_format(text)).baud}}};
      settings.set(any_speed, text);
    } else if (const auto done = settings.set(*parameter, text); !done) {
      throw UserError("--{}", done.error());
    }
  }
  return settings;
}

Result<HostJob> prepare(const HostSetup& setup, std::string_view action,
                        const std::vector<std::string>& operands) {
  if (action == "send") {
    if (operands.size() != 1) return failure("send takes one frame. Put it in quotes");
    return prepare_send(setup, operands[0]);
  }
  if (action == "write") {
    if (operands.size() < 2)
      return failure("write takes an address and its values: write D101 3 250");
    return prepare_write(setup, operands[0], {operands.begin() + 1, operands.end()});
  }
  const auto count = operands.size() == 2 ? parse_integer(operands[1]) : 1;
  if (operands.empty() || operands.size() > 2 || !count || *count < 1 || *count > 1'000'000) {
    return failure("read takes an address, and optionally a count from 1 up: read D110 4");
  }
  return prepare_read(setup, operands[0], static_cast<unsigned>(*count));
}

Result<HostJob> prepare_for_tag(const HostSetup& setup, const Tag& tag, std::string_view action,
                                const std::vector<std::string>& operands) {
  if (action == "read") {
    if (operands.size() != 1) return failure("read takes one tag, and no count: read {}", tag.name);
    return prepare_tag_read(setup, tag);
  }
  if (operands.size() != 2) return failure("a tag takes one value: write {} VALUE", tag.name);
  return prepare_tag_write(setup, tag, operands[1]);
}

/// A name such as "plc" or "plc.rs232c" means the address at which that port is served.
std::string address_of(std::string_view port) {
  std::error_code ignored;
  const bool is_name = port.find_first_of("/:") == std::string_view::npos && !parse_integer(port) &&
                       !std::filesystem::is_character_file(port, ignored);
  if (!is_name) return std::string(port);
  // Under `ttyplc run -- COMMAND`, the default path would belong to another simulator.
  if (const char* own = std::getenv(port_variable(port).c_str())) return own;
  const std::filesystem::path default_path = io::default_link_path(port);
  io::refuse_foreign_default_folder(default_path);
  if (!std::filesystem::exists(default_path, ignored) || io::is_stale_link(default_path)) {
    throw UserError("nothing is served at {}. Start `ttyplc run`, or give the port that it prints",
                    printable(default_path.string()));
  }
  return default_path;
}

/// Accepts the forms of `--port`, and those that `run` prints: a path, or HOST:PORT.
HostCable open_cable(const std::string& address, const HostCable::Options& options) {
  std::error_code ignored;
  auto port = parse_port(address);
  const bool is_path =
      address.find('/') != std::string::npos || std::filesystem::exists(address, ignored);
  if (!port && !is_path) port = parse_port("tcp:" + address);
  const PortSpec spec = port.value_or(PortSpec{.path = address});
  io::refuse_foreign_default_folder(spec.path);
  return {spec, options};
}

Notation notation_for(const HostOptions& options) {
  if (options.in_bcd) return Notation::bcd;
  if (options.in_hex) return Notation::hex;
  const bool writes_negative = std::ranges::any_of(
      options.operands, [](std::string_view operand) { return operand.starts_with('-'); });
  return options.as_signed || writes_negative ? Notation::is_signed : Notation::plain;
}

Exit carry_out(const Result<HostJob>& job, const Settings& settings, const HostOptions& options) {
  if (!job) throw UserError("{}", job.error());
  HostCable cable = open_cable(address_of(options.port),
                               {.format = settings.get<SerialFormat>("serial"),
                                .timeout = value_of("--timeout", parse_duration(options.timeout)),
                                .has_echo = options.has_echo});
  const HostReport report = (*job)(cable);
  for (const std::string& line : report.lines) report::print_to_stdout(printable(line) + '\n');
  if (report.failure.empty()) return Exit::ok;
  print_error(cable.has_heard_only_itself()
                  ? "the port only echoed the request, and the PLC gave " + report.failure
                  : report.failure);
  return Exit::failed;
}

bool is_address(std::string_view operand) {
  const Model& model = model_for(operand);
  return prepare_read({model.protocol(), Settings(model.parameters), {}}, operand, 1).has_value();
}

HostTags tags_for(const HostOptions& options) {
  if (options.tags) return tags_of_scenario(*options.tags, options.port, options.operands.front());
  const auto station = options.settings.find("station");
  const std::int64_t number =
      station == options.settings.end() ? 0 : parse_integer(station->second).value_or(0);
  return tags_of_simulator(address_of(options.port), static_cast<int>(number));
}

/// Nothing if the operand is no tag, and looks like an address with a mistake in it.
std::optional<Exit> reach_tag(const HostOptions& options, std::string_view action) {
  const std::string& name = options.operands.front();
  const bool may_be_address =
      std::ranges::any_of(name, is_digit) && name.find('_') == std::string::npos;
  HostTags known;
  try {
    known = tags_for(options);
  } catch (const UserError&) {
    if (options.tags || !may_be_address) throw;
  }
  const Tag* tag = find_named(known.tags, name);
  if (tag == nullptr && may_be_address) return std::nullopt;
  if (known.model == nullptr) {
    throw UserError("{} is no address. If it is a tag, give its scenario with --tags", quote(name));
  }
  if (tag == nullptr) {
    throw UserError("{} is no address, and no tag of that PLC.{}", quote(name),
                    suggestion(name, names_of(known.tags)));
  }
  const Settings settings = settings_for(*known.model, options);
  return carry_out(
      prepare_for_tag({known.model->protocol(), settings, {}}, *tag, action, options.operands),
      settings, options);
}

}  // namespace

Exit host(const HostOptions& options) {
  const std::string action = lower(options.action);
  const std::vector<std::string> actions{"read", "write", "send"};
  if (std::ranges::count(actions, action) == 0) {
    throw UserError("a host can {}, not {}.{}", one_of(actions), quote(options.action),
                    suggestion(action, actions));
  }
  const std::string operand = options.operands.empty() ? "" : options.operands.front();
  if (action != "send" && !operand.empty() && !is_address(operand)) {
    if (const auto exit = reach_tag(options, action)) return *exit;
  }
  const Model& model = model_for(operand);
  const Settings settings = settings_for(model, options);
  return carry_out(
      prepare({model.protocol(), settings, notation_for(options)}, action, options.operands),
      settings, options);
}

}  // namespace ttyplc::cli
