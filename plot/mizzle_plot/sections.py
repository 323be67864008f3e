"""A 2D run: fields with streamlines, time series, and an animation."""

from pathlib import Path

import numpy as np
from matplotlib.animation import PillowWriter
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .box import draw_spectra
from .fields import FIELDS, colour_limit, draw_paths
from .output import BadInputError, Output, clock


def draw_streamlines(axes: Axes, output: Output, record: int) -> None:
    u, w = (output.values(name, time=record)[0] for name in "uw")
    if min(u.shape) < 2 or not (u.any() or w.any()):
        return
    x, z = output.data["x"].to_numpy(), output.data["z"].to_numpy()
    axes.streamplot(x, z, u, w, color="0.45", linewidth=0.4, density=0.6, arrowsize=0.7)


def draw_record(
    figure: Figure, output: Output, record: int, member: int, tops: list[float]
) -> None:
    x, z = output.edges("x"), output.edges("z")
    wide = x[-1] > 2 * z[-1]
    panels = figure.subplot_mosaic("00P;00P;11P;11S;22S;22S" if wide else "001122;001122;PPPSSS")
    for index, (field, top) in enumerate(zip(FIELDS, tops, strict=True)):
        axes = panels[str(index)]
        field.paint(axes, x, z, output.values(field.name, time=record)[member], top)
        draw_streamlines(axes, output, record)
        axes.set(xlabel="x (m)", ylabel="z (m)", xlim=(0, x[-1]), ylim=(0, z[-1]))
    draw_paths(panels["P"], output)
    panels["P"].axvline(output.seconds[record] / 60, color="0.6", linewidth=0.8)
    whose = f" of member {member}" if output.members > 1 else ""
    panels["P"].set_title(f"fields{whose} at {clock(output.seconds[record])}")
    draw_spectra(panels["S"], output)


def draw(output: Output, seconds: float | None, member: int) -> Figure:
    """Without a time, shows the record with the most of both cloud and rain."""
    if seconds is None:
        rain = output.values("rain_water_path")[member]
        both = rain * output.values("cloud_water_path")[member]
        record = int(both.argmax()) if rain.max() > 1e-3 and both.any() else -1
    elif output.seconds[0] <= seconds <= output.seconds[-1]:
        record = int(np.abs(output.seconds - seconds).argmin())
    else:
        first, last = output.seconds[[0, -1]]
        raise BadInputError(f"--time: the records go from {first:g} to {last:g} s")
    tops = [colour_limit(output.values(field.name, time=record)[member]) for field in FIELDS]
    figure = output.figure(12, 6)
    draw_record(figure, output, record, member, tops)
    return figure


def animate(output: Output, member: int, target: Path) -> None:
    records = output.spaced_records(min(len(output.seconds), 100))
    tops = [colour_limit(output.values(field.name, time=records)[member]) for field in FIELDS]
    figure = output.figure(12, 6)
    writer = PillowWriter(fps=8)
    with writer.saving(figure, target, dpi=80):
        for record in records:
            for axes in figure.axes[::-1]:
                axes.remove()
            draw_record(figure, output, record, member, tops)
            writer.grab_frame()
