// The gauge line: a part under the camera, the lamps, and the handshake with the link unit.

#include <algorithm>
#include <array>

#include "base/text.hpp"
#include "gui/kit/canvas.hpp"
#include "gui/kit/controls_file.hpp"
#include "gui/machines/picture.hpp"

namespace ttyplc::gui {
namespace {

using Point = Canvas::Point;
using enum Canvas::Align;

constexpr Point gauge_sheet{500, 430};
constexpr double belt_y = 200;
constexpr double camera_x = 170;

struct Light {
  std::string_view tag;
  std::string_view text;
  ImU32 colour;
};

constexpr std::array<Light, 3> tower_lamps{{{"good", "good", ink::good},
                                            {"reject", "reject", ink::bad},
                                            {"no_answer", "no answer", ink::warning}}};

// The names that the shipped program's comments give.
constexpr std::array<Light, 4> handshake{{{"send_request", "send request", ink::warning},
                                          {"sent", "sent", ink::good},
                                          {"received", "received", ink::good},
                                          {"has_read", "read", ink::warning}}};

class GaugeDrawing {
 public:
  explicit GaugeDrawing(const Session& session) : session_(session) {}

  void draw() const {
    draw_conveyor();
    draw_camera();
    draw_lamps();
    draw_link();
  }

 private:
  [[nodiscard]] double physical(std::string_view name) const {
    return number_in(session_->state.machine, name);
  }
  [[nodiscard]] double tag(std::string_view name) const {
    return number_in(session_->state.tags, name);
  }

  void light(Point at, double radius, bool is_on, ImU32 colour) const {
    is_on ? canvas_.disc(at, radius, colour) : canvas_.ring(at, radius - 1, ink::steel, 2);
  }

  void draw_conveyor() const {
    canvas_.frame({10, belt_y}, {340, belt_y + 24}, ink::steel, 12);
    for (int roller = 0; roller < 7; ++roller)
      canvas_.ring({22 + (51.0 * roller), belt_y + 12}, 8, ink::steel);
    const bool is_there = physical("is_there") != 0;
    if (is_there || physical("slid") < 1) {
      const double x = camera_x + (is_there ? 0 : 150 * physical("slid"));
      canvas_.box({x - 26, belt_y - 22}, {x + 26, belt_y - 1}, ink::accent, 3);
      canvas_.box({x - 12, belt_y - 34}, {x + 12, belt_y - 20}, ink::accent, 3);
    }
    light({camera_x, belt_y + 42}, 6, is_there, ink::good);
    canvas_.text({camera_x + 12, belt_y + 42}, is_there ? "part present" : "no part", ink::faint,
                 left);
  }

  void draw_camera() const {
    if (physical("is_there") != 0) {
      for (const double side : {-1, 1})
        canvas_.dashes({camera_x + (8 * side), 92}, {camera_x + (44 * side), belt_y - 2},
                       ink::faint);
    }
    canvas_.line({camera_x + 70, belt_y}, {camera_x + 70, 44}, ink::steel, 4);
    canvas_.line({camera_x + 72, 44}, {camera_x, 44}, ink::steel, 4);
    canvas_.box({camera_x - 32, 22}, {camera_x + 32, 74}, ink::control, 5);
    canvas_.box({camera_x - 11, 74}, {camera_x + 11, 90}, ink::steel, 2);
    canvas_.text({camera_x, 48}, "camera", ink::text);
  }

  void draw_lamps() const {
    canvas_.box({362, 22}, {498, 172}, ink::well, 6);
    Point at{388, 50};
    for (const auto& [name, text, colour] : tower_lamps) {
      light(at, 14, tag(name) != 0, colour);
      canvas_.text(at + Point{24, 0}, text, tag(name) != 0 ? ink::text : ink::faint, left);
      controls_file::record(fmt::format("gauge/{}", name), tag(name) != 0 ? "on" : "off");
      at.y += 47;
    }
    canvas_.text({370, 194}, fmt::format("{} good", tag("good_parts")), ink::text, left);
    canvas_.text({370, 216}, fmt::format("{} rejected", tag("rejects")), ink::text, left);
  }

  void draw_link() const {
    constexpr double top = 290;
    constexpr double bottom = 420;
    canvas_.box({10, top}, {240, bottom}, ink::well, 6);
    canvas_.text({22, top + 16}, "PLC and link unit", ink::text, left);
    Point at{30, top + 42};
    for (const auto& [name, text, colour] : handshake) {
      const DeviceInfo::Point* point = find_named(session_->device.points, name);
      if (point == nullptr) continue;
      light(at, 5, tag(name) != 0, colour);
      canvas_.text(at + Point{14, 0}, fmt::format("{}  {}", point->at, text), ink::faint, left);
      at.y += 23;
    }
    canvas_.box({390, top + 20}, {490, bottom - 20}, ink::well, 6);
    canvas_.text({440, top + 54}, "the PC:", ink::text);
    canvas_.text({440, top + 76}, "your host", ink::faint);
    const bool asks = tag("send_request") != 0;
    canvas_.line({240, top + 48}, {390, top + 48}, asks ? ink::accent : ink::steel, 2);
    canvas_.text({315, top + 36}, "MEAS →", ink::faint);
    canvas_.line({240, top + 84}, {390, top + 84}, ink::steel, 2);
    canvas_.text({315, top + 97}, tag("awaiting") != 0 ? "← waiting" : "← OK or NG",
                 tag("awaiting") != 0 ? ink::warning : ink::faint);
  }

  const Session& session_;
  Canvas canvas_{gauge_sheet};
};

class GaugePicture final : public Picture {
 public:
  void draw(Session& session) override {
    ImGui::BeginChild("picture", {0, -px(40)});
    GaugeDrawing(session).draw();
    ImGui::EndChild();

    const bool is_fed = number_in(session->state.machine, "is_fed") != 0;
    const bool is_there = number_in(session->state.machine, "is_there") != 0;
    const float width = share_of_row(3);
    ImGui::BeginDisabled(!session.can_operate());
    if (button("press/part",
               {.text = is_there ? "Take the part away" : "Bring a part",
                .tip = is_fed ? "The conveyor does this" : "Moves the switch part_present",
                .colour = ink::primary,
                .width = width,
                .height = px(32),
                .is_enabled = !is_fed}))
      session.act({"set", {session.qualified("part_present"), is_there ? "off" : "on"}});
    for (const std::string answer : {"OK", "NG"}) {
      ImGui::SameLine();
      if (button("press/" + answer, {.text = "Answer " + answer,
                                     .tip = "Sends this as the PC would, for when there is no host",
                                     .width = width,
                                     .height = px(32)}))
        session.act(Step("send", answer + "<CR><LF>").add("to", session->device.name));
    }
    ImGui::EndDisabled();
  }
};

}  // namespace

std::unique_ptr<Picture> make_gauge_picture() { return std::make_unique<GaugePicture>(); }

}  // namespace ttyplc::gui
