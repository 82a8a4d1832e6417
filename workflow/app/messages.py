"""The library's errors, warnings and notes as sentences of the page, each with its key."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from gearstiff.workflow.app.document import key_of
from gearstiff.workflow.app.workbench import Workbench
from gearstiff.workflow.inputs.reading.document import NEXT_FAULT
from gearstiff.workflow.outputs.words import capital, flat, heading

# A key has an underscore, or begins with a section. A word in quotes or a file's name is none.
KEY = re.compile(
    r"(?<![\w'./\\-])"
    r"(?:(?:pinion|gear|sun|planets?|ring|duty|oil|friction|design)\.|[a-z][a-z\d.]{0,40}_)"
    r"[\w.]{0,80}\w(?![\w']|\.\w)(?<!\.csv)(?<!\.xlsx)"
)
IN_BRACES = re.compile(r"(?: =|, as in) (?:\w{1,30}: )?\{[^}]{0,200}\}+")  # a case file's syntax


@dataclass(frozen=True)
class Note:
    key: str | None
    text: str
    is_error: bool = False


def sentence(text: str) -> str:
    """An error may begin with a key, which keeps its spelling."""
    text = text.replace("`", "").replace(" um", " µm").replace("kg/m3", "kg/m³").strip()
    begins_with_a_key = not text.partition(" ")[0].rstrip(",").replace("'", "").isalpha()
    return (text if begins_with_a_key else capital(text)) + "." * (text[-1:] not in ".?")


def _with_words(text: str) -> str:
    return KEY.sub(lambda key: f"“{heading(key[0])}”", text)


def in_the_forms_words(text: str) -> str:
    """The library names keys as a case file spells them, which a user of the page never sees."""
    return sentence(_with_words(IN_BRACES.sub("", text)))


def errors_of(bench: Workbench) -> list[Note]:
    """One error may list several faults. If the first names no key, it follows the last edit."""
    if not bench.failure:
        return []
    keys = dict(enumerate(bench.failure.keys))
    if bench.edited and not keys.get(0):
        keys[0] = key_of(bench.edited[-1])
    lines = enumerate(str(bench.failure).split(NEXT_FAULT))
    return [Note(keys.get(n), in_the_forms_words(line), is_error=True) for n, line in lines]


def notes_of_the_file(bench: Workbench) -> list[str]:
    """Only the key that a note begins with is ours. Others are the file's own names."""
    parts = (note.partition(" ") for note in bench.step.mesh.notes)
    return [_with_words(first) + space + rest for first, space, rest in parts]


def warnings_of(bench: Workbench) -> Iterator[Note]:
    """What the import assumed stands beside a value for as long as that is not changed."""
    mesh = bench.step.mesh
    if mesh.assumed:
        read, now = dict(flat(mesh.document)), dict(flat(bench.document))
        for key, why in mesh.assumed.items():
            if key in read and read[key] == now.get(key):
                yield Note(key, sentence(why))
    if bench.answer and not bench.failure:
        yield from (Note(each.key, sentence(each.plain)) for each in bench.answer.diagnostics)
