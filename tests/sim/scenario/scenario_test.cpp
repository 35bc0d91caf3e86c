#include "sim/scenario/scenario.hpp"

#include <algorithm>

#include "scenarios/builtins.hpp"
#include "support/rig.hpp"
#include "support/test.hpp"

namespace ttyplc::testing {
namespace {

std::string errors_in(const std::string& yaml) {
  const Loaded loaded = parse_scenario(yaml);
  std::string errors;
  for (const Problem& problem : loaded ? std::vector<Problem>{} : loaded.error())
    errors += problem.in("s.yaml") + '\n';
  return errors;
}

/// These keys are on line 4, from column 5.
std::string errors_in_device(const std::string& keys) {
  return errors_in("devices:\n  plc:\n    model: a3sh\n    " + keys + "\n");
}

TEST_CASE("scenario: every built-in loads") {
  REQUIRE(!builtin_scenarios().empty());
  for (const Builtin& builtin : builtin_scenarios())
    CHECK(errors_in(std::string(builtin.text)) == "");
}

TEST_CASE("scenario: memory is preset by address and by tag in every type") {
  Rig rig({R"(
      tags: {oil: {at: D10, type: int16, scale: 0.1}, total: {at: D12, type: int32},
             shown: {at: D14, type: bcd32}, ratio: {at: D16, type: float},
             name: {at: D18, type: text, length: 3}, flag: d0020.f},
      memory: {D0: 0100, d001: [-1, 0xABCD], M15: [on, off, true], D5.3: 1, OIL: -4.2,
               total: -2, shown: 12345678, ratio: 1.5, name: ABC, flag: on})"});
  for (const auto& [point, value] : std::vector<std::pair<std::string, int>>{{"D0", 100},
                                                                             {"D1", 65535},
                                                                             {"D2", 0xABCD},
                                                                             {"M15", 1},
                                                                             {"M16", 0},
                                                                             {"L17", 1},
                                                                             {"D5", 8},
                                                                             {"D10", 65536 - 42},
                                                                             {"D12", 0xFFFE},
                                                                             {"D13", 0xFFFF},
                                                                             {"D14", 0x5678},
                                                                             {"D15", 0x1234},
                                                                             {"D16", 0},
                                                                             {"D17", 0x3FC0},
                                                                             {"D18", 0x4241},
                                                                             {"D19", 0x0043},
                                                                             {"D20", 0x8000}}) {
    CHECK_MESSAGE(rig.get(point) == value, point);
  }
}

TEST_CASE("scenario: names ignore case and << merges with the map's own keys winning") {
  const Scenario scenario = parse_scenario(R"(
Devices:
  b: &common {MODEL: A3SH, Serial: 9600 8n1, station: 08, line: C}
  a: {<<: *common, Station: 2}
  c: {model: a3sh, serial: 9600 8N1, port: "pty:./c.tty"}
  d: {model: a3sh}
)")
                                .value();
  const auto& devices = scenario.world.devices;
  CHECK(devices[0].endpoints[0].station() == 8);
  CHECK(devices[1].endpoints[0].station() == 2);
  CHECK(to_string(devices[1].endpoints[0].serial()) == "9600 8N1");
  CHECK(devices[1].lines == devices[2].lines);
  REQUIRE(scenario.lines.size() == 2);
  CHECK(scenario.lines[0].owner == "c");
  CHECK(scenario.lines[0].port.path == "./c.tty");
}

TEST_CASE("scenario: an error in a device has its place and its cause and its cure") {
  for (const auto& [keys, error] : std::vector<std::pair<std::string, std::string>>{
           {"staton: 1", R"(4:5: no key called "staton" in device plc. Did you mean "station"?)"},
           {"station: 32", R"(4:14: station cannot be "32". It takes 0 to 31)"},
           {"station:", "4:5: station has no value"},
           {"station: [1]", "4:14: station takes a single value"},
           {"Model: a3sh", R"(4:5: "Model" is given twice, first on line 3)"},
           {"serial: 38400 7E1", "9600 or 19200 baud"},
           {"scan: 3", "It takes 0.1ms to 200ms"},
           {"link_io: 0xE8", "in steps of 0x10"},
           {"port: COM1", R"(4:11: "COM1" is not a port. Use pty)"},
           {"line: plc", "goes round in a circle"},
           {"line: plx", R"(no device called "plx" to share a line with. Did you mean "plc"?)"},
           {"machine: lyft", R"(4:14: no machine called "lyft". Did you mean "lift"?)"},
           {"machine: {lift_speed: 1}", "needs a type"},
           {"machine: {type: lift, lift_sped: 1}", R"(Did you mean "lift_speed"?)"},
           {"machine: {type: lift, lift_speed: 0}", "It takes 5 to 500 mm/s"},
           {"machine: {type: lift, missing: 1}", "cannot be both missing and on the support"},
           {"machine: lift\n    link_io: 0x40", "the lift needs X40 for upper_limit"},
           {"machine: lift\n    memory: {X41: off}", "the machine drives"},
           {"machine: lift\n    memory: {hieght_wanted: 1}", R"(Did you mean "height_wanted"?)"},
           {"machine: lift\n    tags: {start: D0}", "the machine's name for D100.2"},
           {"memory: {D200: 1, d0200: 2}", "D200 is given a value twice"},
           {"memory: {D200:5}", "needs a space after its colon"},
           {"memory: [1]", "memory takes keys with values"},
           {"memory: {D1024: 1}", "4:14: there is no D1024"},
           {"memory: {D0: 65536}", "4:18: 65536 does not fit D0"},
           {"memory: {D0: 1.5}", "takes a whole number"},
           {"memory: {M0: 2}", "a bit is on or off"},
           {"memory: {D1023: [1, 2]}", "4:25: this list runs past the end"},
           {"memory: {D0.16: 1}", "a word has bits 0 to 15"},
           {"file_registers: 0\n    memory: {R0: 1}", "no file registers"},
           {"tags: {D1: D2}", "is an address"},
           {"tags: {a b: D2}", "cannot name a tag"},
           {"tags: {a: {at: D0, type: int61}}", R"(Did you mean "int16"?)"},
           {"tags: {a: {at: D0, type: bit}}", "D0.0"},
           {"tags: {a: {at: M3, type: int16}}", "must start at the first bit of a word"},
           {"tags: {a: {at: D1023, type: int32}}", "runs past the end"},
           {"tags: {a: {at: D0, type: text}}", "needs a length"},
           {"tags: {a: {at: D0, scale: 0}}", "above 0"},
           {"tags: {a: {at: D0, type: bcd}}\n    memory: {a: 10000}", "holds 0 to 9999"},
       }) {
    const std::string errors = errors_in_device(keys);
    CHECK_SAYS(errors, error);
    CHECK_MESSAGE(std::ranges::count(errors, '\n') == 1, errors);
  }
}

TEST_CASE("scenario: an error in the whole has its place and its cause and its cure") {
  for (const auto& [yaml, error] : std::vector<std::pair<std::string, std::string>>{
           {"", "s.yaml:1:1: a scenario needs a devices: section"},
           {"just text", "needs a devices: section"},
           {"devices:", "there are no devices"},
           {"device: {}", R"(Did you mean "devices"?)"},
           {"version: 2\nnew: 1", "1:10: this ttyplc reads scenarios of version 1"},
           {"seed: -1\ndevices: {a: {model: a3sh}}", "a seed is a whole number"},
           {"devices:\n  a:\n    model:a3sh", "Put a space after each colon"},
           {"devices: {a: {model: a3sh}, b: {model: cpm2ah, line: a}}", "different protocols"},
           {"devices: {a: {model: a3sh, machine: cutter}}", "wired for model: cpm2ah"},
           {"devices: {a: {model: cpm2ah, memory: {DM2048: 1}}}",
            "DM0000 to DM2047 and DM6144 to DM6655"},
           {"devices: {a: {model: cpm2ah, memory: {IR49: [1, 2]}}}", "runs past the end"},
           {"devices: {a: {}}", "a needs a model"},
           {"devices: {a: {model: a3s}}", R"(Did you mean "a3sh"?)"},
           {"devices: {../a: {model: a3sh}}", "cannot name a device"},
           {"devices: {a: {model: a3sh}, b: {model: a3sh, line: a}}", "both are station 0"},
           {"devices: {a: {model: a3sh}, b: {model: a3sh, line: a, serial: 300 7E1}}",
            "the same serial"},
           {"devices: {a: {model: a3sh, port: 'pty:x'}, b: {model: a3sh, port: 'pty:./x'}}",
            "a has this port too"},
           {"devices: {a: {model: nil}, b: {model: a3sh, line: a}}", "no model called"},
           {"title: \"open\ndevices: {}\n", "1:8: this quote is never closed"},
           {"devices:\n\ta: {model: a3sh}", "2:1: this line is indented with a tab"},
           {"devices:\n\u3000a: {model: a3sh}", "full-width space"},
           {"devices:\n  a:\n    model:\u3000a3sh", "full-width space"},
           {"devices: {a: {model: a3sh\u3000}}", "full-width space"},
           {"devices:\u00A0\n  a: {model: a3sh}", "no-break space"},
           {"devices:\n  a:\n\u00A0\u00A0  model: a3sh", "no-break space"},
           {"```yaml\ndevices: {a: {model: a3sh}}\n```", "1:1: ``` is Markdown"},
           {"devices: {a: [", "this is not YAML"},
           {"devices: {a: {model: a3sh}}\n---\nmore: 1", "more follows"},
           {",", "more follows"},
           {"a: &a [*a]", "cannot contain itself"},
           {std::string(65, '[') + std::string(65, ']'), "over 64 levels deep"},
           {R"("\e[2J": 1)", R"("\x1B[2J")"},
       }) {
    CHECK_SAYS(errors_in(yaml), error);
  }
}

TEST_CASE("scenario: all errors are given at once in the order of the file") {
  const std::string errors = errors_in_device("memory: {Q1: 1}\n    format: 5\n    colour: red");
  CHECK(errors.find("s.yaml:4:") == 0);
  CHECK(errors.find("s.yaml:5:") < errors.find("s.yaml:6:"));
  CHECK_SAYS(errors, "s.yaml:6:5");
}

TEST_CASE("scenario: an alias bomb and too many devices are refused") {
  std::string bomb = "a0: &a0 [x, x, x, x, x, x, x, x, x, x]\n";
  for (int level = 1; level < 30; ++level) {
    bomb += fmt::format("a{0}: &a{0} [*a{1}, *a{1}, *a{1}, *a{1}]\n", level, level - 1);
  }
  CHECK_SAYS(errors_in(bomb), "over a million values");

  std::string crowd = "devices:\n";
  for (int i = 0; i < 1024; ++i) crowd += fmt::format("  p{}: {{model: a3sh}}\n", i);
  CHECK(errors_in(crowd) == "");
  CHECK_SAYS(errors_in(crowd + "  last: {model: a3sh}\n"), "may have 1024");
}

}  // namespace
}  // namespace ttyplc::testing
