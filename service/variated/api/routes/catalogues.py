"""The distributions and generators that the service has."""

from fastapi import APIRouter, Response

from variated import distributions, generators
from variated.api.route import TolerantRoute
from variated.api.schemas.catalogues import DistributionList, GeneratorList
from variated.formats.encoding import to_json
from variated.formats.media import JSON

router = APIRouter(prefix="/v1", tags=["Catalogues"], route_class=TolerantRoute)

_DISTRIBUTIONS = to_json({"distributions": distributions.listing()})
_GENERATORS = to_json({"generators": generators.listing()})


@router.get("/distributions", operation_id="listDistributions", response_model=DistributionList)
async def list_distributions() -> Response:
    """Each distribution with its definition, its parameters and their domains, and an example."""
    return Response(_DISTRIBUTIONS, media_type=JSON.media_type)


@router.get("/generators", operation_id="listGenerators", response_model=GeneratorList)
async def list_generators() -> Response:
    """Each generator with its definition and its ranges of seeds, streams and substreams."""
    return Response(_GENERATORS, media_type=JSON.media_type)
