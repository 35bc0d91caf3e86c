#include "support/frames.hpp"
#include "support/play.hpp"
#include "support/test.hpp"

namespace ttyplc::testing {
namespace {

TEST_CASE("tag order: a high-first text reads as Omron's MSG shows it") {
  Play play(R"(
devices:
  plc:
    model: cpm2ah
    program: {listing: "LD P_On\nMSG DM0207\nEND"}
    tags: {name: {at: DM207, type: text, length: 16, order: high-first}}
    memory: {name: "COLA 500 ml     "}
)");
  CHECK(play.ask(sealed("@00MS")) == sealed("@00MS0002A8COLA 500 ml     "));
  const Device& plc = play.simulation.world().devices().front();
  CHECK(text_of(plc.spec().find_tag("name").value(), plc.memory()) == "COLA 500 ml     ");
}

TEST_CASE("tag order: a high-first number starts with its high word") {
  CHECK(verdict_of(R"(
devices:
  plc:
    model: a3sh
    tags:
      count: {at: D0, type: int32, order: high-first}
      level: {at: D2, type: float, order: high-first}
      total: {at: D4, type: bcd32, order: high-first}
      usual: {at: D6, type: int32, order: low-first}
    memory: {count: -2, level: 1.5, usual: -2}
steps:
  - set: {total: 12345678}
  - expect: D0 == 0xFFFF and D1 == 0xFFFE and D2 == 0x3FC0 and D3 == 0
  - expect: D4 == 0x1234 and D5 == 0x5678 and D6 == 0xFFFE
  - expect: count == -2 and level == 1.5 and total == 12345678
)") == "");
}

TEST_CASE("tag order: a wrong order, or one on a single word, is refused") {
  for (const auto& [keys, why] : {std::pair{"type: int32, order: big", "low-first or high-first"},
                                  {"order: high-first", "a text or a type of two words"}}) {
    const std::string yaml =
        fmt::format("devices: {{plc: {{model: a3sh, tags: {{a: {{at: D0, {}}}}}}}}}", keys);
    const Loaded loaded = parse_scenario(yaml);
    REQUIRE(!loaded);
    CHECK_SAYS(loaded.error().front().in(yaml), why);
  }
}

}  // namespace
}  // namespace ttyplc::testing
