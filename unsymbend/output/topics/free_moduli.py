"""What the tabulated plastic moduli take for granted."""

from collections.abc import Iterator, Sequence

from ...section import Section
from ...stress.nonlinear.capacity import free_plastic_moduli
from . import Topic

_DIFFERENT = 5e-4
"""A free modulus within this share of the tabulated one would print the same."""


class FreePlasticModuli(Topic):
    rank = 45
    chapter = "Plastic capacity"

    def applies(self) -> bool:
        return True

    def section_rows(self, section: Section) -> Iterator[Sequence[str]]:
        p = section.properties
        if p.Wpl_y is None or p.Wpl_z is None or p.I2 == 0:  # on one line, it has no free bending
            return
        free = free_plastic_moduli(section)
        if free is None:
            if p.Iyz:
                yield ["", "Wpl_y and Wpl_z need sideways restraint; in free bending they are less"]
        elif free[0] < p.Wpl_y * (1 - _DIFFERENT) or free[1] < p.Wpl_z * (1 - _DIFFERENT):
            sizes = f"{self.say.number(free[0], 'modulus')}, {self.say(free[1], 'modulus')}"
            yield ["Wpl in free bending", f"{sizes} (Wpl_y and Wpl_z need sideways restraint)"]
