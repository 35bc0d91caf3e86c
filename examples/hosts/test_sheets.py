"""Tests the automatic mode, with sheets in the many forms that people save."""

import io
import re
import resource
import signal
import subprocess
import zipfile
from datetime import datetime

import openpyxl
import pytest
from cable import Trouble
from openpyxl.chart import BarChart, Reference
from openpyxl.styles import Font
from sheet import Experiment, Sheet
from test_faults import command, run

SAMPLE = (b"Experiment,Surface,Height (mm),Finished,Measured (mm)\r\n"
          b"kerb,1,120,,\r\npothole,1,-80,,\r\nstep,2,200,,\r\n")
NOON = "2030-01-02 12:00:00"


@pytest.fixture
def path(tmp_path):
    (tmp_path / "sheet").write_bytes(SAMPLE)
    return tmp_path / "sheet"


def test_chosen_rows_run_in_order_and_then_the_rest(plc, path):
    lift = plc("lift", "--speed", "200")
    before = datetime.now().replace(microsecond=0)
    done = run("lift_controller.py", lift.port, "auto", path, "--rows", "4,2")
    assert re.findall(r"row (\d): surface (\d)", done.stdout) == [("4", "2"), ("2", "1")]
    assert b"pothole,1,-80,,\r\n" in path.read_bytes()
    rest = run("lift_controller.py", lift.port, "auto", path).stdout
    assert re.findall(r"row (\d): (surface|left out)", rest) == [
        ("3", "surface"), ("2", "left out"), ("4", "left out")]
    for row in path.read_text().splitlines()[1:]:
        _, _, wanted, finished, measured = row.split(",")
        assert before <= datetime.fromisoformat(finished) <= datetime.now()
        assert abs(int(measured) - int(wanted)) <= 10
    assert lift["jobs"] == 3


@pytest.mark.parametrize("encoding, mark, title", [
    ("utf-8", "", "試験"), ("utf-8", "\ufeff", "é"), ("utf-16-le", "\ufeff", "試験"),
    ("utf-16-be", "\ufeff", "é"), ("cp932", "", "試験表"), ("cp1252", "", "Höhe … é"),
    ("cp1251", "", "Опыт"), ("latin-1", "", "ûü à"),
    ("utf-8", "sep=;\r\n", "x")])
@pytest.mark.parametrize("comma, end", [(",", "\r\n"), (";", "\n"), ("\t", "\r")])
def test_a_csv_file_changes_only_in_its_results(path, encoding, mark, title, comma, end):
    def written(headings, results):
        rows = [f'"{title}\n2"', "", f" SURFACE ,height [mm],Note{headings}",
                f"3,-120.0,{title}{results}", '"4","5",=1+1']
        return (mark + end.join(rows).replace(",", comma)).encode(encoding)

    path.write_bytes(written("", ""))
    assert Sheet(path).experiments(None) == [Experiment(4, 3, -120), Experiment(5, 4, 5)]
    Sheet(path).record(Experiment(4, 3, -120), NOON, -118)
    assert path.read_bytes() == written(",Finished,Measured", f",{NOON},-118")


def test_full_width_text_is_understood(path):
    path.write_bytes("路面,高さ（ｍｍ）\r\n\u3000２,－３０\r\n".encode("cp932"))
    assert Sheet(path).experiments(None) == [Experiment(2, 2, -30)]


def test_a_kanji_that_has_two_codes_keeps_its_own(path):
    sheet = "路面,高さ,完了,実測,名前\r\n1,5,%s,".encode("cp932") + b"\xFB\xFC\r\n"
    path.write_bytes(sheet % b",")
    Sheet(path).record(*Sheet(path).experiments(None), NOON, 4)
    assert path.read_bytes() == sheet % f"{NOON},4".encode()


def test_exponents_are_understood_and_a_total_is_no_job(path):
    path.write_text("Name,Surface,Height,Finished\nkerb,1,1.20E+02,No\nstep,2,-80.0,,mean\n"
                    "Grand Total:,3,40\n")
    assert Sheet(path).experiments(None) == [Experiment(2, 1, 120), Experiment(3, 2, -80)]


def test_a_workbook_keeps_its_other_sheets_formulas_styles_and_charts(path):
    book = openpyxl.Workbook()
    book.active["A1"] = "Cover"
    jobs = book.create_sheet("Jobs & more")
    for row in [["Trial 7"], ["Surface", "Finished", "Height", "Twice"], [2, None, 50, "=2*C3"]]:
        jobs.append(row)
    jobs["B3"].number_format = "@"
    chart = BarChart()
    chart.add_data(Reference(jobs, 3, 3))
    jobs.add_chart(chart)
    book.save(path)
    old = zipfile.ZipFile(io.BytesIO(path.read_bytes()))

    Sheet(path).record(*Sheet(path).experiments(None), NOON, 48)
    new = zipfile.ZipFile(path)
    assert [name for name in old.namelist() if old.read(name) != new.read(name)] == [
        "xl/worksheets/sheet2.xml"]
    jobs = openpyxl.load_workbook(io.BytesIO(path.read_bytes()))["Jobs & more"]
    assert [cell.value for cell in jobs[3]] == [2, NOON, 50, "=2*C3", 48]
    assert (jobs["E2"].value, jobs["B3"].number_format) == ("Measured", "@")
    assert Sheet(path).experiments(None) == []


def workbook(*rows):
    book = openpyxl.Workbook()
    for row in [["Surface", "Height", "Finished", "Measured"], *rows]:
        book.active.append(row)
    return book


def saved(book, merged=None):
    if merged:
        book.active.merge_cells(merged)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def test_each_row_that_is_left_out_or_in_doubt_is_named(path, capsys):
    path.write_text("3,30\nSurface,Height,Finished,Measured\n1,120,pending\n1,5,2030-01-02 12:00\n"
                    ",,,see above\n\nSurface,Height,Finished\n2,7,,8\n2,9,1/2/2030\n2,9,Done\n")
    assert Sheet(path).experiments(None) == [Experiment(8, 2, 7)]
    notes = dict(re.findall(r"row (\d+): (.*)", capsys.readouterr().out))
    wanted = {"1": "above the headings", "3": "says 'pending'", "5": "no surface",
              "7": "repeats the headings", "8": "will be replaced"}
    assert notes.keys() == wanted.keys() and all(wanted[row] in notes[row] for row in wanted)
    assert Sheet(path).finished_rows() == [4, 9, 10]


def test_a_row_that_is_hidden_or_struck_through_runs_only_if_it_is_chosen(path, capsys):
    book = workbook([1, 10], [2, 20], [3, 30])
    book.active.row_dimensions[2].hidden = True
    book.active["B3"].font = Font(strike=True)
    path.write_bytes(saved(book))
    assert Sheet(path).experiments(None) == [Experiment(4, 3, 30)]
    assert re.findall(r"row (\d): left out, as it is (\w+)", capsys.readouterr().out) == [
        ("2", "hidden"), ("3", "struck")]
    assert Sheet(path).experiments([2]) == [Experiment(2, 1, 10)]


def test_the_worksheet_that_was_open_is_used_and_its_formulas_are_worked_out_again(path):
    book = workbook([9, 400])
    book.active = book.create_sheet("Today")
    book.active.append(["Surface", "Height"])
    book.active.append([1, 1.1 * 100])
    book.active["Z1"].number_format = "@"
    book.calculation.fullCalcOnLoad = False
    path.write_bytes(saved(book))
    assert Sheet(path).experiments(None) == [Experiment(2, 1, 110)]
    Sheet(path).record(Experiment(2, 1, 110), NOON, 109)
    assert openpyxl.load_workbook(io.BytesIO(path.read_bytes()))["Today"]["D2"].value == 109
    assert b'fullCalcOnLoad="1"' in zipfile.ZipFile(path).read("xl/workbook.xml")


@pytest.mark.parametrize("content, rows, words", [
    pytest.param(saved(workbook([1, "=5*2"])), None, "the height is '=5", id="not worked out"),
    pytest.param(saved(workbook([1, 5, None, "=B2"])), None, "D2 .* has a formula", id="formula"),
    pytest.param(saved(workbook([1, 5]), "C2:D2"), None, "C2 .* is merged", id="merged"),
    (SAMPLE.replace(b"-80,,", b'-80,,,"note'), None, "quote in row 3 is never closed"),
    (SAMPLE.replace(b"200", b"500"), None, "row 4: the height is '500'"),
    (SAMPLE.replace(b"200", b"1.000"), None, "whole number"),
    (SAMPLE, [2, 9], "row 9: the surface is empty"), (SAMPLE, [1], "row 1"),
    (SAMPLE.replace(b"Experiment", b"height"), None, "two headings"),
    (b"a,b\n1,2", None, "has the headings"), (b"", None, "has the headings"),
    (b"PK\3\4", None, "damaged"), (b"\xD0\xCF\x11", None, "old .xls")])
def test_a_sheet_that_will_not_do_is_refused_before_any_job(path, content, rows, words):
    path.write_bytes(content)
    with pytest.raises(Trouble, match=words):
        Sheet(path).experiments(rows)


def test_other_peoples_changes_are_not_lost(path):
    first, second, third = Sheet(path).experiments(None)
    path.write_bytes(SAMPLE.replace(b"-80", b"-90"))
    Sheet(path).record(first, NOON, 121)
    with pytest.raises(Trouble, match="was changed"):
        Sheet(path).record(second, NOON, -80)
    assert b"-90,,\r\n" in path.read_bytes()
    with pytest.raises(Trouble, match="was changed"):  # as if an identical row had moved here
        Sheet(path).record(first, NOON, 119)
    path.with_name("~$sheet").touch()
    with pytest.raises(Trouble, match="open in a spreadsheet"):
        Sheet(path).record(third, NOON, 200)


def test_a_full_disk_loses_neither_the_sheet_nor_the_result(plc, path):
    def fill_the_disk():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (20, 20))

    lift = plc("lift", "--speed", "50")
    done = subprocess.run(command("lift_controller.py", lift.port, "auto", path),
                          preexec_fn=fill_the_disk, capture_output=True, text=True)
    assert "row 2: surface 1" in done.stdout and "it is as it was" in done.stderr
    assert path.read_bytes() == SAMPLE and list(path.parent.iterdir()) == [path]
