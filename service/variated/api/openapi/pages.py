"""`/openapi.json` and `/docs`, whose scripts come from an installed package and not from the internet."""

from typing import Any

from fastapi.openapi.docs import get_swagger_ui_html
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import BaseRoute, Mount, Route
from starlette.staticfiles import StaticFiles

from variated.formats.encoding import to_json
from variated.formats.media import JSON

_ASSETS = "/docs/assets"


def documentation_routes(document: dict[str, Any]) -> list[BaseRoute]:
    body = to_json(document)

    async def openapi(request: Request) -> Response:
        return Response(body, media_type=JSON.media_type)

    async def docs(request: Request) -> Response:
        return get_swagger_ui_html(
            openapi_url="/openapi.json",
            title="variated: routes",
            swagger_js_url=f"{_ASSETS}/swagger-ui-bundle.js",
            swagger_css_url=f"{_ASSETS}/swagger-ui.css",
            swagger_favicon_url=f"{_ASSETS}/favicon-32x32.png",
            swagger_ui_parameters={"tryItOutEnabled": True, "validatorUrl": None},
        )

    assets = StaticFiles(packages=[("fastapi_swagger", "resources")])
    return [Route("/openapi.json", openapi), Route("/docs", docs), Mount(_ASSETS, assets)]
