"""Draws a replayed mission: as one picture, or as an animation."""

import warnings
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib import rc_context
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.patches import Circle
from PIL import Image

from tacitsar_ros.formats.files import replacing
from tacitsar_ros.mission.decision import FOLLOW, GO
from tacitsar_ros.report.backdrop import HALO, draw_compass, draw_ground, frame_view
from tacitsar_ros.report.fonts import fit_fonts
from tacitsar_ros.report.picture import CANDIDATE, HERS, STYLE, UAV, draw_landmarks, literal, save
from tacitsar_ros.runtime.replay import Replay
from tacitsar_ros.settings.errors import InvalidInput

_FRAMES, _FRAME_MS, _PAUSE_MS = 60, 150, 1800
_MOST_LINES = 8


class _Scene:
    def __init__(self, replay: Replay) -> None:
        assert replay.briefing is not None
        self._moments, scenario = replay.moments, replay.briefing.scenario
        # Far landmarks that played no part would only make the two of them small.
        used = {name for each in replay.decisions for name in (each.signal, each.expected)}
        led = any(each.kind == FOLLOW for each in replay.decisions)
        self._landmarks = {
            name: at for name, at in scenario.landmarks.items() if name in used or not led
        }
        self._her = np.array([each.her or (np.nan, np.nan) for each in self._moments])
        self._uav = np.array([each.uav[:2] for each in self._moments])
        self._minutes = np.array([each.time - self._moments[0].time for each in self._moments]) / 60
        self.figure = Figure(figsize=(9.6, 6.2), dpi=90)
        axes, chart = (
            self.figure.add_axes((0.08, 0.09, 0.53, 0.78)),
            self.figure.add_axes((0.69, 0.55, 0.29, 0.3)),
        )
        legend = draw_ground(axes, replay.briefing.grid)
        draw_landmarks(axes, self._landmarks, None)

        def line(label: str, form: str, **style: Any) -> Any:
            legend.extend(axes.plot([], [], form, label=label, **style))
            return legend[-1]

        dot = {"markeredgecolor": "black", "zorder": 7}
        self._lines = [
            line("the UAV flew", "-", color=UAV, linewidth=1),
            line("she was seen", "-", color=HERS, linewidth=2.5, path_effects=HALO),
            line("the signal", "^", color=CANDIDATE, markersize=13, **dot),
            line("“follow me”", ":", color="black", linewidth=2, path_effects=HALO, zorder=6),
            line("the planned meeting", "*", color="white", markersize=14, **dot),
            line("the UAV", "D", color=UAV, markersize=7, **dot),
            line("she", "o", color=HERS, markersize=8, **dot),
        ]
        for shown, entry in ((self._landmarks, self._lines[2]), (led, self._lines[3])):
            if not shown:
                legend.remove(entry)
        self._reach = axes.add_patch(
            Circle((0, 0), scenario.settings.contact_radius, fill=False, color=UAV)
        )
        seen = self._her[~np.isnan(self._her[:, 0])]
        frame_view(
            axes,
            replay.briefing.grid,
            np.vstack(
                [seen, self._uav, replay.decisions[-1].rendezvous, *self._landmarks.values()]
            ),
        )
        draw_compass(axes)
        self.figure.legend(
            handles=legend, loc="upper left", bbox_to_anchor=(0.66, 0.44), frameon=False
        )
        names = sorted(
            self._landmarks, key=lambda name: -max(m.belief.get(name, 0) for m in self._moments)
        )[:_MOST_LINES]
        self._curves = [
            (chart.plot([], [])[0], [m.belief.get(name, 0) for m in self._moments])
            for name in names
        ]
        chart.legend(
            [each for each, _ in self._curves],
            [literal(name, 14) for name in names],
            fontsize=8,
            loc="center right",
        )
        chart.set(xlim=(0, max(self._minutes[-1], 0.1)), ylim=(-0.03, 1.03), xlabel="minutes")
        chart.set_title("Where she is heading: belief", loc="left", fontsize=10)
        if not any(each.belief for each in self._moments):
            gaps = np.hypot(*(self._her - self._uav).T)
            self._curves = [(chart.plot([], [], color=UAV)[0], gaps.tolist())]
            chart.get_legend().remove()
            chart.set_ylim(0, 1.1 * np.nanmax([1, *gaps]))
            chart.set_title("Metres between them", loc="left", fontsize=10)
        self._title = self.figure.text(0.02, 0.975, "", va="top", fontsize=12, weight="bold")

    def show(self, index: int) -> None:
        decision, upto = self._moments[index].decision, slice(index + 1)
        signal = self._landmarks.get(decision.signal, ()) if decision.kind == GO else ()
        shapes = (
            self._uav[upto],
            self._her[upto],
            signal,
            [self._her[index], self._uav[index]] if decision.kind == FOLLOW else (),
            decision.rendezvous,
            self._uav[index],
            self._her[index],
        )
        for line, points in zip(self._lines, shapes, strict=True):
            line.set_data(*np.reshape(points, (-1, 2)).T)
        self._reach.center = self._uav[index]
        for line, values in self._curves:
            line.set_data(self._minutes[upto], values[upto])
        news = next(
            m.decision
            for m in self._moments[index::-1]
            if m.decision.plan or m.decision.state != "watching" or m is self._moments[0]
        )
        then = (news.time - self._moments[0].time) / 60
        self._title.set_text(
            f"{self._minutes[index]:.0f} min: {decision.state}\n"
            f"At {then:.0f} min: {literal(news.reason, 85)}"
        )


def draw_replay(replay: Replay, path: Path) -> None:
    """A name that ends in .gif gives an animation, which lingers at each new signal."""
    if not replay.moments:
        raise InvalidInput("The log holds no decision to draw.")
    with rc_context(STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        scene, last = _Scene(replay), len(replay.moments) - 1
        if path.suffix.lower() != ".gif":
            scene.show(last)
            save(scene.figure, path)
            return
        fit_fonts(scene.figure)
        showings = [each.decision.showing for each in replay.moments]
        pauses = {0, last, *(np.flatnonzero(np.diff(showings)) + 1).tolist()[:_FRAMES]}
        indices = sorted({*np.linspace(0, last, _FRAMES).astype(int).tolist(), *pauses})
        canvas, frames = FigureCanvasAgg(scene.figure), []
        for index in indices:
            scene.show(index)
            canvas.draw()
            frames.append(Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB"))
    both = Image.fromarray(np.vstack([np.asarray(frames[0]), np.asarray(frames[-1])]))
    # With no greys of its own, a palette would tint the hillshade like ground where they can meet.
    colours = both.quantize(192, Image.Quantize.MAXCOVERAGE).getpalette() or []
    palette = Image.new("P", (1, 1))
    palette.putpalette([*np.arange(0, 256, 4).repeat(3).tolist(), *colours[: 3 * 192]])
    frames = [frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames]
    with replacing(path) as draft:
        lengths = [_PAUSE_MS if index in pauses else _FRAME_MS for index in indices]
        frames[0].save(
            draft, "GIF", save_all=True, append_images=frames[1:], duration=lengths, loop=0
        )
