// Plays the tables in tests/programs.

#include "devices/melsec/program/instructions.hpp"

#include <memory>
#include <utility>

#include "base/text.hpp"
#include "devices/omron/program/instructions.hpp"
#include "support/play.hpp"
#include "support/program.hpp"
#include "support/test.hpp"

namespace ttyplc::testing {
namespace {

std::pair<std::string, std::string> parted(std::string_view text, std::string_view mark) {
  const std::size_t at = std::min(text.find(mark), text.size());
  return {std::string(trim(text.substr(0, at))),
          std::string(trim(text.substr(std::min(at + mark.size(), text.size()))))};
}

class Table {
 public:
  explicit Table(std::string model) : model_(std::move(model)) {}

  void follow(std::string_view line) {
    INFO(std::string(line));
    const auto [verb, rest] = parted(line, " ");
    if (verb == "with") {
      keys_ = rest;
    } else if (verb == "run") {
      play_ = std::make_unique<Play>(with_program(model_, rest, std::exchange(keys_, {})));
    } else if (verb == "do") {
      run_once(rest);
    } else if (verb == "act") {
      CHECK(play_->act(rest).empty());
    } else if (verb == "says") {
      CHECK_SAYS(join(play_->journal, ""), rest);
    } else if (verb == "refuse") {
      const auto [program, reason] = parted(rest, " => ");
      CHECK_SAYS(problems_of(with_program(model_, program, std::exchange(keys_, {}))), reason);
    } else {
      step(line);
    }
  }

 private:
  void run_once(std::string_view text) {
    const auto [program, values] = parted(text, " : ");
    if (model_ == "a3sh") {
      follow("run LD X7FF | " + program);
      step("X7FF=1 " + values);
      return;
    }
    keys_ = "tags: {ER: LR15.03, CY: LR15.04, GR: LR15.05, EQ: LR15.06, LE: LR15.07}";
    follow("run LD 2.15 | " + program + " | MOV 255 LR15");
    step("IR2.15=1 " + values);
  }

  void step(std::string_view line) {
    const auto [before, expected] = parted(line, "=>");
    const auto [given, time] = parted(before, "after ");
    Device& device = play_->simulation.world().devices().front();
    const auto each = [&](const std::string& values, const auto& action) {
      for (const std::string& word : words_of(values)) {
        const auto [name, number] = parted(word, "=");
        action(device.spec().find_tag(name).value(), parse_integer(number).value_or(-99999));
      }
    };
    each(given, [&](const Tag& tag, std::int64_t value) {
      device.set(encode_wrapping(tag, static_cast<double>(value)));
    });
    play_->wait(time.empty() ? 10ms : parse_duration(time).value());
    REQUIRE(!expected.empty());
    each(expected, [&](const Tag& tag, std::int64_t value) {
      CHECK_MESSAGE(decode(tag, device.memory()) == static_cast<std::uint16_t>(value), tag.name);
    });
  }

  std::string model_;
  std::string keys_;
  std::unique_ptr<Play> play_;
};

void play_table(const std::string& model, const std::string& file) {
  Table table(model);
  const std::string text = read_test_file("programs/" + file);
  for (const std::string_view line : split(text, '\n')) {
    if (!line.empty() && !line.starts_with('#')) table.follow(line);
  }
}

/// Whether an instruction is in a table's programs, and in the manual.
void check_covered(std::string_view name, const std::string& file, const std::string& page) {
  std::string programs = read_test_file("programs/" + file);
  for (const std::string_view part : {" NOT", " LD |"}) {
    for (std::size_t at = programs.find(part); at != std::string::npos;
         at = programs.find(part, at + 2))
      programs.erase(at, 1);
  }
  const auto is_among = [&](const std::string& text) {
    return std::ranges::any_of(words_of(text, "\n(`,"), [&](const std::string& word) {
      return word == name || word == fmt::format("{}P", name) || word == fmt::format("@{}", name);
    });
  };
  CHECK_MESSAGE((name.empty() || name == "END" || is_among(programs)),
                "untested: ", std::string(name));
  CHECK_MESSAGE((name.empty() || is_among(read_test_file("../docs/" + page))),
                "not in the manual: ", std::string(name));
}

TEST_CASE("each MELSEC instruction does what its table says") { play_table("a3sh", "melsec.txt"); }

TEST_CASE("each CPM2A instruction does what its table says") { play_table("cpm2ah", "omron.txt"); }

TEST_CASE("every instruction is in its table, and in the manual") {
  for (const melsec::Form& form : melsec::all_forms()) {
    for (const std::string_view name : {form.name, form.wide_name})
      check_covered(name, "melsec.txt", "melsec-instructions.md");
  }
  for (const omron::Form& form : omron::all_forms())
    check_covered(form.name, "omron.txt", "cpm2a-instructions.md");
}

}  // namespace
}  // namespace ttyplc::testing
