#include "sim/report/junit.hpp"

#include <algorithm>
#include <pugixml.hpp>
#include <sstream>

#include "base/text.hpp"
#include "base/utf8.hpp"
#include "sim/report/review_report.hpp"

namespace ttyplc::report {
namespace {

bool is_xml_character(char32_t code) {
  return code == U'\n' || (code >= U' ' && code != 0xFFFE && code != 0xFFFF);
}

/// Shows control characters, and other bytes that XML cannot hold, as \xNN.
std::string xml_text(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const Utf8Character character = take_character(text);
    if (is_xml_character(character.code.value_or(0))) {
      result += character.bytes;
      continue;
    }
    for (const char byte : character.bytes)
      result += "\\x" + hex(static_cast<unsigned char>(byte), 2);
  }
  return result;
}

void set_attribute(pugi::xml_node node, const char* name, std::string_view value) {
  std::string one_line = xml_text(value);
  std::ranges::replace(one_line, '\n', ' ');
  node.append_attribute(name).set_value(one_line.c_str());
}

void set_time(pugi::xml_node node, Duration time) {
  set_attribute(node, "time", fmt::format("{:.3f}", in_seconds(time)));
}

void set_totals(pugi::xml_node node, const std::vector<Verdict>& verdicts) {
  int failures = 0;
  int errors = 0;
  Duration time{};
  for (const Verdict& verdict : verdicts) {
    if (verdict.has_failure()) ++failures;
    if (!verdict.has_failure() && verdict.has_error()) ++errors;
    time += verdict.wall_time;
  }
  node.append_attribute("tests").set_value(verdicts.size());
  node.append_attribute("failures").set_value(failures);
  node.append_attribute("errors").set_value(errors);
  set_time(node, time);
}

void add_problem(pugi::xml_node test, const char* kind, std::string_view message,
                 const Verdict& verdict) {
  const pugi::xml_node problem = test.append_child(kind);
  set_attribute(problem, "message", message);
  std::string text = verdict.describe_failures() + join(verdict.file_errors, "\n");
  for (const Finding& finding : verdict.findings)
    text += finding.fails_run ? finding.describe() : "";
  problem.text().set(xml_text(text).c_str());
}

void add_test_case(pugi::xml_node suite, const Verdict& verdict) {
  pugi::xml_node test = suite.append_child("testcase");
  set_attribute(test, "classname", verdict.scenario);
  set_attribute(test, "name", verdict.title.empty() ? verdict.scenario : verdict.title);
  set_time(test, verdict.wall_time);
  const auto fatal = std::ranges::find_if(verdict.findings, &Finding::fails_run);
  if (!verdict.failures.empty()) {
    add_problem(test, "failure", verdict.failures.front().headline(verdict.scenario), verdict);
  } else if (fatal != verdict.findings.end()) {
    add_problem(test, "failure", fatal->headline(), verdict);
  } else if (verdict.has_error()) {
    add_problem(test, "error",
                (verdict.errors.empty() ? verdict.file_errors : verdict.errors).front(), verdict);
  } else if (verdict.is_skipped()) {
    set_attribute(test.append_child("skipped"), "message", verdict.skip_reason);
  }

  std::string output = verdict.describe_fired_faults() + verdict.describe_doubts();
  for (const std::string& warning : verdict.warnings)
    output += fmt::format("  warning: {}\n", warning);
  output += describe_findings(verdict.findings);
  if (!output.empty()) test.append_child("system-out").text().set(xml_text(output).c_str());
}

}  // namespace

std::string to_junit(const std::vector<Verdict>& verdicts) {
  pugi::xml_document document;
  const pugi::xml_node declaration = document.append_child(pugi::node_declaration);
  set_attribute(declaration, "version", "1.0");
  set_attribute(declaration, "encoding", "UTF-8");

  pugi::xml_node suites = document.append_child("testsuites");
  set_totals(suites, verdicts);
  pugi::xml_node suite = suites.append_child("testsuite");
  set_attribute(suite, "name", "ttyplc");
  set_totals(suite, verdicts);
  // The schema of Jenkins' xUnit plugin allows this only here.
  suite.insert_attribute_after("skipped", suite.attribute("errors"))
      .set_value(std::ranges::count_if(verdicts, &Verdict::is_skipped));
  for (const Verdict& verdict : verdicts) add_test_case(suite, verdict);

  std::ostringstream xml;
  document.save(xml, "  ");
  return xml.str();
}

}  // namespace ttyplc::report
