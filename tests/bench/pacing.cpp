// How closely real timing follows the formula, for one PLC and for many.

#include <cmath>
#include <map>
#include <thread>

#include "contenders.hpp"
#include "crowd.hpp"
#include "parts.hpp"

namespace bench {

void real_timing(Report& report) {
  struct Link {
    std::string scenario;
    double character_ms;
    double scan_ms;
  };
  const Link lift{"lift", 10 / 19.2, 3.51};
  const Link cutter{"cutter", 11 / 9.6, 3};
  struct Case {
    std::string name;
    Link link;
    Exchange exchange;
    double turnaround_ms;  // the message wait, or half a scan and the CPU's service time
    int times;
  };
  const std::array<Case, 5> cases{{
      {"MELSEC, 5 bits after a 100 ms wait", lift, melsec_read("BRAX004005", "01101"), 100, 21},
      {"MELSEC, 5 bits", lift, melsec_read("BR0X004005", "01101"), (lift.scan_ms / 2) + 0.8, 301},
      {"MELSEC, 64 words", lift, melsec_read("WR0D020040", std::string(256, '0')),
       (lift.scan_ms / 2) + 1.1, 31},
      {"Host Link, 1 word", cutter, host_link_read("02000001", "0000"), cutter.scan_ms / 2, 151},
      {"Host Link, 30 words", cutter, host_link_read("02000030", std::string(120, '0')),
       cutter.scan_ms / 2, 31},
  }};

  fmt::print("Real timing, % off the formula\n");
  for (const Case& each : cases) {
    Server server(ttyplc_run(each.link.scenario, "real"));
    server.connect();
    std::vector<double> samples_ms;
    for (int i = 0; i < each.times; ++i) {
      // Steps of the golden ratio spread the requests evenly over the phases of the scan.
      const double phase = std::fmod(i * 0.618034, 1.0);
      std::this_thread::sleep_for(Seconds(phase * each.link.scan_ms / 1000));
      samples_ms.push_back(1000 * seconds_for([&] { server.ask(each.exchange); }));
    }
    const std::size_t characters = each.exchange.request.size() + each.exchange.reply.size();
    const double formula_ms =
        (static_cast<double>(characters) * each.link.character_ms) + each.turnaround_ms;
    const double measured_ms = median(samples_ms);
    const double off_percent = 100 * (measured_ms - formula_ms) / formula_ms;
    Report::own_row(fmt::format("  {}: {:.2f} ms, for {:.2f}", each.name, measured_ms, formula_ms),
                    off_percent);
    report.end_row(std::abs(off_percent) <= 2, "within 2");
  }
}

/// Lifts and cutters in turn, each asked for ten words at 9600 baud.
void scale(Report& report) {
  const auto member = [](std::string keys, const Exchange& exchange, int bits,
                         double turnaround_ms) {
    const auto characters = static_cast<double>(exchange.request.size() + exchange.reply.size());
    return Member{std::move(keys), exchange,
                  Seconds((characters * bits / 9600) + (turnaround_ms / 1000))};
  };
  const std::string zeros(40, '0');
  const std::vector<Member> kinds{
      member("model: a3sh, machine: lift, serial: 9600 7E1", melsec_read("WR0D02000A", zeros), 10,
             (3.51 / 2) + 1.1),
      member("model: cpm2ah, machine: cutter", host_link_read("02000010", zeros), 11, 3.0 / 2)};

  fmt::print("Many PLCs in one process, all polled without pause\n");
  std::map<std::size_t, double> cost_of_each;
  for (const std::size_t count : {25U, 256U, 1000U}) {
    const CrowdFigures figures = poll_crowd(kinds, count, 20s);
    cost_of_each[count] = figures.percent_of_a_core / static_cast<double>(count);
    Report::own_row(
        fmt::format("  {}: % of exchanges within 5% of the formula; the worst is {:.1f}% off",
                    count, figures.worst_percent_off),
        figures.percent_on_time);
    report.end_row(figures.percent_on_time >= 99, "99 or more");
    Report::own_row(fmt::format("    % of a core, in {:.0f} MiB", figures.peak_memory_mib),
                    figures.percent_of_a_core);
    report.end_row(figures.percent_of_a_core < 100, "under 100");
  }
  const double growth = cost_of_each[1000] / cost_of_each[25];
  Report::own_row("  the cost of each of 1,000, to that of each of 25", growth);
  report.end_row(growth <= 1, "1 or less");
}

}  // namespace bench
