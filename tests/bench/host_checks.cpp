// What it costs to look for a host's bugs: the review, and the hunt.

#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <optional>
#include <sstream>

#include "contenders.hpp"
#include "parts.hpp"
#include "sim/play/review/review.hpp"
#include "sim/play/simulation.hpp"

namespace bench {
namespace {

class DeafHost final : public ttyplc::HostEnd {
  [[nodiscard]] bool is_listening() const override { return true; }
  void deliver(std::string_view /*bytes*/) override {}
};

/// No option turns the review off, so this serves requests in this process, with it and without.
double seconds_for_request(const ttyplc::Scenario& scenario, const std::string& request,
                           bool has_review) {
  constexpr int requests = 20'000;
  ttyplc::JournalHistory history;
  std::optional<ttyplc::Review> review;
  if (has_review) review.emplace(scenario.world, history);
  ttyplc::Simulation simulation(scenario, {ttyplc::Timing::instant}, history);
  ttyplc::Line& line = simulation.world().line(0);
  DeafHost host;
  line.connect(host);
  return seconds_for([&] {
           for (int i = 0; i < requests; ++i) simulation.host_sends(line, request, false);
         }) /
         requests;
}

/// The first number after this key.
double number_after(const std::string& json, const std::string& key) {
  return std::stod(json.substr(json.find('"' + key + "\":") + key.size() + 3));
}

}  // namespace

double review_seconds(const std::string& scenario_name, const Exchange& exchange) {
  const ttyplc::Scenario scenario = ttyplc::load_scenario(scenario_name).value();
  std::vector<double> costs(31);
  for (double& cost : costs) {
    cost = seconds_for_request(scenario, exchange.request, true) -
           seconds_for_request(scenario, exchange.request, false);
  }
  return median(costs);
}

void hunt(Report& report) {
  const std::string output =
      std::filesystem::temp_directory_path() / fmt::format("ttyplc-bench-{}.json", getpid());
  const std::string planted = TTYPLC_PLANTED;
  const double seconds = seconds_for([&] {
    Process(
        {"ttyplc", "hunt", planted + "_plant.yaml", "--no-pairs", "--json", "--out", output + ".d",
         "--", "/usr/bin/python3", planted + "_host.py", "{port}", "melsec", "dozen"},
        output)
        .wait();
  });
  std::ostringstream json;
  json << std::ifstream(output).rdbuf();
  std::filesystem::remove(output);
  std::filesystem::remove_all(output + ".d");

  const double planned = number_after(json.str(), "planned");
  Report::own_row(fmt::format("A hunt of {} single faults at {} kinds of request, s", planned,
                              number_after(json.str(), "request_kinds")),
                  seconds);
  report.end_row(seconds <= 60 && number_after(json.str(), "tried") == planned, "60 or less");
}

}  // namespace bench
