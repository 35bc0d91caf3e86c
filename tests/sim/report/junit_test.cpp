#include "sim/report/junit.hpp"

#include "support/test.hpp"

namespace ttyplc::report {
namespace {

TEST_CASE("junit: markup is escaped and bytes that XML cannot hold are shown in hex") {
  const std::string xml =
      to_junit({{.scenario = "a.yaml", .errors = {"<&\x01\xFF\u6607\xEF\xBF\xBE\nend"}}});
  CHECK_SAYS(xml, "message=\"&lt;&amp;\\x01\\xFF\u6607\\xEF\\xBF\\xBE end\"");
  CHECK_SAYS(xml, ">&lt;&amp;\\x01\\xFF\u6607\\xEF\\xBF\\xBE\nend\n</error>");
  CHECK_SAYS(xml, R"(tests="1" failures="0" errors="1" skipped="0" time="0.000")");
}

}  // namespace
}  // namespace ttyplc::report
