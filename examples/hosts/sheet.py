"""An experiment sheet: a row for each job, under the headings Surface and Height."""

import contextlib
import math
import os
import re
import shutil
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from cable import Trouble
from lift import HEIGHTS, SURFACES
from tables import Cells, Table, read_table

HEADINGS = {"surface": "surface", "路面": "surface", "height": "height", "高さ": "height",
            "finished": "finished", "完了": "finished", "measured": "measured", "実測": "measured"}
SUMMARY = re.compile(r"((grand |sub-?)?totals?|sum|average|mean|[合小総集]?計|平均):?")
NOT_FINISHED = {"", "-", "no", "false", "未", "未完了"}
FINISHED = re.compile(r"yes|y|true|done|finished|completed?|ok|済み?|完了|[○〇✓✔]"
                      r"|(\d{1,4}[-/.年]\d{1,2}[-/.月]\d{1,4}日?|\d\d?:\d\d)([ t]?[\d:.]*)( [ap]m)?")


@dataclass(frozen=True)
class Experiment:
    row: int
    surface: int
    height: int
    finished: str = field(default="", compare=False)  # what its row said before it ran


def plain(text: str) -> str:
    """Converts full-width letters, digits and spaces to ASCII."""
    return unicodedata.normalize("NFKC", text).replace("−", "-").strip().casefold()


def meaning_of(heading: str) -> str | None:
    return HEADINGS.get(re.sub(r"[\s_]*[(\[]?mm[)\]]?$", "", plain(heading)))


def is_heading_row(row: list[str]) -> bool:
    return {"surface", "height"} <= set(map(meaning_of, row))


class Layout:
    """The positions of the headings in a table. Rows count from 1, and columns from 0."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self.top = next(n for n, row in enumerate(table.rows, 1) if is_heading_row(row))
        meanings = [meaning_of(heading) for heading in table.rows[self.top - 1]]
        self.columns = {meaning: n for n, meaning in enumerate(meanings) if meaning}
        for meaning in self.columns:
            if meanings.count(meaning) > 1:
                raise Trouble(f"row {self.top} has two headings for the {meaning}")
        self.new_headings: Cells = {}
        width = 1 + max(n for row in table.rows for n, cell in enumerate(row) if cell)
        for meaning in ("finished", "measured"):
            if meaning not in self.columns:
                self.columns[meaning] = width + len(self.new_headings)
                self.new_headings[self.top, self.columns[meaning]] = meaning.title()

    def cell(self, row: int, meaning: str) -> str:
        cells = self.table.rows[row - 1] if self.top < row <= len(self.table.rows) else []
        return plain("".join(cells[self.columns[meaning]:][:1]))

    def number(self, row: int, meaning: str, allowed: range) -> int:
        text = self.cell(row, meaning)
        # Three zeros are refused, because 1.000 means a thousand in some countries.
        number = re.fullmatch(r"([-+]?\d{1,9}(?:[.,]00?|(?:[.,]\d+)?e\+0\d)?)\s*(?:mm)?", text)
        value = float(number[1].replace(",", ".")) if number else math.nan
        if value not in allowed:
            raise Trouble(f"row {row}: the {meaning} is {repr(text) if text else 'empty'}, and "
                          f"must be a whole number from {allowed[0]} to {allowed[-1]}")
        return int(value)

    def experiment(self, row: int) -> Experiment:
        return Experiment(row, self.number(row, "surface", SURFACES),
                          self.number(row, "height", HEIGHTS), self.cell(row, "finished"))

    def is_summary(self, row: int) -> bool:
        """Whether this is a row of totals. Its sums could look like a job."""
        label = next(filter(None, map(plain, self.table.rows[row - 1])))
        return SUMMARY.fullmatch(label) is not None

    def is_finished(self, row: int) -> bool:
        return (FINISHED.fullmatch(self.cell(row, "finished")) is not None
                and not is_heading_row(self.table.rows[row - 1]))

    def filled_rows(self) -> list[int]:
        return [number for number, row in enumerate(self.table.rows, 1)
                if number > self.top and any(map(plain, row))]

    def reason_to_leave_out(self, row: int) -> str | None:
        """A row that is in doubt does not move the lift."""
        if is_heading_row(self.table.rows[row - 1]):
            return "as it repeats the headings"
        if not self.cell(row, "surface") and not self.cell(row, "height"):
            return "as it has no surface and no height"
        finished = self.cell(row, "finished")
        if row in self.table.set_aside:
            reason = f"as it is {self.table.set_aside[row]}"
        elif self.is_summary(row):
            reason = "as a summary"
        elif finished not in NOT_FINISHED:
            reason = f"as its Finished cell says {finished!r}, which is no date and not yes or no"
        else:
            return None
        return f"{reason}. --rows {row} would run it"

    def unfinished_rows(self) -> Iterator[int]:
        """Prints each row that it leaves out for another reason than being finished."""
        for row, cells in enumerate(self.table.rows[:self.top - 1], 1):
            if all(re.fullmatch(r"[-+]?\d+", plain("".join(cells[self.columns[meaning]:][:1])))
                   for meaning in ("surface", "height")):
                print(f"row {row}: left out, as it is above the headings")
        for row in self.filled_rows():
            if self.is_finished(row):
                continue
            if reason := self.reason_to_leave_out(row):
                print(f"row {row}: left out, {reason}")
                continue
            if measured := self.cell(row, "measured"):
                print(f"row {row}: not finished, so its measured {measured!r} will be replaced")
            yield row

    def results(self, row: int, finished: str, measured: int) -> Cells:
        return self.new_headings | {(row, self.columns["finished"]): finished,
                                    (row, self.columns["measured"]): measured}


class Sheet:
    def __init__(self, path: Path) -> None:
        self._path = path.resolve()

    def experiments(self, rows: list[int] | None) -> list[Experiment]:
        """Checks every row before any is run, and checks that the results can be saved."""
        layout = self._read()
        if not os.access(self._path, os.W_OK) or not os.access(self._path.parent, os.W_OK):
            raise Trouble(f"{self._path.name} or its folder is read-only")
        experiments = [layout.experiment(row)
                       for row in dict.fromkeys(rows or layout.unfinished_rows())]
        trial: Cells = {}
        for experiment in experiments:
            trial |= layout.results(experiment.row, "", 0)
        self._content_with(layout, trial)
        return experiments

    def finished_rows(self) -> list[int]:
        layout = self._read()
        return list(filter(layout.is_finished, layout.filled_rows()))

    def record(self, experiment: Experiment, finished: str, measured: int) -> None:
        """Reads the file again first, to keep any changes that others have made."""
        layout = self._read()
        now = layout.experiment(experiment.row)
        if now != experiment or now.finished != experiment.finished:
            raise Trouble(f"row {now.row} was changed while it ran, so its result is not written")
        self._replace(self._content_with(layout, layout.results(now.row, finished, measured)))

    def _content_with(self, layout: Layout, cells: Cells) -> bytes:
        try:
            return layout.table.with_cells(cells)
        except ValueError as error:
            raise Trouble(f"{self._path.name} cannot take the results: {error}") from error

    def _read(self) -> Layout:
        for lock in (f"~${self._path.name}", f".~lock.{self._path.name}#"):
            if self._path.with_name(lock).exists():
                raise Trouble(f"{self._path.name} is open in a spreadsheet, which would save over "
                              f"the results. Close it, or remove {lock}")
        try:
            table = read_table(self._path.read_bytes(), is_heading_row)
        except (OSError, ValueError) as error:
            raise Trouble(f"cannot read {self._path.name}: {error}") from error
        if table is None:
            raise Trouble(f"no row of {self._path.name} has the headings Surface and Height")
        return Layout(table)

    def _replace(self, content: bytes) -> None:
        """Replaces the file atomically: a crash leaves either the old file or the new file."""
        draft = self._path.with_name(f".{self._path.name}.{os.getpid()}")
        try:
            with draft.open("wb") as file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
            shutil.copymode(self._path, draft)
            old = self._path.stat()
            with contextlib.suppress(AttributeError, PermissionError):  # if this user is allowed
                os.chown(draft, -1, old.st_gid)
                os.chown(draft, old.st_uid, -1)
            draft.replace(self._path)
        except OSError as error:
            raise Trouble(f"cannot write {self._path.name}, so it is as it was: {error}") from error
        finally:
            draft.unlink(missing_ok=True)
