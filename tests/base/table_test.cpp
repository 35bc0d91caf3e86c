#include "base/table.hpp"

#include <array>

#include "base/text.hpp"
#include "support/test.hpp"

namespace ttyplc {
namespace {

constexpr std::array tag_columns{Column{"name|tag"}, Column{"address", true},
                                 Column{"comment|description"}};

Table table_of(std::string_view text) {
  const auto table = Table::read(text, tag_columns, [](const Row& row) {
    return row[1].starts_with('D') && is_decimal(row[1].substr(1));
  });
  REQUIRE(table);
  return table.value_or(Table());
}

std::string cells_of(std::string_view text) {
  const Table table = table_of(text);
  std::string all;
  for (const Row& row : table.rows)
    all += fmt::format("{}/{}/{};", table.cell(row, 0), table.cell(row, 1), table.cell(row, 2));
  return all;
}

TEST_CASE("table: each way to save a table gives the same cells") {
  for (const char* text : {
           "name,address,comment\noil,D0,\"hot, thin\"\nfan,D1\n",
           "Line 3, tags; draft\n\n;;\nCOMMENT;Checked;Address:;Tag\nhot, "
           "thin;yes;D0;oil\n;;;\n;;D1;fan",
           "sep=~\nName~Address~Comment\noil~D0~hot, thin\nname~address~comment\nfan~D1~\n",
           "\t\t\n\tName\tＡｄｄｒｅｓｓ (hex)\tDescription\n\t oil \tD0\thot, thin\n\tfan\tD1\n",
           "Name, Description, Address, Comment\noil, x, D0, \"hot, thin\"\nfan, y, D1,\n",
           "| Name | Address | Comment |\n|---|---|---|\n| oil | D0 | hot, thin |\n| fan | D1 | "
           "|\n",
           "Tags\nName   Address   Comment\n----   -------\noil    D0        hot, thin\nfan     "
           "D1\n",
           "Tags, line 3\noil;D0;hot, thin\n\nfan;D1\n",
           ",Tags,,\n,oil,D0,\"hot, thin\"\n,fan,D1,\n",
       }) {
    INFO(text);
    CHECK(cells_of(text) == "oil/D0/hot, thin;fan/D1/;");
    CHECK(table_of(text).warnings.empty());
  }
}

TEST_CASE("table: a row has the line where it starts") {
  const Table table = table_of("Title\n\nName,Address\n\"a\n\"\"b\"\"\",D0\n\nc,D1\n");
  REQUIRE(table.rows.size() == 2);
  CHECK(table.rows[0][0] == "a\n\"b\"");
  CHECK(table.rows[0].line == 4);
  CHECK(table.rows[1].line == 7);
  CHECK_FALSE(table.place(2));
}

TEST_CASE("table: a stray quote swallows no row") {
  CHECK(cells_of("a,D0,\"open\nb,D1,\"shut\"\nc,D2,\"A\" side\n") ==
        "a/D0/\"open;b/D1/shut;c/D2/\"A\" side;");
}

TEST_CASE("table: what is not read is reported with its line") {
  const Table table = table_of("a,D0\nName,Address,Comment\nb,D1,hot, thin\n");
  REQUIRE(table.warnings.size() == 2);
  CHECK(table.warnings[0].line == 3);
  CHECK_SAYS(table.warnings[0].why, "\"thin\" is under no heading");
  CHECK(table.warnings[1].line == 1);
  CHECK_SAYS(table_of("Address,Name,address\n").errors.at(0).why, "columns 1 and 3");
  CHECK_FALSE(Table::read("Name,Comment\na,b\n", tag_columns));
}

}  // namespace
}  // namespace ttyplc
