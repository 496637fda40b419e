"""Numbers as people type them: 1 1/2, ⅜, 0,75, 10 000, 45×10^6."""

import re
import unicodedata
from fractions import Fraction

from ..errors import InputError

_PLAIN = str.maketrans(
    dict.fromkeys("−–—‒‐‑﹣－", "-")
    | dict.fromkeys("′’‘´`ʹʼ", "'")
    | dict.fromkeys("″”“„ʺ〃", '"')
    | dict.fromkeys("·⋅∙•", "*")
    | dict.fromkeys("⁄∕", "/")
    | dict.fromkeys("\u200b\u200e\u200f\ufeff", "")
    | {"✕": "×", "º": "°", "˚": "°"}
)
_VULGAR = "[¼-¾⅐-⅞]"
_RAISED = "[⁺⁻]?[⁰¹²³⁴-⁹]+"

_FRACTION = r"(?:(?P<whole>[0-9]+)(?: ?- ?| ))?(?P<top>[0-9]+) ?/ ?(?P<bottom>[0-9]+)(?![0-9.,])"
_DIGITS = r"(?P<digits>[0-9]+(?: [0-9]{3}(?![0-9/]))*(?:[.,][0-9]+)*\.?|[.,][0-9]+)"
_EXPONENT = r"(?:[eE](?P<e>[+-]?[0-9]+)| ?[×xX*] ?10 ?(?:\^|\*\*) ?\(?(?P<ten>[+-]?[0-9]+)\)?)?"
_NUMBER = re.compile(rf"{_FRACTION}|10 ?(?:\^|\*\*) ?(?P<power>[+-]?[0-9]+)|{_DIGITS}{_EXPONENT}")


def normalised(text: str) -> str:
    """With typographic signs, fractions and raised digits in plain characters, and single spaces."""
    if not text.isascii():
        text = re.sub(_VULGAR, lambda found: " " + unicodedata.normalize("NFKC", found[0]), text)
        text = re.sub(_RAISED, lambda found: "^" + unicodedata.normalize("NFKC", found[0]), text)
        text = unicodedata.normalize("NFKC", text.translate(_PLAIN)).translate(_PLAIN)
    return " ".join(text.replace("''", '"').split())


def leading_number(text: str) -> tuple[re.Match[str], str]:
    """The unsigned number at the start of normalised text, and what follows it."""
    found = _NUMBER.match(text)
    if not found:
        raise InputError("it doesn't start with a number")
    return found, text[found.end() :].strip()


def value_of(number: re.Match[str], thousands: bool) -> Fraction:
    """`thousands` says that a lone comma before three digits groups them, as it does with a US unit."""
    if number["top"]:
        if not int(number["bottom"]) or (number["whole"] and int(number["top"]) >= int(number["bottom"])):
            raise InputError(f"{number[0]} is not a proper fraction")
        return int(number["whole"] or 0) + Fraction(int(number["top"]), int(number["bottom"]))
    exponent = int(number["e"] or number["ten"] or number["power"] or 0)
    if abs(exponent) > 99:
        raise InputError("its exponent is out of range")
    return Fraction(_decimal(number["digits"] or "1", thousands)) * Fraction(10) ** exponent


def _decimal(digits: str, thousands: bool) -> str:
    if re.fullmatch(r"[1-9][0-9]{0,2},[0-9]{3}", digits):
        whole, rest = digits.split(",")
        if not thousands:
            raise InputError(f"the comma is ambiguous; write {whole}{rest} or {whole}.{rest}")
        return whole + rest
    if re.fullmatch(r"[0-9]*[.,]?[0-9]*", digits):
        return digits.replace(",", ".")
    for group, point in ((",", "."), (".", ","), (" ", ".,")):
        if found := re.fullmatch(
            rf"([1-9][0-9]{{0,2}}(?:[{group}][0-9]{{3}})+)(?:[{point}]([0-9]*))?", digits
        ):
            return f"{found[1].replace(group, '')}.{found[2] or 0}"
    raise InputError(f"the digits of {digits} are not grouped in threes")
