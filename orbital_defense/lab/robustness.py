"""What the papers leave out: how each law degrades with noise, delay, eccentricity and range."""

from collections.abc import Callable
from contextlib import closing
from itertools import cycle
from typing import NamedTuple

import numpy as np
from msgspec import Struct

from orbital_defense.arena import workers
from orbital_defense.arena.charts import MARKERS, SERIES
from orbital_defense.arena.duel.batches import Cell, CellTally, fly_batch
from orbital_defense.arena.testbed.options import Options, settle
from orbital_defense.arrays import Floats
from orbital_defense.game.tuning import BREEDS
from orbital_defense.lab.report import Progress, Sheet, Slide, Spread, StudyReport
from orbital_defense.lab.settings import RobustnessSettings

_SPARE_FUEL = 100
_WORTH_WORKERS = 20  # runs

_APART = 0.03  # between the laws' marks, so that equal rates can all be seen


class Factor(NamedTuple):
    label: str
    values: tuple[float, ...]  # the first is the usual
    options: Callable[[float], Options]


FACTORS = {
    "noise": Factor("noise (m)", (0, 10, 30, 100), lambda x: {"noise": (x, x / 100)}),
    "delay": Factor("delay (ticks)", (0, 6, 18, 54), lambda x: {"delay_ticks": x}),
    "eccentricity": Factor(
        "eccentricity",
        (0, 0.02, 0.07, 0.2),
        lambda x: {"truth": "kepler", "altitude_km": 2000, "eccentricity": x},
    ),
    "range": Factor(
        "range (m)", (1200, 3000, 10_000, 30_000), lambda x: {"truth": "j2", "range": x}
    ),
}


class RobustnessData(Struct, frozen=True):
    defender: str
    values: dict[str, tuple[float, ...]]  # by factor
    rates: dict[str, dict[str, Floats]]  # by factor and law: value × (rate, low, high)


def run(settings: RobustnessSettings, progress: Progress) -> StudyReport[RobustnessData]:
    cells = {
        (name, law): [_cell(settings, law, factor.options(value)) for value in factor.values]
        for name, factor in FACTORS.items()
        for law in BREEDS
    }
    tallies = {cell: CellTally(cell) for series in cells.values() for cell in series}
    batches = [batch for cell in tallies for batch in cell.batches()]
    jobs = workers.cores() if settings.runs >= _WORTH_WORKERS else 1
    with closing(workers.locally(fly_batch, iter(batches), jobs)) as coming:
        for done, flown in enumerate(coming, 1):
            tallies[flown.cell].add(flown)
            progress(done / len(batches))

    rates: dict[str, dict[str, Floats]] = {name: {} for name in FACTORS}
    sheet = Sheet("robustness", settings=settings)
    for (name, law), series in cells.items():
        reports = [tallies[cell].report() for cell in series]
        rates[name][law] = found = np.array([(x.capture_rate, *x.capture_rate_95) for x in reports])
        sheet.topic("captures", factor=name, label=FACTORS[name].label, law=law)
        for value, (rate, low, high) in zip(FACTORS[name].values, 100 * found, strict=True):
            spread = Spread("95% interval", float(low), float(high), settings.runs)
            sheet.add("rate", float(rate), spread=spread, value=value)
    values = {name: factor.values for name, factor in FACTORS.items()}
    return sheet.report(RobustnessData(settings.defender, values, rates))


def _cell(settings: RobustnessSettings, law: str, options: Options) -> Cell:
    shared = {"thrust": settings.thrust, "seconds": settings.seconds, "filter": settings.filter}
    terms = settle(law, {**shared, "fuel": _SPARE_FUEL, "defender_fuel": _SPARE_FUEL, **options})
    return Cell(law, settings.defender, terms, settings.runs, settings.seed)


def _draw_captures(slide: Slide, data: RobustnessData) -> None:
    title = f"Captures of the defender {data.defender}, with 95% intervals"
    panels = slide.panels(title, 2, 2, legend=len(data.rates["noise"]))
    for axes, (name, rates) in zip(panels, data.rates.items(), strict=True):
        places = range(len(data.values[name]))
        looks = zip(rates.items(), cycle(SERIES), cycle(MARKERS))
        for number, ((law, found), colour, marker) in enumerate(looks):
            rate, low, high = 100 * found.T
            shifted = [place + _APART * (number - (len(rates) - 1) / 2) for place in places]
            errors = (rate - low).clip(0), (high - rate).clip(0)
            axes.errorbar(shifted, rate, errors, color=colour, marker=marker, label=law)
        axes.set_xticks(places, [f"{value:,g}" for value in data.values[name]])
        axes.set(xlabel=FACTORS[name].label, ylabel="captures (%)", ylim=(-4, 104))


FIGURES = {"captures": _draw_captures}
