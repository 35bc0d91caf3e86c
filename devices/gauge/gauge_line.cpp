#include "devices/gauge/gauge_line.hpp"

#include <algorithm>
#include <utility>

namespace ttyplc::gauge {
namespace {

/// Brings parts to the switch. With no period, it only counts the parts that a person brings.
class Conveyor final : public Mechanics {
 public:
  Conveyor(Bit part_present, Duration period) : part_present_(part_present), period_(period) {}

  void step(Memory& terminals, Duration elapsed) override {
    if (period_ > Duration{}) {
      // A part is on its way for the first half of each period, and at the switch for the second.
      in_period_ = (in_period_ + elapsed) % period_;
      terminals.set(part_present_, in_period_ >= period_ / 2);
    }
    const bool was_there = std::exchange(is_there_, terminals.get(part_present_));
    if (is_there_ && !was_there) ++parts_;
    since_move_ = is_there_ == was_there ? std::min(since_move_ + elapsed, slide_time) : 0s;
  }

  [[nodiscard]] double signal(std::size_t /*index*/) const override {
    return static_cast<double>(parts_);
  }

  [[nodiscard]] std::vector<Detail> details(const Memory& /*terminals*/) const override {
    return {Detail::of("is_there", is_there_), Detail::of("is_fed", period_ > Duration{}),
            Detail::of("slid", in_seconds(since_move_) / in_seconds(slide_time))};
  }

  void set_faults(std::span<const Fault> /*faults*/) override {}

  void serialize(Archive& archive) override {
    archive("in_period", in_period_);
    archive("is_there", is_there_);
    archive("since_move", since_move_);
    archive("parts", parts_);
  }

 private:
  static constexpr Duration slide_time = 1s;  ///< for a measured part to leave the picture

  Bit part_present_;
  Duration period_;
  Duration in_period_{};
  bool is_there_ = false;
  Duration since_move_ = slide_time;
  std::uint64_t parts_ = 0;
};

Result<Machine> build(const Settings& settings, Wiring& wiring, Random /*random*/) {
  using enum Wiring::Role;
  const Duration period = settings.get_or("part_every", Duration{});
  const Bit part_present = wiring.bit(period > Duration{} ? input : memory,
                                      {"X0", "part_present", "a part is under the camera"});
  wiring.bit(output, {"Y20", "good", "the lamp for the answer OK"});
  wiring.bit(output, {"Y21", "reject", "the lamp for the answer NG"});
  wiring.bit(output, {"Y22", "no_answer", "the lamp for no answer in 5 s"});
  wiring.word(memory, TagType::uint16, {"D0", "good_parts", "the number of good parts"});
  wiring.word(memory, TagType::uint16, {"D1", "rejects", "the number of rejected parts"});
  return Machine{std::make_unique<Conveyor>(part_present, period)};
}

}  // namespace

MachineType machine_type() {
  return {.name = "gauge-line",
          .help = "asks a PC to measure each part; its ladder program comes with its scenario",
          .model = "a3sh",
          .parameters = {{"part_every", "", Parameter::Time{100ms, 24h},
                          "how often a conveyor brings a part; by default there is no conveyor"}},
          .signals = {{"parts", "", "the number of parts that have arrived"}},
          .sample_press = "part_present",
          .plots = {"part_present", "good_parts", "rejects"},
          .build = build};
}

}  // namespace ttyplc::gauge
