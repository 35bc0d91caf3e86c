#include "base/languages.hpp"

#include <array>

namespace ttyplc {
namespace {

using enum Language::Script;

// clang-format off
constexpr std::u32string_view frequent_japanese =
    U"攪拌型交刃物包研磨倉庫填溶塗駆巻張"
    U"起動停止非常運転中上昇下降原点自手異警報故障復帰解除確認完了開始終閉扉蓋入出力切押釦前進"
    U"後退端左右回正逆高低速度温圧流量液位置水油空気電源磁弁機械装設備搬送供給排投取付検知査測"
    U"定計数値時間秒分日月年台個本枚号番品製部材料加工程作業準待許可禁要求指令信受通応答表示灯"
    U"赤緑黄青白色選択替換連続単独有無良不合格満過負荷限界安全急冷却熱乾燥洗浄吸着真締固移行戻"
    U"現在目標最大小長短幅重実試験路面名称内外側主副第一二三新古用済未予約記録読込書生産管理制"
    U"御操盤状態条件初期化補助周波調整軸距離角方向列段先次元発変更保持遅延接触断線注意光音風炉"
    U"槽室車人使文命立";

constexpr std::u32string_view frequent_simplified_chinese =
    U"启动停止按钮急运行中上升下降原点自手故障复位电机水泵报警前进后退温度压力低高气缸伸出缩回"
    U"夹紧松开关输送带计数红绿黄灯门到限左右正反转速慢快入信号指示状态模式选择完成准备就绪允许"
    U"禁请求确认清零除时间延秒分日月年定器感应传检测光接近阀磁源油液流量风加热冷却料工作件产品"
    U"生线站台个第一二三主副辅助继触过载保护安全异常错误通讯发收读写设置值当目标实际最大小长短"
    U"重合格不良有无满空循环单步连续始结束暂等待取放推拉提搅拌排给真吸变频伺服轴距离方向程序初"
    U"化系统控制操面板显名称地址注释内外部使能用本的在和为是总次切换调试验马达蜂鸣锁断闭";

constexpr std::u32string_view frequent_traditional_chinese =
    U"啟動停止按鈕緊急運轉行中上升昇下降原點自手故障復歸位電機馬達水泵浦警報前進後退溫度壓力低"
    U"高氣汽缸伸出縮回夾鬆開關輸送帶計數紅綠黃燈門到極限左右正反逆速慢快入信訊號指示狀態模式選"
    U"擇完成準備就緒允許禁請求確認清零除時間延秒分日月年定器感應傳檢測光接近閥磁源油液流量風加"
    U"熱冷卻料工作件產品生線站台個第一二三主副輔助繼觸過載保護安全異常錯誤通發收讀寫設置值當目"
    U"標實際最大小長短重合格不良有無滿空循環單步連續始結束暫等待取放推拉提攪拌排給真吸變頻伺服"
    U"軸距離方向程序初化系統控制操面板顯名稱址註解內外部使能用本的在和為是總次切換調試驗蜂鳴鎖"
    U"斷閉";

constexpr std::u32string_view frequent_korean =
    U"시작정지버튼비상운전중승하강원점자동수이리셋모터펌프경보후진온도뚜껑닫힘열림컨베어센서완"
    U"료램압력입출신호스위치밸브실린더감검확인대기준고장알람에러해제복귀선택속저좌우회역방향계"
    U"카트타머간초분일월년량유공급배송품생산불양부족과안문개폐가냉각히팬물탱크레벨설값현재목표"
    U"최소번차단연결통요청허금사용화면명령주조업라로드클척축거의는을를다음없있색적녹황등환행종"
    U"끝내외측체및반투오류세그솔디엔코너포메";

constexpr std::u32string_view half_width_kana =
    U"ﾞﾝｰﾄｽｲﾀｳｼｯﾙﾟｸﾘﾗﾌｶﾃｷｺｱｾﾎﾁﾊｮﾚﾛｻｵﾋﾍｭﾏﾓｴｹﾂﾑﾒｿﾅﾆｬｪｨﾐﾕﾖﾈﾉﾜﾔｧｫ･ﾇｦ";

constexpr std::u32string_view western           = U"éüäöóáãçèàíñßêúõåøæâôîùòìûëïœ";
constexpr std::u32string_view western_capitals  = U"ÉÜÄÖÓÁÃÇÈÀÍÑßÊÚÕÅØÆÂÔÎÙÒÌÛËÏŒ";
constexpr std::u32string_view cyrillic          = U"оаеинтрсвклпдмуыязбгчьйжхцшюэщфіїєёъ";
constexpr std::u32string_view cyrillic_capitals = U"ОАЕИНТРСВКЛПДМУЫЯЗБГЧЬЙЖХЦШЮЭЩФІЇЄЁЪ";

constexpr auto all_languages = std::to_array<Language>({
  {"CP1252", latin, U"üäöß", U"ÜÄÖß"},  // German
  {"CP1252", latin, U"éèàêçôîâùûëïœ", U"ÉÈÀÊÇÔÎÂÙÛËÏŒ"},  // French
  {"CP1252", latin, U"óáíéñúü", U"ÓÁÍÉÑÚÜ"},  // Spanish
  {"CP1252", latin, U"ãçáéíóõêúâôà", U"ÃÇÁÉÍÓÕÊÚÂÔÀ"},  // Portuguese
  {"CP1252", latin, U"àèùòéì", U"ÀÈÙÒÉÌ"},  // Italian
  {"CP1252", latin, U"åäöøæé", U"ÅÄÖØÆÉ"},  // Nordic languages
  {"CP1252", latin, western, western_capitals},  // several of these
  {"CP932", double_byte, half_width_kana, U"", frequent_japanese, {0x889F, 0x9872, 0x40}, true},
  {"GBK", double_byte, U"", U"", frequent_simplified_chinese, {0xB0A1, 0xD7F9, 0xA1}},
  {"CP949", double_byte, U"", U"", frequent_korean, {0xB0A1, 0xC8FE, 0xA1}},
  {"CP950", double_byte, U"", U"", frequent_traditional_chinese, {0xA440, 0xC67E, 0x40}},
  {"CP1250", latin, U"łęąóżśćńź", U"ŁĘĄÓŻŚĆŃŹ"},  // Polish
  {"CP1250", latin, U"íáéěýčřžšůúňťďľôä", U"ÍÁÉĚÝČŘŽŠŮÚŇŤĎĽÔÄ"},  // Czech and Slovak
  {"CP1250", latin, U"éáöóőíüúű", U"ÉÁÖÓŐÍÜÚŰ"},  // Hungarian
  {"CP1250", latin, U"ăţşîâ", U"ĂŢŞÎÂ"},  // Romanian
  {"CP1250", latin, U"čšžćđ", U"ČŠŽĆĐ"},  // Croatian and Slovene
  {"CP1250", latin, U"áéíóěłčřžšýęąúöőüżśćůńăţşűňîâťďľôäźđ",
                    U"ÁÉÍÓĚŁČŘŽŠÝĘĄÚÖŐÜŻŚĆŮŃĂŢŞŰŇÎÂŤĎĽÔÄŹĐ"},  // several of these
  {"CP1254", latin, U"ışüçğöâ", U"İŞÜÇĞÖÂ"},  // Turkish
  {"CP1257", latin, U"ėšųįžąūčę", U"ĖŠŲĮŽĄŪČĘ"},  // Lithuanian
  {"CP1257", latin, U"āēīšūņļžķčģ", U"ĀĒĪŠŪŅĻŽĶČĢ"},  // Latvian
  {"CP1257", latin, U"šāėēīųūįžąčņļęķģõäöü", U"ŠĀĖĒĪŲŪĮŽĄČŅĻĘĶĢÕÄÖÜ"},  // several of these
  {"CP1251", other_alphabet, cyrillic, cyrillic_capitals},
  {"CP1253", other_alphabet, U"αοετινσηρκπμςλυίάέόγήδωχύθφώβξζψ",
                             U"ΑΟΕΤΙΝΣΗΡΚΠΜΣΛΥΊΆΈΌΓΉΔΩΧΎΘΦΏΒΞΖΨ"},  // Greek
  {"CP874", other_alphabet, U"านรอ่กเงม้ัดยีลวติทสบปะหคแไจพุข์็ใชโูืำึผถศณซธฟญภษฉฮ๊ฝฐๆ"},  // Thai
  {"CP1255", other_alphabet, U"יוהלמארתבשנעםדחקפכסןגטצזךףץ"},  // Hebrew
  {"CP1256", other_alphabet, U"اليمونرتبةعدفهقسكحجأطشصخضإزىغذثئءظ"},  // Arabic
  // Those of DOS, old Macs and Unix.
  {"CP850", latin, western, western_capitals},
  {"MACINTOSH", latin, western, western_capitals},
  {"CP866", other_alphabet, cyrillic, cyrillic_capitals},
  {"KOI8-R", other_alphabet, cyrillic, cyrillic_capitals},
  {"EUC-JP", double_byte, U"", U"", frequent_japanese, {0xB0A1, 0xCFD3, 0xA1}, true},
});
// clang-format on

}  // namespace

std::span<const Language> languages() { return all_languages; }

}  // namespace ttyplc
