#include "sim/report/drill_report.hpp"

#include <array>

#include "base/text.hpp"
#include "base/utf8.hpp"

namespace ttyplc::report {
namespace {

constexpr std::string_view page_head = R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<style>
body { font: 16px/1.5 system-ui, sans-serif; color: #1c2430; max-width: 50rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: anywhere }
h1 { margin-bottom: 0 }
h2 { font-size: 1.1rem; margin: 1.8rem 0 .4rem; border-bottom: 1px solid #ccd3dc }
p { white-space: pre-line }
.faint { color: #5b6676 }
.verdict { padding: .8rem 1.2rem; border-left: .5rem solid #b3261e; background: #fcebea }
.verdict.passed { border-color: #1b7a43; background: #e7f6ec }
.verdict b { font-size: 1.5rem }
.times { display: flex; gap: 1rem; flex-wrap: wrap }
.times div { flex: 1; padding: .6rem 1rem; background: #f0f3f7; white-space: nowrap }
.times b { display: block; font-size: 1.4rem }
table { border-collapse: collapse; width: 100% }
td, th { padding: .2rem .6rem; text-align: left; vertical-align: top; border-bottom: 1px solid #e6eaef }
td:not(:last-child) { white-space: nowrap; width: 1%; font-variant-numeric: tabular-nums }
tr.drill { font-weight: 600 }
tr.fault, tr.alarm { color: #b3261e }
tr.news { color: #5b6676 }
</style>
)";

std::string html_text(std::string_view text) {
  std::string html;
  for (const char c : as_utf8(text)) {
    if (std::string_view("&<>\"'").find(c) != std::string_view::npos) {
      html += fmt::format("&#{};", static_cast<int>(c));
    } else {
      html += c == '\n' || c == '\t' || static_cast<unsigned char>(c) >= ' ' ? c : ' ';
    }
  }
  return html;
}

std::string section(std::string_view heading, std::string_view html) {
  return html.empty() ? "" : fmt::format("<h2>{}</h2>\n{}\n", heading, html);
}

std::string paragraph(std::string_view text) {
  return text.empty() ? "" : fmt::format("<p>{}</p>", html_text(text));
}

std::string seconds_or_never(std::optional<Duration> span) {
  return span ? fmt::format("{:.1f} s", in_seconds(*span)) : "never";
}

std::string times(const DrillRecord& record) {
  const std::array<std::pair<std::string_view, Instant>, 3> moments{
      {{"notice", record.noticed}, {"diagnose", record.diagnosed}, {"recover", record.recovered}}};
  std::string html;
  for (const auto& [what, time] : moments)
    html += fmt::format("<div>To {}<b>{}</b></div>", what, seconds_or_never(record.time_to(time)));
  return fmt::format("<div class=\"times\">{}</div>", html);
}

std::string deductions(const DrillRecord& record, const Drill& drill) {
  std::string rows;
  for (const auto& [why, points] : record.deductions(drill))
    rows += fmt::format("<tr><td>&minus;{}</td><td>{}</td></tr>\n", points, html_text(why));
  if (record.recovered == never) rows += "<tr><td>all</td><td>The goal was not reached</td></tr>\n";
  return rows.empty() ? "<p>None.</p>" : fmt::format("<table>\n{}</table>", rows);
}

std::string timeline(const DrillRecord& record) {
  std::string rows;
  for (const auto& [time, topic, text] : record.timeline) {
    rows += fmt::format("<tr class=\"{}\"><td>{}</td><td>{}</td><td>{}</td></tr>\n",
                        to_string(topic), seconds_or_never(time - record.begun),
                        topic == Topic::news ? "machine" : to_string(topic), html_text(text));
  }
  return fmt::format(
      "<table>\n<tr><th>Time</th><th>Kind</th><th>What happened</th></tr>\n{}</table>", rows);
}

}  // namespace

std::string drill_summary(const Simulation& simulation) {
  const DrillRunner* drill_runner = simulation.drill_runner();
  if (drill_runner == nullptr) return "";
  const DrillRecord& record = drill_runner->record();
  if (!record.ending) return record.is_running() ? "not finished" : "not begun";
  return fmt::format("{}, {} points; to notice {}, to diagnose {}, to recover {}",
                     to_string(*record.ending), record.score(drill_runner->drill()),
                     seconds_or_never(record.time_to(record.noticed)),
                     seconds_or_never(record.time_to(record.diagnosed)),
                     seconds_or_never(record.time_to(record.recovered)));
}

Result<std::string> drill_report(const Simulation& simulation, std::string_view trainee,
                                 std::string_view date) {
  const DrillRunner* drill_runner = simulation.drill_runner();
  if (drill_runner == nullptr) return failure("this scenario has no drill");
  const DrillRecord& record = drill_runner->record();
  if (!record.ending) return failure("the drill is not over, so there is no report yet");

  const Drill& drill = drill_runner->drill();
  const Drill::FaultOption& option = drill.faults[record.fault_index];
  const std::string& given_title = simulation.scenario().title;
  const std::string title = html_text(given_title.empty() ? "A drill" : given_title);
  const bool has_passed = record.ending == Drill::Ending::passed;

  std::string page =
      fmt::format("{}<title>{}</title>\n</head>\n<body>\n<h1>{}</h1>\n", page_head, title, title);
  page += fmt::format(
      "<p class=\"faint\">{}Saved {}. Seed {}. It took {} of the {:.0f} s allowed.</p>\n",
      trim(trainee).empty() ? "" : fmt::format("Trainee: {}. ", html_text(trim(trainee))),
      html_text(date), simulation.seed(), seconds_or_never(record.ended - record.begun),
      in_seconds(drill.time_limit));
  page += fmt::format("<p class=\"verdict{}\"><b>{}: {} of 100 points</b>\n{}</p>\n",
                      has_passed ? " passed" : "", has_passed ? "Passed" : "Failed",
                      record.score(drill), html_text(record.verdict));
  page += section("Times, from the moment of the fault", times(record));
  page += section("Points lost", deductions(record, drill));
  page += section("The fault", record.injected == never
                                   ? paragraph("It had not started yet.")
                                   : paragraph(drill.diagnoses[option.diagnosis].label) +
                                         paragraph(option.debrief));
  page += section("Debrief", paragraph(drill.debrief));
  page += section("Timeline", timeline(record));
  page += section("The briefing", paragraph(drill.briefing));
  return page +
         "<p class=\"faint\">Made by ttyplc, on a simulated machine.</p>\n</body>\n</html>\n";
}

}  // namespace ttyplc::report
