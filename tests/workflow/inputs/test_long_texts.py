"""A reader whose time grew with the square of a text's length would not finish these."""

import pytest
from long_inputs import PLACES, TEXTS, refusal, written


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("place", PLACES)
def test_a_very_long_text_gets_a_short_refusal(tmp_path, place):
    for text in TEXTS:
        message = refusal(written(tmp_path, place, text, 120_000))
        assert message and len(message) < 1500, text
