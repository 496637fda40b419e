"""Numbers with sensible digits and their units, and directions in words."""

import math
import re

from ..analysis.problem import Units

KIND = dict.fromkeys(("v", "w", "deflection"), "deflection") | dict.fromkeys(
    ("Fy", "Fz", "Vy", "Vz", "N"), "force"
)
KIND |= dict.fromkeys(("My", "Mz", "Mx", "torque"), "moment") | dict.fromkeys(
    ("slope_v", "slope_w", "twist"), "angle"
)
KIND |= {"stress": "stress", "bimoment": "bimoment", "x": "length"}

_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\ufffe\uffff]")


def digits(value: float, count: int = 4) -> str:
    """`count` significant digits, without trailing zeros; very large or small values in powers of 1000."""
    value = float(f"{value:.{count - 1}e}") if abs(value) < 10**count or abs(value) >= 1e6 else round(value)
    if value == 0:
        return "0"
    exponent = math.floor(math.log10(abs(value)))
    if -4 <= exponent < 6:
        text = f"{value:.{max(count - 1 - exponent, 0)}f}"
        return text.rstrip("0").rstrip(".") if "." in text else text
    exponent -= exponent % 3
    return f"{value / 10.0**exponent:.{max(count, 3)}g}e{exponent}"


def harmless(text: str) -> str:
    """A user's text without the control characters that a terminal would obey."""
    return _CONTROL.sub(" ", text)


class Printer:
    """A kind is a key of [display], or a result's name such as "My"."""

    def __init__(self, units: Units) -> None:
        self._display = {**units.display, "angle": ("rad", 1.0)}

    def unit(self, kind: str) -> str:
        return self._display.get(KIND.get(kind, kind), ("", 1.0))[0]

    def factor(self, kind: str) -> float:
        return self._display.get(KIND.get(kind, kind), ("", 1.0))[1]

    def number(self, value: float, kind: str, count: int = 4, beside: float = 0.0) -> str:
        """A value that is only round-off `beside` a larger one prints as 0."""
        return digits(value * self.factor(kind) if abs(value) > 1e-10 * abs(beside) else 0.0, count)

    def __call__(self, value: float, kind: str, count: int = 4) -> str:
        return f"{self.number(value, kind, count)} {self.unit(kind)}".rstrip()

    def heading(self, name: str, kind: str | None = None) -> str:
        unit = self.unit(kind or name)
        return f"{name} ({unit})" if unit else name

    def point(self, y: float, z: float, size: float = 0.0) -> str:
        """`size` is the section's, and gives digits enough for a section far from the origin."""
        far = max(abs(y), abs(z))
        count = 4 + (max(round(math.log10(far / size)) - 1, 0) if far and size else 0)
        y_text, z_text = (self.number(c, "section", count, size or far) for c in (y, z))
        return f"({y_text}, {z_text}) {self.unit('section')}".rstrip()

    def movement(self, v: float, w: float) -> str:
        """Such as "3.64 in down, 1.15 in toward -y"."""
        parts = ((w, "up" if w > 0 else "down"), (v, "toward +y" if v > 0 else "toward -y"))
        words = [
            f"{self(abs(size), 'deflection', 3)} {way}"
            for size, way in parts
            if abs(size) > 1e-9 * math.hypot(v, w)
        ]
        return ", ".join(words) or "no movement"
