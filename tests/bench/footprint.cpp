// What a simulator costs before and between requests.

#include <algorithm>
#include <thread>

#include "contenders.hpp"
#include "parts.hpp"

namespace bench {

void start_up(Report& report) {
  const Rounds rounds(101, [](const Contender& contender) {
    const auto start = Clock::now();
    Server server(contender.command);
    server.connect();
    server.ask(contender.exchange);
    return 1000 * Seconds(Clock::now() - start).count();
  });
  Report::row("Start to first answer, ms", rounds.medians, 2);
  Report::end_row();
  Report::row("  as a multiple of the bare pty's", rounds.ratios, 2);
  report.end_row(worse_of_ours(rounds.ratios) <= 3, "3 or less");
}

void memory(Report& report) {
  Figures early{};
  Figures late{};
  const auto all = contenders();
  for (std::size_t i = 0; i < all.size(); ++i) {
    Server server(all.at(i).command);
    const auto visit = [&](int visits) {
      for (; visits > 0; --visits) {
        server.connect();
        ask_often(server, all.at(i).exchange, 100);
        server.disconnect();
      }
      return server.process().peak_memory_mib();
    };
    early.at(i) = visit(100);
    late.at(i) = visit(9900);
  }
  Report::row("Peak memory after 10,000 requests, MiB", early, 2);
  Report::end_row();
  Report::row("  after a million, and 10,000 reconnections", late, 2);
  report.end_row(worse_of_ours(late) < 16 && std::ranges::equal(early, late,
                                                                [](double before, double after) {
                                                                  return after - before < 0.25;
                                                                }),
                 "under 16, and flat");
}

void idle_cpu(Report& report) {
  Figures percent{};
  const auto all = contenders("real");
  for (std::size_t i = 0; i < all.size(); ++i) {
    Server server(all.at(i).command);
    server.connect();
    server.ask(all.at(i).exchange);
    server.disconnect();
    const Seconds before = server.process().cpu_time();
    const double waited_s = seconds_for([] { std::this_thread::sleep_for(3s); });
    percent.at(i) = 100 * (server.process().cpu_time() - before).count() / waited_s;
  }
  Report::row("Idle, % of a core", percent, 2);
  report.end_row(worse_of_ours(percent) < 1, "under 1");
}

}  // namespace bench
