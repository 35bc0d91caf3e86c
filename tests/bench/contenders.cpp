#include "contenders.hpp"

#include <algorithm>
#include <numeric>

namespace bench {
namespace {

using namespace std::string_literals;

std::string framed(char opener, const std::string& body) {
  const int sum = std::accumulate(body.begin(), body.end(), 0);
  return fmt::format("{}{}{:02X}\r\n", opener, body, sum % 256);
}

std::string sealed(const std::string& text) {
  return fmt::format("{}{:02X}*\r", text,
                     std::accumulate(text.begin(), text.end(), 0, std::bit_xor<>()));
}

}  // namespace

Exchange melsec_read(const std::string& text, const std::string& data) {
  return {framed('\x05', "00FF" + text), framed('\x02', "00FF" + data + '\x03')};
}

Exchange host_link_read(const std::string& text, const std::string& data) {
  return {sealed("@00RD" + text), sealed("@00RD00" + data)};
}

std::vector<std::string> ttyplc_run(const std::string& scenario, const std::string& timing) {
  return {"ttyplc", "run", scenario, "--port", "pty:{link}", "--timing", timing};
}

double worse_of_ours(const Figures& figures) {
  return std::max(figures[melsec], figures[host_link]);
}

std::array<Contender, 4> contenders(const std::string& timing) {
  const Exchange five_bits = melsec_read("BR0X004005", "01101");
  const Exchange five_registers{"\x01\x03\x00\x00\x00\x05\x85\xC9"s,
                                "\x01\x03\x0A"s + std::string(10, '\0') + "\x24\xB6"};
  return {{{"bare pty", {"bench_bare_pty", "{link}", five_bits.reply}, five_bits},
           {"libmodbus", {"bench_modbus_pty", "{link}"}, five_registers},
           {"MELSEC", ttyplc_run("lift", timing), five_bits},
           {"Host Link", ttyplc_run("cutter", timing), host_link_read("01000001", "0303")}}};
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

Rounds::Rounds(int count, const std::function<double(const Contender&)>& measure) {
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

}  // namespace bench
