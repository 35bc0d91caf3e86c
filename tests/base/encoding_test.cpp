#include "base/encoding.hpp"

#include <iconv.h>

#include <array>

#include "base/text.hpp"
#include "support/test.hpp"

namespace ttyplc {
namespace {

using namespace std::string_literals;

std::string saved_in(const char* encoding, std::string text) {
  iconv_t converter = iconv_open(encoding, "UTF-8");
  std::string bytes(text.size() * 4, '\0');
  char* in = text.data();
  char* out = bytes.data();
  std::size_t in_left = text.size();
  std::size_t out_left = bytes.size();
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  REQUIRE(in_left == 0);
  return bytes.substr(0, bytes.size() - out_left);
}

struct Sample {
  const char* encoding;
  const char* comments;  ///< with commas between them
};

constexpr auto samples = std::to_array<Sample>({
    {"CP932", "起動ボタン,非常停止,運転中,ふた閉,ｽﾀｰﾄﾎﾞﾀﾝ,ｵﾝ,台,刃物摩耗,PLC異常"},
    {"EUC-JP", "起動ボタン,非常停止,運転中,リセット"},
    {"GBK", "启动按钮,急停,电机,水泵,锅炉,模式,状态,气缸伸出"},
    {"CP950", "啟動按鈕,緊急停止,馬達,水泵,警報,復歸,鍋爐"},
    {"CP949", "시작 버튼,비상 정지,모터,뚜껑 닫힘,권취,살균"},
    {"CP1252", "Tür zu,Größe,Störung,Öl,°C,Füllstand"},
    {"CP1252", "OPERAÇÃO,Botão de emergência,NÃO,Válvula,POSIÇÕES"},
    {"CP1252", "Arrêt d’urgence,Départ cycle,Sirène,à gauche,Contrôle"},
    {"CP1250", "Przełącznik,Błąd,Ciśnienie,Zawór otwarty,Prędkość"},
    {"CP1250", "Čerpadlo,Tlačítko,Dveře zavřeny,Světlo,Měření"},
    {"CP1254", "Başlat,Kapı açık,Sıcaklık,Aşağı"},
    {"CP1251", "Пуск,СТОП,Авария,Насос,пресс,Датчик уровня"},
    {"CP866", "Пуск,Стоп,Авария,Насос"},
    {"CP1253", "Εκκίνηση,Στάση,Αντλία,Βλάβη"},
    {"CP874", "เริ่ม,หยุด,มอเตอร์,ฉุกเฉิน"},
});

TEST_CASE("encoding: a few comments are enough to tell a code page") {
  for (const auto& [encoding, comments] : samples) {
    const DecodedText decoded = decode_text(saved_in(encoding, comments)).value();
    CHECK(decoded.text == comments);
    CHECK(decoded.doubt == "");
  }
}

TEST_CASE("encoding: one comment is read rightly, or the warning names the key") {
  for (const auto& [encoding, comments] : samples) {
    for (const std::string_view comment : split(comments, ',')) {
      const std::string text = fmt::format("Device,Comment\nX0,{}\n", comment);
      const std::string bytes = saved_in(encoding, text);
      const DecodedText guessed = decode_text(bytes).value();
      if (guessed.text != text) {
        INFO(text);
        CHECK_SAYS(guessed.doubt, "encoding: ");
        CHECK(guessed.doubt_line == 2);
      }
      const DecodedText named = decode_text(bytes, encoding).value();
      CHECK(named.text + named.doubt == text);
    }
  }
}

TEST_CASE("encoding: short Western and Japanese texts keep their letters") {
  for (const char* text :
       {"unit: °C", "°C, größer, cafés – 5 €", "Smith’s Höhe", "title: OPERAÇÃO"})
    CHECK(decode_text(saved_in("CP1252", text)).value().text == text);
  for (const char* text : {"unit: 台", "ｵﾝ", "a: 路"})
    CHECK(decode_text(saved_in("CP932", text)).value().text == text);
}

TEST_CASE("encoding: Unicode is recognized, whatever the key says") {
  for (const char* encoding : {"UTF-8", "UTF-16LE", "UTF-16BE"}) {
    for (const std::string& mark : {""s, "\uFEFF"s}) {
      const std::string bytes = saved_in(encoding, mark + "路: a\r\nb\rc\n\x1A");
      CHECK(decode_text(bytes).value().text == "路: a\nb\nc\n");
      CHECK(decode_text(bytes, "CP1251").value().text == "路: a\nb\nc\n");
    }
  }
  CHECK(decode_text(saved_in("UTF-32LE", "\uFEFF路")).value().text == "路");
}

TEST_CASE("encoding: a line in a code page does not spoil the lines in UTF-8") {
  const DecodedText decoded = decode_text("起動\r\nplain\r\nT\xFCr\r\nGröße").value();
  CHECK(decoded.text == "起動\nplain\nTür\nGröße");
  CHECK(decoded.doubt_line == 3);
  CHECK_SAYS(decoded.doubt, "other lines are in UTF-8");
}

TEST_CASE("encoding: an error gives the line") {
  CHECK_SAYS(decode_text("\xEF\xBB\xBFone\r\ntwo \xFF").error(), "line 2 is not text in UTF-8");
  CHECK_SAYS(decode_text("a\n\n\x81\n", "CP932").error(), "line 3 is not text in CP932");
  CHECK_SAYS(decode_text("a", "CP99999").error(), "no encoding is called");
  CHECK_SAYS(decode_text("PK\3\4").error(), "workbook");
}

}  // namespace
}  // namespace ttyplc
