#include "base/notation.hpp"
#include "base/text.hpp"
#include "devices/catalogue/catalogue.hpp"
#include "support/test.hpp"

namespace ttyplc::testing {
namespace {

struct Protocol {
  explicit Protocol(std::string_view name, std::string_view format = "")
      : model(*find_named(catalogue::models(), name)), settings(model.parameters) {
    if (!format.empty()) REQUIRE(settings.set(*find_named(model.parameters, "format"), format));
  }

  [[nodiscard]] std::string bytes(std::string_view frame) const {
    return model.protocol().bytes_of(frame).value();
  }

  /// "name=bytes(meaning) …", for the request and then the reply.
  [[nodiscard]] std::string cut(std::string_view request, std::string_view reply) const {
    const Dissection both = model.protocol().dissect(settings, bytes(request), bytes(reply));
    std::string text;
    for (const auto* fields : {&both.request, &both.reply}) {
      for (const auto& [name, held, meaning] : *fields)
        text +=
            fmt::format("{}={}{} ", name, spell(held), meaning.empty() ? "" : '(' + meaning + ')');
      text += '/';
    }
    return text;
  }

  const Model& model;
  Settings settings;
};

TEST_CASE("fields: the paper's exchange") {
  CHECK(Protocol("a3sh").cut("<ENQ>00FFBRAX00400542<CR><LF>", "<STX>00FF01101<ETX>E2<CR><LF>") ==
        "start=<ENQ> station=00(0) PC number=FF(the unit's own CPU) command=BR(read bits) "
        "wait=A(100 ms) device=X0040(X40) count=05(5) sum=42(right) end=<CR><LF> /"
        "start=<STX> station=00(0) PC number=FF(the unit's own CPU) X40=0(0) X41=1(1) X42=1(1) "
        "X43=0(0) X44=1(1) end of text=<ETX> sum=E2(right) end=<CR><LF> /");
}

TEST_CASE("fields: MELSEC values, refusals and the other formats") {
  const std::string wrong =
      Protocol("a3sh").cut("<ENQ>00FFBRAX00400541<CR><LF>", "<NAK>00FF02<CR><LF>");
  CHECK_SAYS(wrong, "sum=41(WRONG: it should be 42)");
  CHECK_SAYS(wrong, "error code=02(sum check");
  CHECK_SAYS(Protocol("a3sh", "1").cut("<ENQ>00FFWW0D0101020003FF06<SUM>", "<ACK>00FF"),
             "D101=0003(3) D102=FF06(65286, or -250 with a sign) sum=");
  CHECK_SAYS(
      Protocol("a3sh", "2").cut("<ENQ>1F00FFWR0M001602<SUM>", "<STX>1F00FF00010002<ETX><SUM>"),
      "block=1F(31) station=00(0) PC number=FF(the unit's own CPU) M16=0001(1) M32=0002(2)");
  CHECK_SAYS(Protocol("a3sh", "3").cut("<STX>00FFBT001M00051<ETX><SUM>", "<STX>00FFGG<ETX>"),
             "verdict=GG(good) end of text=<ETX> /");
}

TEST_CASE("fields: Host Link") {
  const std::string text =
      Protocol("cpm2ah").cut("@00RD01050002<FCS>*<CR>", "@00RD00280000FF<FCS>*<CR>");
  CHECK_SAYS(text, "start=@ node=00(0) header=RD(read DM) address=0105(DM0105) count=0002(2) FCS=");
  CHECK_SAYS(text,
             "end code=00(normal) DM0105=2800(2800 in BCD, or 10240 in binary) DM0106=00FF(255)");
  CHECK_SAYS(Protocol("cpm2ah").cut("@00MS00*<CR>", ""),
             "FCS=00(WRONG: it should be 5E) terminator=*<CR>");
}

TEST_CASE("fields: they add up to the frame, however it is damaged") {
  Random random(1, "damage");
  for (const auto& [model, format, frame] :
       {std::array{"a3sh", "4", "<ENQ>00FFWT002D01000001M00160002<SUM><CR><LF>"},
        {"a3sh", "3", "<STX>00FFTT003ABC<ETX><SUM>"},
        {"a3sh", "2", "<ENQ>0000FFGW01<SUM>"},
        {"cpm2ah", "", "@00WD010000010002<FCS>*<CR>"},
        {"cpm2ah", "", "@00RG00000003<FCS>*<CR>"}}) {
    const Protocol protocol(model, format);
    for (int round = 0; round < 500; ++round) {
      std::string bytes = protocol.bytes(frame);
      const auto anywhere = [&] { return random.below(static_cast<unsigned>(bytes.size())); };
      bytes[anywhere()] = static_cast<char>(random.below(128));
      if (random.chance(0.5)) bytes.erase(anywhere(), random.below(30));
      const Dissection both = protocol.model.protocol().dissect(protocol.settings, bytes, bytes);
      for (const auto* fields : {&both.request, &both.reply}) {
        std::string joined;
        for (const FrameField& field : *fields) joined += field.bytes;
        REQUIRE(spell(joined) == spell(bytes));
      }
    }
  }
}

}  // namespace
}  // namespace ttyplc::testing
