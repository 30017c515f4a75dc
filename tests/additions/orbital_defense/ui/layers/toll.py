from orbital_defense.game.rules.toll import TollState
from pygame import FRect

from orbital_defense.ui.draw.fight.layer import Layer


class TollLayer(Layer):
    def draw_cues(self, canvas, moment):
        canvas.block(FRect(0, 100, 10 * TollState.of(moment.view).owed, 4), (255, 0, 255))
