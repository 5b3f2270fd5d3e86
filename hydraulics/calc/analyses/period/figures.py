"""The plan with its time slider, and the charts of a period."""

import base64
import math

import numpy as np

from calcnote import Label, NoteBuilder, Text, listing
from calcnote.expression import finite
from calcnote.figures import NO_FRAME_VALUE, Axis, Chart, Plan, Series, Theme
from hydraulics.calc.analyses.period.history import History, Period
from hydraulics.calc.network.note import words
from hydraulics.calc.network.note.plan import bare_plan, limits_theme, spread_theme, theme
from hydraulics.calc.network.state import Floats, Indexes

AGE = Text("Water age", "Temps de séjour")
_TIME = Axis(label=Text("Time since the start", "Temps écoulé"), unit="h")
_MOST_POINTS = 1200
_TANKS_A_CHART, _MOST_TANKS = 6, 24
_STILL_L_S = 1e-4


def substance_of(period: Period) -> tuple[Label, str]:
    """Its name and its unit."""
    inputs = period.inputs
    if inputs.follows_chlorine:
        return Text("Free chlorine", "Chlore libre"), "mg/l"
    if inputs.quality_model == "trace":
        return Text("Water from {node}", "Eau issue de {node}").format(node=inputs.trace_node), "%"
    return inputs.chemical or Text("Substance", "Substance"), inputs.quality_unit


def packed(values: Floats, decimals: int) -> str:
    codes = np.round(values * 10.0**decimals)
    codes = np.where(np.abs(codes) < -NO_FRAME_VALUE, codes, NO_FRAME_VALUE)
    return base64.b64encode(codes.astype("<i2").tobytes()).decode()


def _moving(shown: Theme, frames: Floats) -> Theme:
    """Large values give up decimals, to fit in 16 bits."""
    largest = np.abs(np.nan_to_num(frames)).max(initial=0)
    while shown.decimals and largest * 10**shown.decimals >= -NO_FRAME_VALUE - 1:
        shown.decimals -= 1
    shown.frames = packed(frames, shown.decimals)
    return shown


def plan(period: Period) -> Plan:
    """It opens, and prints, at the worst instant."""
    history = period.flows
    times = sorted(history.frames)
    shown = times.index(history.worst.time_s) if history.worst else 0
    drawn = bare_plan(history.state)
    drawn.times, drawn.time_shown = [history.when(time_s) for time_s in times], shown
    drawn.key = "plan"
    drawn.title = Text(
        "The network over time; worst instant: {when}",
        "Le réseau au fil du temps ; instant le plus défavorable : {when}",
    ).format(when=drawn.times[shown])
    flow = np.array([history.frames[time_s].flow_l_s for time_s in times])
    directions = np.nan_to_num(np.sign(flow) * (np.abs(flow) > _STILL_L_S))
    drawn.link_directions = directions[shown].astype(int).tolist()
    drawn.direction_frames = packed(directions, 0)
    drawn.node_themes = _node_themes(period, times, shown)
    velocity, pipes = np.full_like(flow, np.nan), history.state.pipes
    velocity[:, pipes] = np.abs(flow[:, pipes]) / 1000 / history.state.pipe_losses.area_m2
    steps = [period.inputs.max_velocity_m_s * share for share in (0.1, 0.25, 0.5, 1)]
    drawn.link_themes = [
        _moving(theme(words.VELOCITY, "m/s", velocity[shown], steps, 2), velocity),
        _moving(spread_theme(words.FLOW, "l/s", np.abs(flow[shown])), np.abs(flow)),
    ]
    return drawn


def _node_themes(period: Period, times: list[int], shown: int) -> list[Theme]:
    inputs, history = period.inputs, period.flows
    at_junctions = np.where(history.junctions, 0.0, np.nan)
    pressure = np.array([history.frames[time_s].pressure_m for time_s in times]) + at_junctions
    limits = inputs.min_pressure_m, max(inputs.max_pressure_m, inputs.min_pressure_m + 1)
    themes = [_moving(limits_theme(words.PRESSURE, "m", pressure[shown], *limits), pressure)]
    if period.age:
        age = _quality(period.age, times)
        steps = [inputs.max_age_h * share for share in (1 / 12, 1 / 6, 1 / 3, 2 / 3, 1)]
        themes.append(_moving(theme(AGE, "h", age[shown], np.round(steps, 1).tolist(), 1), age))
    if period.substance:
        quality = _quality(period.substance, times)
        steps = [float(f"{np.nan_to_num(quality).max() * n / 5:.2g}") for n in range(1, 5)]
        if inputs.follows_chlorine:
            steps = [inputs.min_chlorine_mg_l, *(s for s in steps if s > inputs.min_chlorine_mg_l)]
        label, unit = substance_of(period)
        themes.append(_moving(theme(label, unit, quality[shown], steps, 2), quality))
        themes[-1].low_is_bad = inputs.follows_chlorine
    label = Text("Lowest pressure of the period", "Pression minimale sur la période")
    return [*themes, limits_theme(label, "m", history.pressure.low + at_junctions, *limits)]


def _quality(history: History, times: list[int]) -> Floats:
    missing = np.full(len(history.junctions), np.nan)
    return np.array([history.frames[t].quality if t in history.frames else missing for t in times])


def _thinned(values: Floats) -> Indexes:
    """The steps to draw: in a long series, the lowest and highest of each stretch."""
    if len(values) <= _MOST_POINTS:
        return np.arange(len(values))
    known = np.nan_to_num(values)
    stretches = np.array_split(np.arange(len(values)), _MOST_POINTS // 2)
    ends = [rows[pick(known[rows])] for rows in stretches for pick in (np.argmin, np.argmax)]
    return np.unique([0, *ends, len(values) - 1])


def _curve(history: History, label: Label, values: Floats, **look: object) -> Series:
    rows = _thinned(values)
    x = np.round(history.series[0][rows] / 3600, 4).tolist()
    y = [finite(value) for value in np.round(values[rows], 3).tolist()]
    return Series.model_validate({"label": label, "x": x, "y": y, **look})


def write_service_charts(note: NoteBuilder, period: Period) -> None:
    history, least = period.flows, period.inputs.min_pressure_m
    _, lowest, wanted, delivered = history.series
    flows = [_curve(history, Text("Demand", "Demande"), wanted, style="step", tone="water")]
    if (wanted - delivered > 1e-3 * wanted).any():
        label = Text("Delivered", "Débit distribué")
        flows.append(_curve(history, label, delivered, style="step", tone="limit", dash="dashed"))
    title = Text("Demand over time", "Demande au fil du temps")
    axis = Axis(label=words.FLOW, unit="l/s", minimum=0)
    note.add(Chart(key="demand", title=title, x_axis=_TIME, y_axis=axis, series=flows))
    limit = Series(
        label=Text("Least service pressure", "Pression de service minimale"),
        x=[0, history.duration_s / 3600],
        y=[least, least],
        tone="limit",
        dash="dashed",
    )
    pressures = [_curve(history, words.LOWEST_PRESSURE, lowest, style="step", tone="water"), limit]
    title = Text("Pressure at the worst consumer", "Pression chez l'abonné le plus défavorisé")
    axis = Axis(label=words.PRESSURE, unit="m")
    note.add(Chart(key="pressure", title=title, x_axis=_TIME, y_axis=axis, series=pressures))


def write_level_charts(note: NoteBuilder, history: History) -> None:
    """Of many tanks, those that come nearest to empty."""
    tanks = history.state.network.tanks
    margins = np.nan_to_num(history.levels_m).min(axis=0) - [tank.min_level_m for tank in tanks]
    drawn = np.sort(np.argsort(margins, kind="stable")[:_MOST_TANKS]).tolist()
    axis = Axis(label=Text("Depth of water", "Hauteur d'eau"), unit="m", minimum=0)
    per_chart = math.ceil(len(drawn) / math.ceil(len(drawn) / _TANKS_A_CHART))
    for start in range(0, len(drawn), per_chart):
        series = [
            _curve(history, tanks[rank].id, history.levels_m[:, rank])
            for rank in drawn[start : start + per_chart]
        ]
        title = Text("Levels in the tanks", "Marnage des réservoirs")
        if len(drawn) > per_chart:
            names = listing(tanks[rank].id for rank in drawn[start : start + per_chart])
            title = Text("{title}: {names}", "{title} : {names}").format(title=title, names=names)
        note.add(Chart(key="levels", title=title, x_axis=_TIME, y_axis=axis, series=series))


def power_chart(history: History) -> Chart:
    label = Text("Power drawn", "Puissance absorbée")
    return Chart(
        title=Text("Power drawn by all the pumps", "Puissance absorbée par l'ensemble des pompes"),
        x_axis=_TIME,
        y_axis=Axis(label=label, unit="kW", minimum=0),
        series=[_curve(history, label, history.pumping.powers_kw.sum(axis=1), style="step")],
    )
