"""The window's way to make sound. With no device, every call does nothing."""

from collections.abc import Iterable, Mapping
from typing import Literal

import pygame

from orbital_defense.game.view import View
from orbital_defense.pilots.hunter import Mind
from orbital_defense.ui.sound.device import Device
from orbital_defense.ui.sound.listener import CALM, Listener, Noise
from orbital_defense.ui.sound.mixer import Mixer

Cue = Literal["move", "select", "back", "deny", "step", "medal", "count", "burn"]

_UNHEARD_WALL_S = 0.3  # a match that goes unheard for this long has stopped


class Speakers:
    def __init__(self) -> None:
        self._device = Device()
        self._first_frame_out = False
        self._listener = Listener()
        self._unheard_wall_s = _UNHEARD_WALL_S
        self._effects_volume = self._music_volume = 1.0

    @property
    def _mixer(self) -> Mixer | None:
        return self._device.mixer

    @property
    def ready(self) -> bool:
        """Whether there is a device, and every sound has been made."""
        return bool(self._mixer and self._mixer.bank.music)

    def set_volumes(self, master: float, effects: float, music: float) -> None:
        """Each volume is from 0 to 1."""
        master, effects, music = (min(1.0, max(0.0, level)) for level in (master, effects, music))
        self._effects_volume, self._music_volume = master * effects, master * music

    def hear(self, view: View, minds: Mapping[int, Mind]) -> None:
        """Sound a tick that is played at normal speed."""
        if self._mixer:
            self._unheard_wall_s = 0.0
            self._play(self._listener.hear(view, minds))

    def hush(self) -> None:
        """Fade all but the calm music, until the next `hear`."""
        self._unheard_wall_s = _UNHEARD_WALL_S

    def cue(self, name: Cue) -> None:
        self._play([Noise(name)])

    def update(self, wall_s: float) -> None:
        """Mix one frame, of this length."""
        levels = self._listener.levels if self._unheard_wall_s < _UNHEARD_WALL_S else CALM
        self._unheard_wall_s += wall_s
        try:
            if self._mixer:
                self._mixer.bank.give_turn()
                self._mixer.mix(wall_s, levels, self._effects_volume, self._music_volume)
        except pygame.error:
            self._device.drop()
        if self._first_frame_out:
            self._device.update(wall_s, self._music_volume)
        self._first_frame_out = True

    def unplugged(self) -> None:
        """The device has gone. Sound moves to another when there is one."""
        self._device.drop()

    def close(self) -> None:
        self._device.close()

    def _play(self, noises: Iterable[Noise]) -> None:
        if self._mixer and self._effects_volume:
            try:
                for noise in noises:
                    self._mixer.play(*noise, self._effects_volume)
            except pygame.error:
                self._device.drop()
