from starlette.responses import Response

from variated import distributions, generators
from variated.api.call import Call
from variated.api.routing import Contract, Router
from variated.api.schemas.catalogues import DistributionList, GeneratorList
from variated.fields import Model
from variated.formats.encoding import to_json
from variated.formats.media import JSON

router = Router("Catalogues", "The distributions and generators that the service has.")

_DISTRIBUTIONS = to_json({"distributions": distributions.listing()})
_GENERATORS = to_json({"generators": generators.listing()})


@router.route(
    "GET",
    "/v1/distributions",
    Contract(id="listDistributions", summary="List the laws", reply=DistributionList),
)
async def list_distributions(call: Call) -> Response:
    """Each law with its definition, its parameters and their domains, and an example."""
    call.read_query(Model)
    return Response(_DISTRIBUTIONS, media_type=JSON.media_type)


@router.route(
    "GET", "/v1/generators", Contract(id="listGenerators", summary="List the generators", reply=GeneratorList)
)
async def list_generators(call: Call) -> Response:
    """Each generator with its definition and its ranges of seeds, streams and substreams."""
    call.read_query(Model)
    return Response(_GENERATORS, media_type=JSON.media_type)
