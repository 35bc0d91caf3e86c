"""The inspector works with whichever fonts are installed, and with none."""

import subprocess
from pathlib import Path
from typing import Callable

import pytest
from conftest import PATIENCE, TTYPLC
from window import Display, Window

FONTS = Path("/usr/share/fonts/truetype")
DEJAVU = FONTS / "dejavu/DejaVuSans.ttf"
JAPANESE = FONTS / "vlgothic/VL-Gothic-Regular.ttf"
WARNING = "no TrueType or OpenType font is installed"
# fontconfig lists this bitmap font, but Dear ImGui cannot read it.
BITMAP_FONT = """STARTFONT 2.1
FONT -misc-dot-medium-r-normal--1-10-75-75-c-10-iso10646-1
SIZE 1 75 75
FONTBOUNDINGBOX 1 1 0 0
STARTPROPERTIES 3
FAMILY_NAME "VL PGothic"
CHARSET_REGISTRY "ISO10646"
CHARSET_ENCODING "1"
ENDPROPERTIES
CHARS 1
STARTCHAR A
ENCODING 65
SWIDTH 1000 0
DWIDTH 1 0
BBX 1 1 0 0
BITMAP
80
ENDCHAR
ENDFONT
"""


def install_only(monkeypatch: pytest.MonkeyPatch, *fonts: Path) -> None:
    folder = Path("-".join(["fonts", *(font.stem for font in fonts)])).absolute()
    folder.mkdir()
    for font in fonts:
        (folder / font.name).symlink_to(font.absolute())
    config = folder / "fonts.conf"
    config.write_text(f"<fontconfig><dir>{folder}</dir><cachedir>{folder}</cachedir></fontconfig>")
    monkeypatch.setenv("FONTCONFIG_FILE", str(config))


def screenshot() -> tuple[bytes, str]:
    """Gives the picture of a paused PLC with a Japanese title, and the inspector's warnings."""
    Path("still.yaml").write_text("title: 路面の昇降機\ndevices: {a: {model: a3sh}}")
    display = Display()
    try:
        with pytest.MonkeyPatch.context() as patch:
            for name, value in display.environment.items():
                patch.setenv(name, value)
            done = subprocess.run(
                [TTYPLC, "gui", "still.yaml", "--speed", "0", "--screenshot", "shot.png"],
                capture_output=True, text=True, timeout=3 * PATIENCE)
    finally:
        display.close()
    assert done.returncode == 0, done.stderr
    return Path("shot.png").read_bytes(), done.stderr


def test_a_font_with_japanese_comes_before_dejavu(monkeypatch: pytest.MonkeyPatch) -> None:
    pictures = []
    for fonts in [[DEJAVU], [JAPANESE], [DEJAVU, JAPANESE]]:
        install_only(monkeypatch, *fonts)
        picture, warnings = screenshot()
        assert WARNING not in warnings
        pictures.append(picture)
    assert pictures[0] != pictures[1] and pictures[1] == pictures[2]


def test_with_no_font_that_it_can_read_it_warns_once(monkeypatch: pytest.MonkeyPatch) -> None:
    Path("dot.bdf").write_text(BITMAP_FONT)
    install_only(monkeypatch, Path("dot.bdf"))
    assert screenshot()[1].count(WARNING) == 1


def test_it_can_be_used_with_no_font(monkeypatch: pytest.MonkeyPatch,
                                     gui: Callable[..., Window]) -> None:
    install_only(monkeypatch)
    window = gui("lift")
    window.click("press/E-stop")
    window.see("alarm", "emergency stop")
