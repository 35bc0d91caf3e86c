#include <thread>

#include "contenders.hpp"
#include "inspector.hpp"
#include "parts.hpp"

namespace bench {
namespace {

std::vector<std::string> inspected_lift(const std::string& timing) {
  std::vector<std::string> command = ttyplc_run("lift", timing);
  command.insert(command.end(), {"--control", "unix:{link}.sock"});
  return command;
}

double percent_while_idle(const Inspector& window) {
  std::this_thread::sleep_for(1s);
  const Seconds before = window.cpu_time();
  const double waited_s = seconds_for([] { std::this_thread::sleep_for(5s); });
  return 100 * (window.cpu_time() - before).count() / waited_s;
}

double trips_a_second(const Server& server) {
  const Exchange exchange = contenders()[melsec].exchange;
  int trips = 0;
  const auto start = Clock::now();
  for (; Clock::now() - start < 2s; ++trips) server.ask(exchange);
  return trips / Seconds(Clock::now() - start).count();
}

}  // namespace

void inspector(Report& report) {
  fmt::print("The inspector, with software GL\n");
  for (const std::string size : {"1280x720", "1920x1080"}) {
    Server server(inspected_lift("real"));
    server.connect();
    const double percent = percent_while_idle(Inspector(server, size, "plc"));
    Report::own_row(fmt::format("  idle at {}, % of a core", size), percent);
    report.end_row(percent < 10, "under 10");
  }

  for (const std::string timing : {"real", "instant"}) {
    Server server(inspected_lift(timing));
    server.connect();
    std::vector<double> costs(timing == "real" ? 3 : 15);
    for (double& cost : costs) {
      const double before = trips_a_second(server);
      const double attached = [&] {
        const Inspector window(server, "1280x720", "traffic");
        std::this_thread::sleep_for(500ms);
        return trips_a_second(server);
      }();
      cost = 100 * (1 - (2 * attached / (before + trips_a_second(server))));
    }
    Report::own_row(fmt::format("  round trips lost to it with {} timing, %", timing),
                    median(costs));
    report.end_row(median(costs) < 10, "under 10");
  }

  Server server(inspected_lift("instant"));
  server.connect();
  const Inspector window(server, "1280x720", "traffic");
  // Each of these makes it paint a new frame.
  const auto ms_for_new_row = [&] {
    constexpr int rows = 15;
    const Seconds before = window.cpu_time();
    for (int i = 0; i < rows; ++i) {
      server.ask(contenders()[melsec].exchange);
      std::this_thread::sleep_for(200ms);
    }
    return 1000 * (window.cpu_time() - before).count() / rows;
  };
  ask_often(server, contenders()[melsec].exchange, 100);
  const double with_few = ms_for_new_row();
  while (window.rows_kept() < 100'000) trips_a_second(server);
  std::this_thread::sleep_for(1s);
  const double with_many = ms_for_new_row();
  Report::own_row(fmt::format("  a frame with 100,000 rows, to one with 100: {:.1f} ms, for {:.1f}",
                              with_many, with_few),
                  with_many / with_few);
  report.end_row(with_many / with_few < 1.5, "under 1.5");
}

}  // namespace bench
