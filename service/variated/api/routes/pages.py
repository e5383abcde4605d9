"""`/openapi.json` and `/docs`. Links are relative, and the scripts come from an installed package."""

from fastapi import APIRouter, Request, Response
from fastapi.openapi.docs import get_swagger_ui_html
from fastapi.responses import RedirectResponse

from variated.api.responses import json_response

router = APIRouter(include_in_schema=False)


@router.api_route("/openapi.json", methods=["GET", "HEAD"])
def openapi(request: Request) -> Response:
    """Not `async`, because the first call takes a while."""
    document = request.app.openapi()
    server = document["servers"][0] | {"url": request.scope.get("root_path") or "/"}
    return json_response(document | {"servers": [server]})


@router.api_route("/docs", methods=["GET", "HEAD"])
async def docs() -> Response:
    return get_swagger_ui_html(
        openapi_url="openapi.json",
        title="variated: routes",
        swagger_js_url="docs/assets/swagger-ui-bundle.js",
        swagger_css_url="docs/assets/swagger-ui.css",
        swagger_favicon_url="docs/assets/favicon-32x32.png",
        swagger_ui_parameters={"tryItOutEnabled": True, "validatorUrl": None},
    )


@router.get("/docs/")
async def docs_with_a_slash() -> Response:
    return RedirectResponse("../docs")
