"""Whether a material's name is that of a steel."""

import re

from gearstiff.workflow.inputs.reading.forms import plain
from gearstiff.workflow.inputs.reading.vocabulary import words

# By the systems of EN, AISI, JIS and GB: 16MnCr5, C45, S45C, 8620, EN36, 1.7225, 45#.
STEEL_GRADE = re.compile(
    r"x?\d{1,3} ?(cr|mn|ni|mo|si)[a-z]* ?[\d -]*[a-z]?|(c|ck|st|en|s|e) ?\d{2,3}[a-z]{0,2}"
    r"|(1[01]|4[1368]|5[12]|8[67]|93)\d\d ?h?|1\.\d{4}|[2-5][05] ?#?"
)


def _holds(name: object, part: str) -> bool:
    text = plain(name)
    for word in words(part).values():
        edges = ("(?<![a-z])", "(?![a-z])") if word.isascii() else ("", "")
        if re.search(re.escape(word.lower()).join(edges), text):
            return True
    return False


def is_no_steel(name: object) -> bool:
    return _holds(name, "other_materials")


def is_steel(name: object) -> bool:
    named = _holds(name, "steels") or STEEL_GRADE.match(plain(name))
    return bool(named) and not is_no_steel(name)
