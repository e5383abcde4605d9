import json

import numpy as np
import pytest

from variated.formats.long_lists import decode_with_long_lists

NUMBERS = json.dumps([*np.random.default_rng(1).lognormal(0, 200, 30_000).clip(0, 1e308), 7, -0.0, 2**53 + 1])
ONES = "1," * 3000


def test_it_reads_what_the_plain_decoder_does():
    text = f'{{"a": {NUMBERS}, "b": [[{ONES} null], "]", [2]], "c": [\n{ONES}true ]}}'
    assert repr(decode_with_long_lists(text, json.JSONDecoder)) == repr(json.loads(text))


@pytest.mark.parametrize(
    "text",
    [
        "[1, 2]",
        f'["[{ONES}1]"]',
        f'["[{ONES}1]", NaN]',
        f"[{ONES}]",
        f"[{'1,' * (1 << 17)}1,]",
        f"[{ONES}1e999]",
        f"[{ONES}[1]]",
        f'[{ONES}{{"a": 1, "a": 2}}]',
        f"[{ONES}1",
        f"-[{ONES}1]",
    ],
    ids=range(10),
)
def test_it_leaves_the_rest_to_the_plain_decoder(text):
    assert decode_with_long_lists(text, json.JSONDecoder) is None
