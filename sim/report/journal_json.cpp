#include "sim/report/journal_json.hpp"

#include <array>

#include "base/json.hpp"
#include "base/notation.hpp"
#include "devices/api/logic_kit.hpp"
#include "sim/engine/tag_text.hpp"

namespace ttyplc::report {
namespace {

constexpr int journal_version = 1;

// In the order of the enum Outcome.
constexpr std::array outcomes{"served", "refused", "silent", "noted", "sent"};

}  // namespace

std::string journal_heading(const Scenario& scenario) {
  return to_one_line({{"n", 0},
                      {"time", 0.0},
                      {"kind", "start"},
                      {"version", journal_version},
                      {"title", scenario.title},
                      {"seed", scenario.world.seed}});
}

Json journal_entry(const Record& record) {
  Json line{{"n", record.number},
            {"time", in_seconds(record.time.time_since_epoch())},
            {"kind", record.topic ? to_string(*record.topic) : "frame"},
            {"device", record.device.empty() ? Json() : Json(record.device)}};
  if (record.topic) {
    if (record.topic == Topic::finding) line["finding"] = record.finding;
    line["text"] = record.text;
  } else {
    const Exchange& exchange = record.exchange;
    line["port"] = record.port;
    if (!record.is_main_port) line["further_port"] = true;
    line["outcome"] = outcomes.at(code_of(exchange.outcome));
    line["request"] = spell(exchange.request);
    line["meaning"] = meaning_with_tags(record.port_name(), exchange);
    line["reply"] = spell(exchange.reply);
    line["result"] = exchange.result;
    const bool is_answer = !exchange.reply.empty() && exchange.outcome != Outcome::sent;
    line["latency"] = !is_answer ? Json() : Json(in_seconds(exchange.latency));
  }
  return line;
}

std::string journal_line(const Record& record) { return to_one_line(journal_entry(record)); }

}  // namespace ttyplc::report
