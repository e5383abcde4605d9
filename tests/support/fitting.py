"""Fits made in-process, from requests written as they would be sent."""

import numpy as np
import orjson

from variated.fields import parse
from variated.fitting import FitRequest, fit


def sent(fields):
    return orjson.loads(orjson.dumps(fields, option=orjson.OPT_SERIALIZE_NUMPY))


def answer(function, model, **fields):
    response = function(parse(model, sent(fields)))
    # NaN and infinities would be written as null.
    assert b"null" not in orjson.dumps(response)
    return response


def fitted(data=None, candidates=None, resamples=0, **fields):
    return answer(fit, FitRequest, data=data, candidates=candidates, resamples=resamples, **fields)


def by_title(response):
    return {found["title"]: found for found in response["fits"]}


def reasons(response):
    return {skipped["name"]: skipped["reason"] for skipped in response["skipped"]}


def warned(response, words):
    return any(words in warning for warning in response["warnings"])


def rng(seed=1):
    return np.random.default_rng(seed)
