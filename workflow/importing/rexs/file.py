"""The bytes of a REXS file, zipped or not, XML or JSON, as plain data in the layout of JSON."""

import base64
import io
import json
import re
import zipfile
import zlib
from typing import Any

import numpy as np
from defusedxml import DefusedXmlException, ElementTree

from gearstiff.analytic.errors import InputError
from gearstiff.workflow.inputs.reading.limits import MAX_UNPACKED_BYTES
from gearstiff.workflow.inputs.reading.text import decode

DECLARED = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""")
WIDER = {"gb2312": "gb18030", "gbk": "gb18030"}  # files often hold more than they declare
CODES = {"int32": "<i4", "float32": "<f4", "float64": "<f8"}


def unpacked(data: bytes) -> bytes:
    """The one model in a zip archive; any other data as it is."""
    if not data.startswith(b"PK\x03\x04"):
        return data
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            names = [
                name
                for name in archive.namelist()
                if name.lower().endswith((".rexs", ".rexsj")) and "__MACOSX/" not in name
            ]
            if len(names) != 1:
                raise InputError(
                    f"is an archive with {len(names)} .rexs or .rexsj files in it; it needs one"
                )
            with archive.open(names[0]) as member:
                data = member.read(MAX_UNPACKED_BYTES + 1)
    except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, OSError) as error:
        raise InputError(f"is an archive that cannot be opened ({error})") from error
    if len(data) > MAX_UNPACKED_BYTES:
        raise InputError(f"unpacks to more than the limit of {MAX_UNPACKED_BYTES >> 20} MB")
    return data


def model_tree(data: bytes) -> dict[str, Any]:
    declared = DECLARED.match(data[:300])
    encoding = declared[1].decode().lower() if declared else None
    if encoding and encoding.startswith(("utf-16", "utf-32")):  # saved anew as plain bytes
        encoding = None
    text = decode(data, WIDER.get(encoding or "", encoding)).lstrip()
    try:
        return json.loads(text)["model"] if text.startswith("{") else _from_xml(text)
    except DefusedXmlException as error:
        raise InputError("declares XML entities, which are never expanded; remove them") from error


def decoded(code: str, text: str) -> list[float]:
    return np.frombuffer(base64.b64decode(text), CODES[code]).tolist()


def _value(attribute: Any) -> Any:
    if len(attribute) and (code := attribute[0].get("code")):
        return decoded(code, attribute[0].text or "")
    return [cell.text for cell in attribute.iter("c")] or (attribute.text or "").strip()


def _from_xml(text: str) -> dict[str, Any]:
    def component(node: Any) -> dict[str, Any]:
        values = [each.attrib | {"value": _value(each)} for each in node.findall("attribute")]
        return node.attrib | {"attributes": values}

    root = ElementTree.fromstring(text)
    if root.find("components") is None:
        raise ValueError("it has no components")
    cases = root.findall("load_spectrum/load_case")
    return {
        "version": root.get("version"),
        "components": list(map(component, root.findall("components/component"))),
        "relations": [
            node.attrib | {"refs": [ref.attrib for ref in node]}
            for node in root.findall("relations/relation")
        ],
        "load_spectrum": {
            "load_cases": [c.attrib | {"components": list(map(component, c))} for c in cases]
        },
    }
