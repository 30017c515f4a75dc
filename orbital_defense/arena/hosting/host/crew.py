"""Carrying out the game's orders, with one instance of the user's class for each craft."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from msgspec.structs import replace

from orbital_defense.arena.hosting import wire
from orbital_defense.arena.hosting.host.answers import checked, chosen, failure
from orbital_defense.arena.hosting.host.loading import Loaded
from orbital_defense.arena.views import AttackerView, CraftView, DefenderView

if TYPE_CHECKING:  # what needs the testbed is imported late, so that a match starts sooner
    from orbital_defense.arena.hosting.host.batch import BatchCrew


class Crew:
    _loaded: Loaded
    _batch: "BatchCrew | None"

    def __init__(self, progress: Callable[[], object]) -> None:
        """`progress` is called between the calls to pilots that one order leads to."""
        self._progress = progress

    def obey(self, order: wire.Order, spared: type[BaseException] | tuple[()] = ()) -> wire.Reply:
        """Whatever the pilot raises is its forfeit, `sys.exit` too, but for what is `spared`."""
        try:
            return self._obey(order) or wire.Reply()
        except spared:
            raise
        except BaseException as error:
            return failure(error, self._bot.folder)

    def _obey(self, order: wire.Order) -> wire.Reply | None:
        match order:
            case DefenderView() | AttackerView():
                self._views[order.me.id] = order
                return wire.Reply(checked(self._pilots[order.me.id].command(order)))
            case wire.Load():
                return self._load(order)
            case wire.Board():
                self._pilots[order.craft] = self._pilot()
            case wire.Leave():
                self._leave(order)
            case wire.Choose():
                return wire.Reply(pick=chosen(self._pilots[order.view.me.id], order))
            case wire.Finish():
                self._views |= {view.me.id: view for view in order.views}
                for craft in [craft for craft in self._pilots if craft in self._views]:
                    self._pilots[craft].finish(self._views[craft], order.outcome)
                    self._progress()
            case wire.OpenBatch():
                from orbital_defense.arena.hosting.host.batch import BatchCrew

                self._batch = BatchCrew(self._bot, self._loaded, order, self._progress)
            case _:
                assert self._batch
                self._batch.obey(order)
        return None

    def _load(self, order: wire.Load) -> wire.Reply:
        self._bot = order.bot
        self._pilots: dict[int, Any] = {}
        self._views: dict[int, CraftView] = {}  # the last that each was shown
        self._batch = None
        self._loaded = Loaded(order.bot, order.seed)
        self._finishes = hasattr(self._loaded.kind, "finish")
        return wire.Reply(batched=self._loaded.batched, finishes=self._finishes)

    def _pilot(self) -> Any:
        if self._loaded.plain:
            return self._loaded.make()
        from orbital_defense.arena.hosting.host.conversions import BatchOfOne

        return BatchOfOne(self._loaded.make())

    def _leave(self, order: wire.Leave) -> None:
        """A pilot that wants to hear the outcome is kept until there is one."""
        view = self._views.pop(order.craft)
        if self._finishes:
            self._views[order.craft] = replace(view, fate=order.fate)
        else:
            del self._pilots[order.craft]
