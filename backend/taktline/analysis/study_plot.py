"""A study's main-effects plot, as one page that needs no network."""

from html import escape

from plotly.graph_objects import Figure, Scatter
from plotly.subplots import make_subplots

from taktline.analysis.effects import Effect
from taktline.analysis.study import Study
from taktline.model.faults import listed

_ACCENT, _MUTED, _GRID = "#0b62a4", "#7b8591", "#e6e9ed"
_PANEL_WIDTH, _PANEL_HEIGHT = 280, 220
_READING = (
    "Each point is the mean at one level; lower is better. A solid blue line is an effect that stands out from the "
    "noise between seeds (95% confidence): there the two bars do not overlap. A dashed grey one may be noise."
)
_STYLE = (
    "body{font:15px/1.5 system-ui,sans-serif;color:#1c2530;background:#fff;margin:24px}"
    "h1{font-size:20px;margin:0}p{max-width:50em;margin:6px 0}"
)


def main_effects_figure(study: Study) -> Figure:
    """A panel for each response (rows) and parameter (columns). A row shares its scale, so slopes compare."""
    rows, columns = max(1, len(study.responses)), len(study.levels)
    figure = make_subplots(
        rows,
        columns,
        shared_yaxes=True,
        column_titles=[escape(name) for name in study.levels],
        horizontal_spacing=0.08 / columns,
        vertical_spacing=0.2 / rows,
    )
    for row, response in enumerate(study.responses, 1):
        figure.update_yaxes(title_text=response.title.replace(" (%", "<br>(%"), row=row, col=1)
        for column, effect in enumerate(response.effects, 1):
            levels = [escape(text, quote=False) for text in study.level_texts(effect.parameter)]
            figure.add_trace(_slope(effect), row, column)
            figure.update_xaxes(tickvals=[0, 1], ticktext=levels, row=row, col=column)
    figure.update_xaxes(range=[-0.4, 1.4], showgrid=False, zeroline=False, showline=True, linecolor=_MUTED)
    figure.update_yaxes(gridcolor=_GRID, zeroline=False)
    figure.update_annotations(font_size=14)
    return figure.update_layout(
        template="plotly_white",
        showlegend=False,
        width=120 + _PANEL_WIDTH * columns,
        height=80 + _PANEL_HEIGHT * rows,
        margin={"l": 90, "r": 20, "t": 50, "b": 30},
        font={"family": "system-ui, sans-serif"},
    )


def _slope(effect: Effect) -> Scatter:
    colour = _ACCENT if effect.significant else _MUTED
    error = "" if effect.standard_error is None else f", standard error {effect.standard_error:.2g}"
    return Scatter(
        x=[0, 1],
        y=[effect.at_low, effect.at_high],
        mode="lines+markers",
        line={"color": colour, "dash": "solid" if effect.significant else "dash"},
        marker={"size": 8},
        error_y={"type": "constant", "value": (effect.margin or 0) / 2, "visible": bool(effect.margin), "thickness": 1},
        hovertemplate=f"Mean %{{y:.5g}}<br>Effect {effect.effect:+.3g}{error}<extra></extra>",
    )


def main_effects_page(study: Study) -> str:
    """The plot with its caption, as HTML with Plotly's script inside."""
    title = escape(f"Main effects of the parameters of {study.method}")
    facts = f"Lines: {listed(study.lines)}. Replications: {study.replications}. Runs: {len(study.runs)}."
    caption = "".join(f"<p>{escape(text)}</p>" for text in (facts, _READING, *study.notes))
    config = {"displaylogo": False, "modeBarButtons": [["toImage"]]}
    plot = main_effects_figure(study).to_html(full_html=False, include_plotlyjs=True, config=config, div_id="plot")
    return (
        f'<!doctype html><html lang="en"><head><meta charset="utf-8"><title>{title}</title>'
        f'<link rel="icon" href="data:,"><style>{_STYLE}</style></head>'
        f"<body><h1>{title}</h1>{caption}{plot}</body></html>"
    )
