#pragma once

#include <array>
#include <chrono>
#include <functional>
#include <string>
#include <vector>

#include "report.hpp"
#include "server.hpp"

// The servers that are compared, and what all parts of the benchmark share.
namespace bench {

using namespace std::chrono_literals;

struct Contender {
  std::string name;
  std::vector<std::string> command;
  Exchange exchange;
};

// Their places in contenders() and in Figures.
inline constexpr std::size_t bare = 0;
inline constexpr std::size_t melsec = 2;
inline constexpr std::size_t host_link = 3;

/// Each reply is 15 bytes long.
std::array<Contender, 4> contenders(const std::string& timing = "instant");
std::vector<std::string> ttyplc_run(const std::string& scenario, const std::string& timing);
Exchange melsec_read(const std::string& text, const std::string& data);
Exchange host_link_read(const std::string& text, const std::string& data);

double worse_of_ours(const Figures& figures);
double median(std::vector<double> samples);
double seconds_for(const std::function<void()>& work);
void ask_often(const Server& server, const Exchange& exchange, int times);

/// The contenders take turns, and each round gives ratios of its own, so that drift cancels.
struct Rounds {
  Figures medians{};
  Figures ratios{};

  Rounds(int count, const std::function<double(const Contender&)>& measure);
};

}  // namespace bench
