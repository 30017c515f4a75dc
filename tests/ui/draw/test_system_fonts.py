from pathlib import Path

import matplotlib
import pygame

from orbital_defense.ui.draw import lettering, system_fonts

FONTS = Path(matplotlib.get_data_path()) / "fonts" / "ttf"


def test_any_installed_font_that_has_the_letters_is_found(monkeypatch, tmp_path):
    (tmp_path / "broken.ttf").write_text("not a font")
    installed = {
        "broken": tmp_path / "broken.ttf",
        "latin": FONTS / "cmr10.ttf",
        "wide": FONTS / "DejaVuSans.ttf",
    }
    monkeypatch.setattr(pygame.font, "get_fonts", lambda: list(installed))
    monkeypatch.setattr(pygame.font, "match_font", lambda name: str(installed[name]))
    pictures = [lettering.lettered(word, 21, (255, 255, 255), False) for word in ("ᐁᐃᐅ", "ᐊᐅᐃ")]
    assert len({pygame.image.tobytes(picture, "RGBA") for picture in pictures}) == 2  # not boxes
    assert system_fonts.font_with(frozenset("ᐁᐃᐅ")) == str(installed["wide"])
