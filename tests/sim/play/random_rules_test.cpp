// Random programs, rules and writes, against a reference that runs one scan after another.

#include <array>
#include <bitset>

#include "base/random.hpp"
#include "support/frames.hpp"
#include "support/play.hpp"
#include "support/test.hpp"

namespace ttyplc::testing {
namespace {

// The first relays are commands, which the program only reads or clears.
constexpr unsigned command_count = 3;
constexpr unsigned relay_count = 9;
// A change passes through at least one rung in each scan, and a pulse lasts for one more.
constexpr int scans_to_settle = 2 * relay_count;

using Relays = std::bitset<relay_count>;

struct Contact {
  unsigned relay = 0;
  bool is_inverted = false;

  static Contact draw(Random& random, unsigned relays) {
    return {random.below(relays), random.chance(0.4)};
  }
  [[nodiscard]] bool is_closed(const Relays& relays) const { return relays[relay] != is_inverted; }
  [[nodiscard]] std::string text() const {
    return fmt::format("{}p.M{}", is_inverted ? "not " : "", relay);
  }
};

struct Rung {
  Contact first;
  Contact second;
  std::string_view coil;
  unsigned relay = 0;
  bool was_on = false;
};

struct Change {
  unsigned relay = 0;
  bool value = false;
  bool is_by_host = false;  ///< otherwise by an action
};

/// The rule is that the contacts are never all closed. `when` counts how often they become so.
struct RandomCase {
  std::vector<Rung> rungs;
  std::array<Contact, 3> contacts;
  std::vector<Change> changes;

  /// Each coil depends only on lower relays, so the program settles. The rungs are in any order.
  explicit RandomCase(std::uint64_t seed) {
    Random random(seed, "case");
    const auto insert = [&](const Rung& rung) {
      rungs.insert(rungs.begin() + random.below(static_cast<unsigned>(rungs.size()) + 1), rung);
    };
    for (unsigned relay = command_count; relay < relay_count; ++relay) {
      insert({Contact::draw(random, relay), Contact::draw(random, relay),
              std::array{"OUT", "OUT", "PLS", "SET"}.at(random.below(4)), relay});
    }
    insert({{0}, {0}, "RST", 0});
    for (Contact& contact : contacts) contact = Contact::draw(random, relay_count);
    for (int i = 0; i < 8; ++i) {
      changes.push_back({random.below(random.chance(0.7) ? command_count : relay_count),
                         random.chance(0.6), i == 7 || random.chance(0.7)});
    }
  }

  [[nodiscard]] std::string yaml(bool has_rule, bool has_idle_plc) const {
    std::string listing;
    for (const auto& [first, second, coil, relay, was_on] : rungs) {
      listing +=
          fmt::format(R"({} M{}\n{} M{}\n{} M{}\n)", first.is_inverted ? "LDI" : "LD", first.relay,
                      second.is_inverted ? "ANI" : "AND", second.relay, coil, relay);
    }
    const std::string all_closed =
        fmt::format("{} and {} and {}", contacts[0].text(), contacts[1].text(), contacts[2].text());
    return fmt::format(
        "devices:\n  p: {{model: a3sh, scan: 5ms, program: {{listing: \"{}END\"}}}}\n{}{}", listing,
        has_idle_plc ? "  q: {model: cpm2ah, scan: 3ms}\n" : "",
        has_rule ? fmt::format("always: [not ({})]", all_closed)
                 : fmt::format("events: [{{when: {}, set: {{p.D0: p.D0 + 1}}}}]", all_closed));
  }
};

class Reference {
 public:
  Reference(RandomCase given, int scans_at_end) : case_(std::move(given)) {
    scan();
    scan();
    look(true);

    for (const Change& change : case_.changes) {
      run(scans_to_settle);
      relays_[change.relay] = change.value;
      look(change.is_by_host);
    }
    run(scans_at_end);
  }

  bool is_broken = false;
  int firings = 0;

 private:
  void scan() {
    for (Rung& rung : case_.rungs) {
      const bool is_on = rung.first.is_closed(relays_) && rung.second.is_closed(relays_);
      const bool was_on = std::exchange(rung.was_on, is_on);
      if (rung.coil == "OUT") relays_[rung.relay] = is_on;
      if (rung.coil == "PLS") relays_[rung.relay] = is_on && !was_on;
      if (rung.coil == "SET" && is_on) relays_[rung.relay] = true;
      if (rung.coil == "RST" && is_on) relays_[rung.relay] = false;
    }
  }

  void run(int scans) {
    for (; scans > 0; --scans) {
      scan();
      look(true);
    }
  }

  void look(bool is_for_rule_too) {
    const bool are_closed = std::ranges::all_of(
        case_.contacts, [&](const Contact& contact) { return contact.is_closed(relays_); });
    is_broken |= are_closed && is_for_rule_too;
    if (!std::exchange(were_closed_, are_closed) && are_closed) ++firings;
  }

  RandomCase case_;
  Relays relays_;
  bool were_closed_ = false;
};

struct Mode {
  Timing timing;
  bool is_at_speed_0;
  bool has_idle_plc;
};

/// It returns as soon as the host has its last reply.
void make_changes(Play& play, const RandomCase& given, bool is_at_speed_0) {
  for (const auto& [relay, value, is_by_host] : given.changes) {
    play.wait(scans_to_settle * 5ms + 1ms);
    if (play.simulation.is_over()) return;
    if (!is_by_host) {
      play.act(fmt::format("set: {{p.M{}: {}}}", relay, value));
      continue;
    }
    play.received.clear();
    play.simulation.host_sends(play.simulation.world().line(0),
                               Framing{}.request(fmt::format("BW0M{:04}01{:d}", relay, value)),
                               is_at_speed_0);
    while (!play.received.ends_with('\n') && !play.simulation.is_over()) play.wait(1ms);
  }
}

TEST_CASE("rules: every timing agrees with a plain reference, on random programs") {
  int broken = 0;
  constexpr int seeds = 60;
  for (std::uint64_t seed = 0; seed < seeds; ++seed) {
    const RandomCase given(seed);
    const Reference settled(given, scans_to_settle);
    const Reference after_one_scan(given, 1);
    broken += settled.is_broken ? 1 : 0;
    for (const Mode mode : {Mode{Timing::real, false, false},
                            {Timing::instant, false, false},
                            {Timing::real, true, false},
                            {Timing::real, false, true},
                            {Timing::instant, false, true},
                            {Timing::real, true, true}}) {
      INFO(given.yaml(true, mode.has_idle_plc), "\nseed ", seed, ", instant ",
           mode.timing == Timing::instant, ", speed 0 ", mode.is_at_speed_0);
      Play with_rule(given.yaml(true, mode.has_idle_plc), {mode.timing});
      make_changes(with_rule, given, mode.is_at_speed_0);
      // The host exits at once, unless the verdict depends on how many more scans there are.
      if (settled.is_broken != after_one_scan.is_broken) with_rule.wait(1s);
      CHECK(with_rule.verdict().empty() != settled.is_broken);

      Play with_event(given.yaml(false, mode.has_idle_plc), {mode.timing});
      make_changes(with_event, given, mode.is_at_speed_0);
      with_event.wait(scans_to_settle * 5ms);
      CHECK(with_event.value("p.D0") == settled.firings);
    }
  }
  CHECK(broken > seeds / 5);
  CHECK(broken < seeds * 4 / 5);
}

}  // namespace
}  // namespace ttyplc::testing
