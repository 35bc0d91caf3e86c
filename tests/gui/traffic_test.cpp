#include "gui/client/traffic.hpp"

#include "support/test.hpp"

namespace ttyplc::gui {
namespace {

using Kind = Traffic::Filter::Kind;

/// Every tenth is refused.
void add_frames(Traffic& traffic, std::uint64_t count) {
  JournalPage page{.last = traffic.last_number() + count};
  for (std::uint64_t n = traffic.last_number() + 1; n <= page.last; ++n)
    page.entries.push_back({.number = n,
                            .kind = n % 10 == 0 ? "refused" : "served",
                            .meaning = fmt::format("read D{}.", n),
                            .is_frame = true});
  traffic.add(std::move(page));
}

TEST_CASE("traffic: a filter goes through a long list in parts, and then sees only what is new") {
  Traffic traffic;
  add_frames(traffic, 100'000);
  traffic.set_filter({Kind::problems});
  CHECK(traffic.apply_filter(60'000));
  CHECK(traffic.rows() == 6000);
  CHECK_FALSE(traffic.apply_filter(60'000));
  add_frames(traffic, 10);
  CHECK_FALSE(traffic.apply_filter(10));
  CHECK(traffic.rows() == 10'001);

  traffic.set_filter({Kind::everything, "d777.  READ"});
  traffic.apply_filter(SIZE_MAX);
  REQUIRE(traffic.rows() == 1);
  CHECK(traffic.row(0).number == 777);
}

TEST_CASE("traffic: a pause loses nothing, and the oldest make room") {
  Traffic traffic;
  add_frames(traffic, 5);
  traffic.set_paused(true);
  add_frames(traffic, 5);
  traffic.apply_filter(SIZE_MAX);
  CHECK(traffic.rows() == 5);
  traffic.set_paused(false);
  add_frames(traffic, Traffic::max_entries - 3);
  traffic.apply_filter(SIZE_MAX);
  CHECK(traffic.rows() == Traffic::max_entries);
  CHECK(traffic.row(0).number == 8);
}

TEST_CASE("traffic: a gap is shown, and no exported cell is a formula") {
  Traffic traffic;
  traffic.add({.last = 9,
               .missed = 8,
               .entries = {{.number = 9,
                            .time = 1.5,
                            .latency = 0.0025,
                            .device = "=a",
                            .kind = "served",
                            .request = "@00MS",
                            .meaning = "say \"x\", -1",
                            .result = "+1"}}});
  traffic.apply_filter(SIZE_MAX);
  CHECK_SAYS(traffic.row(0).meaning, "8 entries are missing");
  CHECK_SAYS(traffic.to_csv(),
             R"(1.500000,2.500,"'=a","served","'@00MS","say ""x"", -1","","'+1")");
}

}  // namespace
}  // namespace ttyplc::gui
