// Measures ttyplc beside two yardsticks, through real ptys and with one host for them all.
// docs/performance.md has the method.

#include <sched.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <functional>
#include <map>
#include <numeric>
#include <thread>

#include <fmt/format.h>

#include "crowd.hpp"
#include "growth.hpp"
#include "inspector.hpp"
#include "long_programs.hpp"
#include "report.hpp"

namespace bench {
namespace {

using namespace std::chrono_literals;
using namespace std::string_literals;

std::string framed(char opener, const std::string& body) {
  const int sum = std::accumulate(body.begin(), body.end(), 0);
  return fmt::format("{}{}{:02X}\r\n", opener, body, sum % 256);
}

Exchange melsec_read(const std::string& text, const std::string& data) {
  return {framed('\x05', "00FF" + text), framed('\x02', "00FF" + data + '\x03')};
}

std::string sealed(const std::string& text) {
  return fmt::format("{}{:02X}*\r", text,
                     std::accumulate(text.begin(), text.end(), 0, std::bit_xor<>()));
}

Exchange host_link_read(const std::string& text, const std::string& data) {
  return {sealed("@00RD" + text), sealed("@00RD00" + data)};
}

struct Contender {
  std::string name;
  std::vector<std::string> command;
  Exchange exchange;
};

std::vector<std::string> ttyplc(const std::string& scenario, const std::string& timing) {
  return {"ttyplc", "run", scenario, "--port", "pty:{link}", "--timing", timing};
}

constexpr std::size_t bare = 0;
constexpr std::size_t melsec = 2;
constexpr std::size_t host_link = 3;

double worse_of_ours(const Figures& figures) {
  return std::max(figures[melsec], figures[host_link]);
}

/// Each reply is 15 bytes long.
std::array<Contender, 4> contenders(const std::string& timing = "instant") {
  const Exchange five_bits = melsec_read("BR0X004005", "01101");
  const Exchange five_registers{"\x01\x03\x00\x00\x00\x05\x85\xC9"s,
                                "\x01\x03\x0A"s + std::string(10, '\0') + "\x24\xB6"};
  return {{{"bare pty", {"bench_bare_pty", "{link}", five_bits.reply}, five_bits},
           {"libmodbus", {"bench_modbus_pty", "{link}"}, five_registers},
           {"MELSEC", ttyplc("lift", timing), five_bits},
           {"Host Link", ttyplc("cutter", timing), host_link_read("01000001", "0303")}}};
}

double median(std::vector<double> samples) {
  std::ranges::sort(samples);
  return samples.at(samples.size() / 2);
}

double seconds_for(const std::function<void()>& work) {
  const auto start = Clock::now();
  work();
  return Seconds(Clock::now() - start).count();
}

void ask_often(const Server& server, const Exchange& exchange, int times) {
  for (int i = 0; i < times; ++i) server.ask(exchange);
}

/// They take turns, and each round gives ratios of its own, so that drift cancels.
struct Rounds {
  Figures medians{};
  Figures ratios{};

  Rounds(int count, const std::function<double(const Contender&)>& measure) {
    const auto all = contenders();
    std::array<std::vector<double>, 4> samples;
    std::array<std::vector<double>, 4> to_bare;
    for (int round = 0; round < count; ++round) {
      for (std::size_t i = 0; i < all.size(); ++i) {
        samples.at(i).push_back(measure(all.at(i)));
        to_bare.at(i).push_back(samples.at(i).back() / samples[bare].back());
      }
    }
    for (std::size_t i = 0; i < all.size(); ++i) {
      medians.at(i) = median(samples.at(i));
      ratios.at(i) = median(to_bare.at(i));
    }
  }
};

/// Keeps this process, and those that it starts, on one core.
class OneCore {
 public:
  OneCore() {
    sched_getaffinity(0, sizeof usual_, &usual_);
    cpu_set_t one{};
    CPU_SET(static_cast<std::size_t>(sched_getcpu()), &one);
    if (sched_setaffinity(0, sizeof one, &one) != 0)
      throw std::runtime_error("cannot keep the host on one core");
  }
  OneCore(const OneCore&) = delete;
  OneCore& operator=(const OneCore&) = delete;
  ~OneCore() { sched_setaffinity(0, sizeof usual_, &usual_); }

 private:
  cpu_set_t usual_{};
};

/// Keeps the other cores busy, so that the kernel does the pty's work on this one.
class BusyCores {
 public:
  BusyCores() {
    for (unsigned core = 0; core < std::thread::hardware_concurrency(); ++core) {
      if (core != static_cast<unsigned>(sched_getcpu())) threads_.emplace_back(spin, core);
    }
  }

 private:
  static void spin(const std::stop_token& stop, unsigned core) {
    cpu_set_t one{};
    CPU_SET(core, &one);
    if (sched_setaffinity(0, sizeof one, &one) != 0) return;
    while (!stop.stop_requested()) {
    }
  }

  std::vector<std::jthread> threads_;
};

void round_trips(Report& report, std::string_view title, double target) {
  constexpr int trips = 3000;
  std::map<std::string, std::vector<double>> cpu_us;
  const Rounds rounds(51, [&](const Contender& contender) {
    Server server(contender.command);
    server.connect();
    ask_often(server, contender.exchange, 200);
    const Seconds cpu_before = server.process().cpu_time();
    const double rate = trips / seconds_for([&] { ask_often(server, contender.exchange, trips); });
    cpu_us[contender.name].push_back(1e6 * (server.process().cpu_time() - cpu_before).count() /
                                     trips);
    return rate;
  });
  Report::row(title, rounds.medians, 0);
  Report::end_row();
  Report::row("  as a share of the bare pty's", rounds.ratios, 2);
  report.end_row(std::min(rounds.ratios[melsec], rounds.ratios[host_link]) >= target,
                 fmt::format("{} or more", target));
  Figures cpu{};
  std::ranges::transform(contenders(), cpu.begin(),
                         [&](const Contender& each) { return median(cpu_us[each.name]); });
  Report::row("  the server's CPU time for each, us", cpu, 1);
  Report::end_row();
}

void round_trips(Report& report) {
  round_trips(report, "Instant round trips a second", 0.8);
  // Here polling cannot hide what a request costs.
  const OneCore one_core;
  round_trips(report, "The same, with host and server on one core", 0.85);
  const BusyCores busy_cores;
  round_trips(report, "The same, while the other cores are busy", 0.85);
}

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
    Server server(ttyplc(each.link.scenario, "real"));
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

/// The scenario's own rules check that the lift worked for all of that time.
void shift(Report& report) {
  constexpr double shift_s = 8 * 3600;
  std::vector<double> speeds(5);
  for (double& speed : speeds)
    speed = shift_s / seconds_for([] { Process({"ttyplc", "test", TTYPLC_SHIFT}).wait(); });
  Report::own_row("Eight hours of a working lift, times real time", median(speeds));
  report.end_row(median(speeds) >= 5000, "5,000 or more");
}

void programs(Report& report) {
  for (const LongProgram& program : long_programs()) {
    std::vector<double> speeds(5);
    for (double& speed : speeds)
      speed = LongProgram::seconds / seconds_for([&] { test_scenario(program.yaml); });
    Report::own_row(fmt::format("1,000 instructions on the {}, times real time", program.model),
                    median(speeds));
    report.end_row(median(speeds) >= 300, "300 or more");
  }
}

void growth(Report& report) {
  fmt::print("The time for a scenario of ten times the size, as a multiple\n");
  for (const GrowingScenario& scenario : growing_scenarios()) {
    const std::string small = scenario.yaml(scenario.size);
    const std::string large = scenario.yaml(10 * scenario.size);
    std::vector<double> ratios(5);
    for (double& ratio : ratios)
      ratio =
          seconds_for([&] { test_scenario(large); }) / seconds_for([&] { test_scenario(small); });
    Report::own_row(fmt::format("  {} {}", 10 * scenario.size, scenario.name), median(ratios));
    report.end_row(median(ratios) < 20, "under 20");
  }
}

std::vector<std::string> inspected_lift(const std::string& timing) {
  std::vector<std::string> command = ttyplc("lift", timing);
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

}  // namespace
}  // namespace bench

/// With no arguments it measures everything; otherwise the parts that are named.
int main(int argc, char** argv) try {
  using Part = std::pair<std::string_view, void (*)(bench::Report&)>;
  const std::array<Part, 10> parts{{{"trips", bench::round_trips},
                                    {"start", bench::start_up},
                                    {"memory", bench::memory},
                                    {"idle", bench::idle_cpu},
                                    {"timing", bench::real_timing},
                                    {"scale", bench::scale},
                                    {"shift", bench::shift},
                                    {"programs", bench::programs},
                                    {"growth", bench::growth},
                                    {"inspector", bench::inspector}}};
  const std::vector<std::string_view> named(argv + 1, argv + argc);
  for (const std::string_view name : named) {
    if (std::ranges::count(parts, name, &Part::first) == 0) {
      throw std::invalid_argument(
          "the parts are trips, start, memory, idle, timing, scale, shift, programs, growth and "
          "inspector");
    }
  }
  fmt::print("{:44}", "");
  for (const auto& each : bench::contenders()) fmt::print("{:>11}", each.name);
  bench::Report::end_row();
  bench::Report report;
  for (const auto& [name, measure] : parts) {
    if (named.empty() || std::ranges::count(named, name) > 0) measure(report);
  }
  return report.all_met() ? 0 : 1;
} catch (const std::exception& error) {
  static_cast<void>(std::fprintf(stderr, "bench: %s\n", error.what()));
  return 2;
}
