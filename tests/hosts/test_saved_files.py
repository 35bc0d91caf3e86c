"""Listings, symbols and scenarios as people save them: read rightly, or with a message."""

import json
import subprocess
from pathlib import Path

import pytest
from conftest import PATIENCE, TTYPLC, ttyplc

LISTINGS = {"a3sh": "LD X0\nOUT Y20\n", "cpm2ah": "LD 0.00\nOUT 10.00\nEND\n"}
EXPORT = ("Step No.\tLine Statement\tInstruction\tI/O(Device)\tBlank\tPI Statement\tNote\n"
          "0\t\tLD\tX10\t\t\t\n1\t\tMOV\tK7\t\t\t\n\t\t\tD0\t\t\t\n6\t\tEND\t\t\t\t\n")


def scenario(model, listing=None, symbols=None, more=""):
    Path("p").write_text(listing or LISTINGS[model])
    if symbols is not None:
        Path("n").write_bytes(symbols if isinstance(symbols, bytes) else symbols.encode())
    program = "p" if symbols is None else "{file: p, symbols: n}"
    Path("s.yaml").write_text(f"devices: {{plc: {{model: {model}, program: {program}}}}}\n{more}")
    return "s.yaml"


def with_warnings(*arguments):
    done = subprocess.run([TTYPLC, *arguments], capture_output=True, text=True, timeout=PATIENCE)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout, done.stderr


def tags(file):
    output, warnings = with_warnings("list", "points", file, "--json")
    return {point["name"]: point["at"] for point in json.loads(output)}, warnings


@pytest.mark.parametrize("text", [
    "Device Name,Comment,Checked\nX0,Start button,yes\n",
    "I/O list, line 3\nDrawn by,KT\n\nChecked;COMMENT;Device\nyes;Start button;X0\n;;\n",
    "Inputs\nof the mixer\n2030\nX0\tStart button\t\t\n",
    "コメント,デバイス名\nStart button,Ｘ０\n",
    "Device    Comment\nX0        Start button\n",
    "X0 Start button\nP0 a label\n"])
def test_device_comments_go_by_their_headings(text):
    assert tags(scenario("a3sh", symbols=text)) == ({"start_button": "X0"}, "")


@pytest.mark.parametrize("text", [
    "Name\tData Type\tAddress / Value\tComment\nLid\tBOOL\t0.10\tLid shut\n",
    "Symbols, oven 2\n\nAddress,Comment,Name,Type\n0.10,,Lid,bool\n",
    "Ofen\nBezeichner;Art;Ort\nLid;BOOL;0,10\n",
    "name,address\nLid,0.10\n",
    "Lid\tBOOL\t00010\n"])
def test_omron_symbols_go_by_their_headings(text):
    assert tags(scenario("cpm2ah", symbols=text)) == ({"Lid": "IR000.10"}, "")


@pytest.mark.parametrize("saved, whole", [("10", "10.00"), ("0.1", "0.10"), ("200,1", "200.10"),
                                          ("200", "200.00"), ("20", "20.00")])
def test_a_bit_that_a_spreadsheet_has_cut_is_refused(saved, whole):
    symbols = f"Fan\tBOOL\t10.01\nMotor\tBOOL\t{saved}\n"
    errors = ttyplc("check", scenario("cpm2ah", symbols=symbols), status=2)
    assert errors.startswith("n:2:") and f"may be {whole}" in errors and "spreadsheet" in errors


def test_a_number_that_can_be_only_one_bit_is_taken():
    symbols = "A\tBOOL\t0\nB\tBOOL\t1001\nC\tBOOL\t0.2\nD\tWORD\t10\n"
    assert tags(scenario("cpm2ah", symbols=symbols)) == (
        {"A": "IR000.00", "B": "IR010.01", "C": "IR000.02", "D": "IR010"}, "")


@pytest.mark.parametrize("listing", ["0\t0\tLD\t0.01\t\t\n\t1\tOUT\t10\t\t\n\t2\tEND\t\t\t\n",
                                     "Instruction,Operand\nLD,0.1\nOUT,10.00\nEND\n"])
def test_a_listing_that_a_spreadsheet_has_cut_is_refused(listing):
    errors = ttyplc("check", scenario("cpm2ah", listing), status=2)
    assert errors.startswith("p:2:") and "spreadsheet" in errors


def test_each_comment_gives_a_tag():
    comments = ["Speed +", "Speed -", "1st stage", "１号機", "M1", "***", "あ" * 30]
    text = "".join(f"X{number},{comment}\n" for number, comment in enumerate(comments))
    file = scenario("a3sh", symbols=text, more="steps: [set: {X2: on}, expect: _1st_stage]")
    assert tags(file) == ({"speed": "X0", "speed_X1": "X1", "_1st_stage": "X2", "_1号機": "X3",
                           "m1_X4": "X4", "_X5": "X5", "あ" * 16 + "_X6": "X6"}, "")
    ttyplc("test", file)


@pytest.mark.parametrize("model, text, words", [
    ("a3sh", "X0,a\nM8000,always on\n", "n:2: this row gives no tag: there is no M8000"),
    ("a3sh", "M8000,a\nM8001,b\nM8002,c\nM0,d\n", "n:1: the rows from here to line 3 (M8000 to"),
    ("a3sh", "Device,Comment\nX0,a\n,b\n", "n:3: this row gives no tag"),
    ("a3sh", "Device,Remark,Comment\nX0,Start,\n", "n:2: this row gives no tag"),
    ("a3sh", "Device,Comment\nX0,shut, locked\n", 'n:2: "locked" is under no heading'),
    ("a3sh", "X0,Start button,yes\n", 'n:1: "Start button" is read as a label'),
    ("a3sh", "Gerät,Text,Geprüft\nX0,Start,ja\n", 'n:2: "Start" is read as a label'),
    ("a3sh", "Device,Label,Text\nX0,a,b\n", 'n:1: the column "Text" is not read'),
    ("a3sh", "X0,go,a\nX1,go,b\n", '"go" at X1 has the tag go_X1: its own name is in use'),
    ("a3sh", "X0,Señal\n".encode("cp1252"), "n:1: ttyplc cannot tell this file's encoding"),
    ("cpm2ah", "A\tBOOL\t0.01\nA\tBOOL\t0.02\n", 'n:2: "A" was 0.01'),
    ("cpm2ah", "A\tBOOL\t0.01\nOutputs\n", 'n:2: "Outputs" has no address'),
    ("cpm2ah", "", "n: it is empty"),
    ("cpm2ah", "A\tREAL\tDM0\n", 'n:1: ttyplc has no type "REAL"')])
def test_what_is_skipped_or_guessed_gives_a_warning(model, text, words):
    assert words in tags(scenario(model, symbols=text))[1]


@pytest.mark.parametrize("verb", [["check"], ["test"], ["run", "--quiet", "--duration", "1ms"]])
def test_each_verb_shows_the_warnings(verb):
    file = scenario("a3sh", symbols="X0,a\nM8000,b\n", more="steps: [expect: not a]")
    assert "M8000" in with_warnings(*verb, file)[1]
    if verb[0] == "test":
        with_warnings("test", file, "--junit", "j.xml")
        assert "M8000" in Path("j.xml").read_text()
        assert "M8000" in json.loads(with_warnings("check", file, "--json")[0])[0]["warnings"][0]


@pytest.mark.parametrize("listing", [
    "Mixer\nPLC Information:\tACPU A3SH\nValues\t\t\nPrinted:\t2030\n\n" + EXPORT,
    "a\nb\nc\nd\ne\n" + EXPORT.split("\n", 1)[1].replace("\t", ";"),
    "Note,I/O(Device),Instruction,Line Statement\n,X10,LD\n,K7,MOV\n,D0\n,,END\n",
    "Mixer, rev. 2\nStep,Instruction,Operand 1,Operand 2,Comment\n0,LD,X10\n1,MOV,K7,D0,seven\n",
    "Step\tMnemonic\tDevice\n0\tLD\tX10\n1\tMOV\tK7\tD0\n6\tEND\t---\n",
    "The mixer\nStep Instruction Device\n-----------\n0 LD X10\n1 MOV K7 D0\n6 END –\n",
    "Step  Instruction  Device    Comment\n0     LD           X10       the lid\n"
    "1     MOV          K7  D0    seven\n",
    "; Step  Instruction  Device\nLD X10 ; the lid\nMOV K7 D0\n"])
def test_a_melsec_listing_may_have_titles_and_headings(listing):
    steps = "steps: [expect: D0 == 0, set: {X10: on}, {wait: D0 == 7, within: 1s}]"
    assert with_warnings("test", scenario("a3sh", listing, more=steps))[1] == ""


@pytest.mark.parametrize("listing", [
    "Address Instruction Operands\n00000 LD 00003\n00001 LD 00004\n00002 OR LD ––\n"
    "00003 OUT 01002\n00004 END(01) ---\n",
    "Oven\nRung;Step;Instruction;Operand;Value;Comment\n0;0;LD;0.04;0;lid\n;1;OUT;10.02;1;\n"
    "1;2;END(01);;;\n"])
def test_an_omron_listing_may_have_titles_and_headings(listing):
    steps = "steps: [expect: not IR10.02, set: {IR0.04: on}, {wait: IR10.02, within: 1s}]"
    assert with_warnings("test", scenario("cpm2ah", listing, more=steps))[1] == ""


@pytest.mark.parametrize("titles", ["a\nb\nc\nPLC Information:\tFXCPU FX3U\nd\n",
                                    "PLC Information: FXCPU FX3U\n", "機種\tFX3U\n"])
def test_the_cpu_is_found_among_any_titles(titles):
    assert "X10 is octal there" in ttyplc("check", scenario("a3sh", titles + EXPORT), status=2)


def test_a_doubt_about_the_encoding_is_shown_with_the_errors():
    file = scenario("cpm2ah", "LD Světlo\nOUT 10.00\nEND", "Světlo\tBOOL\t0.01".encode("cp1250"))
    assert "n:1: ttyplc cannot tell this file's encoding" in ttyplc("check", file, status=2)


def test_a_row_that_looks_like_headings_is_still_data():
    assert tags(scenario("cpm2ah", symbols="Address\tWORD\tDM0\tname\n")) == (
        {"Address": "DM0000"}, "")


def test_an_instruction_is_never_taken_for_a_title():
    listing = "LD X0\nOUT Y0\nStep Instruction Device\nLD X1\nOUT Y1\n"
    assert ttyplc("check", scenario("a3sh", listing), status=2).startswith("p:3:")


def test_hints_are_about_the_files_own_cpu_and_about_the_error():
    rows = [("LD", "SM400"), ("SET", "M8003"), ("ANDP", "SM7"), ("FEND", ""), ("P300", ""),
            ("RET", ""), ("P301", ""), ("RET", ""), ("END", "")]
    listing = "PLC Information:\tQCPU (Q mode) Q02\n" + "".join(
        f"{step}\t\t{name}\t{operand}\t\t\t\n" for step, (name, operand) in enumerate(rows))
    errors = ttyplc("check", scenario("a3sh", listing), status=2).splitlines()
    assert [error.split(":")[1] for error in errors] == ["2", "3", "4", "6", "8"]
    assert ["special device" in error for error in errors] == [True] + [False] * 4
    assert "P300" in errors[3] and "P301" in errors[4]


def test_an_address_with_no_area_gets_a_suggestion():
    Path("s.yaml").write_text("devices: {plc: {model: cpm2ah, tags: {lid: 0.10}}}")
    assert "as in IR0.10" in ttyplc("check", "s.yaml", status=2)


def test_a_scenario_can_name_its_encoding():
    text = "devices: {plc: {model: a3sh, tags: {Světlo: Y0}}}\r\n"
    Path("s.yaml").write_bytes(text.encode("cp1250"))
    assert "s.yaml:1: ttyplc cannot tell" in tags("s.yaml")[1]
    for encoding in "cp1250", "utf-8":
        Path("s.yaml").write_bytes(f"{text}encoding: 'CP1250'  # Czech\r\n".encode(encoding))
        assert tags("s.yaml") == ({"Světlo": "Y0"}, "")
