"""LaTeX as MathML, which a browser draws with no script and no network."""

import re

from markupsafe import Markup

FUNCTION = re.compile(r"<m[io]>((?:arc)?(?:sin|cos|tan)|ln|max|min)</m[io]>")
SIGN = re.compile(r"(?<=&#x000(?:3D|2C);</mo>)<mo>&#x02212;</mo>")  # a minus after = or a comma


class Math(str):
    """Our own text, with LaTeX between dollar signs. A user's text is never one."""


def mathml(tex: str, display: bool = False) -> Markup:
    from latex2mathml.converter import convert

    found = convert(tex, display="block" if display else "inline")
    # Browsers leave no room after a function's name, and too much after a sign.
    found = FUNCTION.sub(r'<mo lspace="0" rspace="0.17em">\1</mo>', found)
    found = SIGN.sub('<mo form="prefix">&#x02212;</mo>', found)
    return Markup(re.sub(' xmlns=".*?"', "", found))


def shown(value: object) -> object:
    if not isinstance(value, Math):
        return value
    parts = enumerate(value.split("$"))
    return Markup().join(mathml(part) if index % 2 else part for index, part in parts)
