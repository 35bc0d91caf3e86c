#include "sim/runtime/run.hpp"

#include "sim/runtime/test_run.hpp"
#include "support/play.hpp"
#include "support/test.hpp"

namespace ttyplc::runtime {
namespace {

Scenario one_plc(const std::string& script = "") {
  return parse_scenario(testing::bare_a3sh + script).value();
}

report::Verdict run_silently(const std::string& shell_script, const io::Signals& signals) {
  RunObserver silent;
  return Run({.name = "plc.yaml",
              .scenario = one_plc(),
              .command = {"sh", "-c", shell_script},
              .uses_shim = false},
             signals, silent)
      .run_to_end();
}

TEST_CASE("run: one process can make several runs with no console") {
  const io::Signals signals(true);
  const report::Verdict failed = run_silently("exit 3", signals);
  const report::Verdict passed =
      run_silently(R"(test -c {port} && test "$TTYPLC_PORT_PLC" = {port})", signals);
  io::Signals::restore_defaults();

  CHECK(failed.command_status == 3);
  CHECK_SAYS(failed.describe_failures(), "sh ended with status 3");
  CHECK(passed.command_status == 0);
  CHECK(passed.has_passed());
}

TEST_CASE("test run: it ends with its last step unless the caller stops it") {
  report::JournalFile no_journal(std::nullopt, report::JournalFile::SlowReader::wait);
  const TestSpec spec{.name = "plc.yaml", .scenario = one_plc("steps: [{sleep: 90s}]")};

  const report::Verdict whole = run_test(spec, no_journal, [](const Simulation&) { return true; });
  CHECK(whole.has_passed());
  CHECK(whole.steps_done == 1);
  CHECK(whole.end_time == Instant{90s});

  const report::Verdict cut = run_test(spec, no_journal, [](const Simulation&) { return false; });
  CHECK_SAYS(cut.describe_failures(), "the test was interrupted");
  CHECK(cut.steps_done == 0);
}

}  // namespace
}  // namespace ttyplc::runtime
