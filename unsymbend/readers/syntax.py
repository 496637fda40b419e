"""Parsing the TOML or JSON of a problem, with advice on the line at fault."""

import re
import tomllib
from typing import Any

from ..errors import Fault, InputError, restate
from ..validate import MAX_VERTICES, at_most, shown

MAX_KEY_PARTS = 32
"""No problem needs a quarter of these, and the TOML parser's memory grows with their square."""

_TEXT_OR_COMMENT = re.compile(
    "|".join(
        (
            r'"""(?:[^\\"]|\\.|"(?!""))*+(?:"{3,5})?',
            r'"(?:[^"\\\n]|\\.)*+"?',
            r"'''.*?(?:'{3,5}|\Z)",
            r"'[^'\n]*'?",
            r"#[^\n]*",
        )
    ),
    re.DOTALL,
)
_LONG_KEY = re.compile(rf"(?:\.[ \t\xa0]*+[\w-]++[ \t\xa0]*+){{{MAX_KEY_PARTS}}}")
_ROW = r"\[[^\[\],]*+,[^\[\]]*+\]"
_LINE_NUMBER = r"line (\d+),? column"

_ADVICE = (
    (r"^\s*```", "remove the lines of ``` that came with the copied text"),
    (r"^\s*(//|/\*)", "a comment starts with # in TOML, and JSON has none"),
    (r"[“”‘’]", "use straight quotes"),
    (r"\\", "write a path with / in place of \\"),
    (r"[=:]\s*(True|False|TRUE|FALSE)\b", "write true and false in lower case"),
    (r"=\s*-?\d+,\d", "write a decimal with a point"),
    (r"=\s*-?\.\d|\d\.(?!\d)", "a decimal point needs a digit on each side"),
)
"""What a line that can't be parsed looks like, and what to do about it. The first match is given."""
_USUAL_ADVICE = 'text such as "9 ft" needs straight quotes, and true is in lower case'


def parse_document(text: str, *, is_json: bool = False) -> Any:
    """The content of TOML or JSON text. Text that opens with a brace is JSON."""
    if not text.strip():
        raise InputError("it is empty; `unsymbend example angle` prints a problem to start from")
    is_json = is_json or text.lstrip().startswith("{")
    _refuse_oversized(text)
    parse = _from_json if is_json else tomllib.loads
    try:
        try:
            return parse(text)
        except ValueError:  # text copied from a web page often has no-break spaces between its words
            if "\xa0" not in text:
                raise
            return parse(text.replace("\xa0", " "))
    except ValueError as error:
        raise _explained(str(error), text, is_json) from None
    except RecursionError:
        raise InputError("its lists or tables are nested too deep") from None


def _refuse_oversized(text: str) -> None:
    """Refuse, before it is parsed, what the parser would spend long on."""
    structure = _TEXT_OR_COMMENT.sub("_", text)
    if _LONG_KEY.search(structure):
        raise InputError(f"a dotted key is nested too deep: the limit is {MAX_KEY_PARTS} parts")
    if structure.count("[") > MAX_VERTICES:
        at_most("vertices", len(re.findall(_ROW, structure)), MAX_VERTICES)


def _explained(cause: str, text: str, is_json: bool) -> InputError:
    error = InputError(f"not valid {'JSON' if is_json else 'TOML'}: {cause}")
    if found := re.search(_LINE_NUMBER, cause):
        number = int(found[1])
        line = text.split("\n")[number - 1].strip()
        restate(error, [Fault(f"{error}, in {shown(line)}; {_advice(cause, line, is_json)}", line=number)])
    return error


def _advice(cause: str, line: str, is_json: bool) -> str:
    if "twice" in cause or "overwrite" in cause:
        return "give each key and table once, and head each support or load with double brackets: [[loads]]"
    if is_json and line.startswith(("}", "]")):
        return "JSON allows no comma after the last item"
    return next((advice for looks, advice in _ADVICE if re.search(looks, line)), _USUAL_ADVICE)


def _from_json(text: str) -> Any:
    import json

    return json.loads(text, object_pairs_hook=_without_repeats)


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    table: dict[str, Any] = {}
    for key, value in pairs:
        if key in table:
            raise InputError(f"the key '{key}' appears twice in one object")
        table[key] = value
    return table
