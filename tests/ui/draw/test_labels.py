from itertools import combinations

import pygame
import pytest

from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.labels import Labels
from orbital_defense.ui.draw.palette import INK


@pytest.mark.parametrize("at", [(30, 360), (1250, 360), (640, 30), (640, 690)])
def test_five_vital_labels_at_one_spot_on_the_edge_do_not_overlap(at):
    canvas, labels, boxes = Canvas(pygame.Surface((1280, 720))), Labels(), []
    for key in range(5):
        labels.add(key, at, 20, ["LANCER INBOUND"], INK, vital=True)
    labels.draw(canvas, canvas.rect, boxes)
    assert len(boxes) == 5
    assert not any(one.colliderect(other) for one, other in combinations(boxes, 2))
