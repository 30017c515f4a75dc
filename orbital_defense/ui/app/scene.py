"""What every screen can do. The app keeps a stack of them, and runs the top one."""

from orbital_defense.ui.draw.canvas import Canvas, Point
from orbital_defense.ui.input.signals import Press


class AppScene:
    aims = False  # the mouse pointer is a gunsight, and is kept inside the window
    still = False  # its picture changes only in answer to input

    def draw(self, canvas: Canvas) -> None:
        raise NotImplementedError

    def update(self, wall_s: float) -> None:
        """Time passes."""

    def press(self, press: Press) -> None:
        """A key or button went down."""

    def point(self, at: Point) -> None:
        """The mouse moved."""

    def type(self, text: str) -> None:
        """Letters were typed."""

    def interrupt(self, why: str) -> None:
        """The window lost the focus, a pad was unplugged or a file was dropped."""

    def resume(self) -> None:
        """The scene above this scene has gone."""

    def close(self) -> None:
        """This scene is going, or the game is."""
