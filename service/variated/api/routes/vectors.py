"""Multinomial, Dirichlet and multivariate normal vectors, permutations, and samples without replacement."""

from fastapi import APIRouter, Response

from variated.api.openapi import example, success
from variated.api.request import ApiRequest
from variated.api.responses import VALUE_HEADERS, values_response
from variated.api.route import TolerantRoute
from variated.api.schemas.vectors import Vectors
from variated.sampling.vectors import VectorRecipe, plan_vectors

router = APIRouter(prefix="/v1", tags=["Vectors"], route_class=TolerantRoute)

_EXAMPLE = {"vector": {"name": "multinomial", "n": 20, "weights": [5, 3, 2]}, "count": 4, "seed": 1}


@router.post(
    "/vectors{format:table}",
    operation_id="vectors",
    response_model=Vectors,
    responses=success(VALUE_HEADERS),
    openapi_extra=example(_EXAMPLE),
)
async def draw_vectors(recipe: VectorRecipe, request: ApiRequest) -> Response:
    """One vector to a row. A row takes one uniform for each entry, so `next_offset` continues the table."""
    # Even with no rows, a wide vector has a set-up and a name for each column.
    await request.admit(max(recipe.count, 1) * recipe.vector.width)
    table = await request.compute(plan_vectors, recipe, request.limits, request.cancelled)
    return values_response(request, table)
