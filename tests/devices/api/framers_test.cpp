#include <algorithm>

#include "base/notation.hpp"
#include "base/text.hpp"
#include "devices/catalogue/catalogue.hpp"
#include "support/frames.hpp"
#include "support/test.hpp"

namespace ttyplc::testing {
namespace {

/// A framer with no PLC behind it.
class Sniffer final : private Framer::Listener {
 public:
  Sniffer(std::string_view model_name, Direction direction,
          const std::map<std::string, std::string>& keys = {}) {
    const Model& model = *find_named(catalogue::models(), model_name);
    Settings settings(model.parameters);
    for (const auto& [key, value] : keys)
      REQUIRE(settings.set(*find_named(model.parameters, key), value));
    framer_ = model.protocol().make_framer(settings, direction);
  }

  /// Sends the pieces as one stream, and checks that they come out as these messages again.
  void check_cuts(const std::vector<std::string>& messages) {
    for (const char byte : "??" + join(messages, "")) framer_->push({byte}, *this);
    CHECK(messages_ == messages);
    CHECK(strays_ == "??");
  }

 private:
  void on_frame(Frame frame) override {
    if (frame.kind == Frame::Kind::stray) {
      strays_ += frame.bytes;
    } else {
      messages_.push_back(std::move(frame.bytes));
    }
  }

  std::unique_ptr<Framer> framer_;
  std::vector<std::string> messages_;
  std::string strays_;
};

TEST_CASE("framers: computer link is cut in both directions, in every format") {
  for (const Framing& framing : Framing::all()) {
    INFO(framing.keys());
    const std::map<std::string, std::string> keys{{"format", std::to_string(framing.format)},
                                                  {"sum_check", framing.sum_check ? "on" : "off"}};
    Sniffer("a3sh", Direction::to_plc, keys)
        .check_cuts({framing.request("WR0D000002"), framing.ack(),
                     framing.request("WW0D00000200010002"), framing.request("PC0")});
    Sniffer("a3sh", Direction::to_host, keys)
        .check_cuts(
            {framing.data("00010002"), framing.ack(), framing.nak("06"), framing.data("A3")});
  }
}

TEST_CASE("framers: Host Link is cut in both directions, with the frames of a long exchange") {
  Sniffer("cpm2ah", Direction::to_plc)
      .check_cuts({sealed("@00WD00001111", false), sealed("2222"), sealed("@00RD00000040"), "\r"});
  Sniffer("cpm2ah", Direction::to_host)
      .check_cuts({sealed("@00RD001111", false), sealed("22@2"), "\r", sealed("@00WD00")});
}

}  // namespace
}  // namespace ttyplc::testing
