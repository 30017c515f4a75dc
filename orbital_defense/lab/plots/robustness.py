"""Each law's capture rate as its assumptions fail."""

from itertools import cycle

from orbital_defense.arena.charts import MARKERS, SERIES
from orbital_defense.lab.plots import Slide
from orbital_defense.lab.robustness import FACTORS, RobustnessData

_APART = 0.03  # between the laws' marks, so that equal rates can all be seen


def _captures(slide: Slide, data: RobustnessData) -> None:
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


FIGURES = {"captures": _captures}
