"""`@frozen` against the standard library's frozen dataclass, which it stands in for."""

import copy
import dataclasses
import inspect
import pickle
import typing
from concurrent.futures import ThreadPoolExecutor
from functools import cached_property, partial

import pytest

import unsymbend as ub
from unsymbend.frozen import frozen

standard = partial(dataclasses.dataclass, frozen=True)


def made_with(decorator):
    @decorator()
    class Base:
        x: float
        y: float = 2.0

        def __post_init__(self):
            if self.x < 0:
                raise ValueError("negative")

    @decorator(kw_only=True)
    class Record(Base):
        name: str
        notes: tuple = dataclasses.field(default_factory=tuple, repr=False)

        @cached_property
        def total(self):
            return self.x + self.y

    return Record


OURS, THEIRS = made_with(frozen), made_with(standard)


@frozen
class Pair:
    first: int
    second: int = 0


@frozen(eq=False)
class Unique:
    value: int


@pytest.mark.parametrize(
    ("values", "named"),
    [((1,), {"name": "a"}), ((1, 3), {"notes": ("n",), "name": "a"}), ((), {"name": "a", "y": 5, "x": 4})],
)
def test_it_holds_and_shows_what_a_dataclass_does(values, named):
    ours, theirs = OURS(*values, **named), THEIRS(*values, **named)
    assert list(vars(ours).items()) == list(vars(theirs).items())
    assert (repr(ours), hash(ours), ours.total) == (repr(theirs), hash(theirs), theirs.total)
    assert dataclasses.asdict(ours) == dataclasses.asdict(theirs)
    assert ours == OURS(*values, **named) and ours != theirs
    assert dataclasses.replace(ours, y=9) == OURS(ours.x, 9, name="a", notes=ours.notes) != ours


@pytest.mark.parametrize("kind", [OURS, THEIRS])
@pytest.mark.parametrize(
    ("values", "named"),
    [((1,), {}), ((1, 2, "a"), {}), ((1,), {"x": 1, "name": "a"}), ((1,), {"name": "a", "other": 0})],
)
def test_wrong_arguments_are_refused(kind, values, named):
    with pytest.raises(TypeError):
        kind(*values, **named)


def test_too_many_values_are_refused():
    with pytest.raises(TypeError, match=r"Pair.*takes from 2 to 3 positional"):
        Pair(1, 2, 3)


def test_its_values_are_checked_and_then_stay():
    with pytest.raises(ValueError, match="negative"):
        OURS(-1, name="a")
    pair = Pair(1)
    with pytest.raises(dataclasses.FrozenInstanceError):
        pair.first = 2
    with pytest.raises(dataclasses.FrozenInstanceError):
        del pair.first


def test_it_survives_pickling_and_copying():
    assert pickle.loads(pickle.dumps(Pair(1, 2))) == copy.deepcopy(Pair(1, 2)) == Pair(1, 2)


def test_without_eq_it_equals_only_itself():
    one = Unique(1)
    assert len({one, one, Unique(1)}) == 2


def test_a_public_class_shows_its_signature_and_can_be_extended():
    def extended(decorator):
        @decorator
        class Base:
            x: float
            _: dataclasses.KW_ONLY
            name: str = "a"

        @standard
        class More(Base):
            y: float = 2.0

        return Base, More(1, 3)

    (ours, our_more), (theirs, their_more) = extended(frozen(public=True)), extended(standard)
    assert inspect.signature(ours) == inspect.signature(theirs)
    assert vars(our_more) == vars(their_more)
    with pytest.raises(dataclasses.FrozenInstanceError):
        ours(1).x = 2


@pytest.mark.parametrize("name", [name for name in ub.__all__ if dataclasses.is_dataclass(getattr(ub, name))])
def test_a_public_constructors_type_hints_can_be_read(name):
    kind = getattr(ub, name)
    hints, of_class = typing.get_type_hints(kind.__init__), typing.get_type_hints(kind)
    assert all(hints[each.name] == of_class[each.name] for each in dataclasses.fields(kind))


def fresh(decorator):
    @decorator
    class Record:
        x: float
        notes: tuple = dataclasses.field(default_factory=tuple)

    return Record


def extended_plainly(kind):
    class More(kind):
        def __init__(self):
            super().__init__(1)

    return vars(More())


def changed_before_any_is_made(kind):
    with pytest.raises(dataclasses.FrozenInstanceError):
        object.__new__(kind).x = 2
    return True


@pytest.mark.parametrize("public", [False, True])
@pytest.mark.parametrize(
    "first_use",
    [
        dataclasses.is_dataclass,
        lambda kind: [each.name for each in dataclasses.fields(kind)],
        lambda kind: list(inspect.signature(kind).parameters),
        lambda kind: kind.__match_args__,
        lambda kind: vars(kind(1)),
        extended_plainly,
        changed_before_any_is_made,
    ],
)
def test_whatever_is_asked_first_finds_the_class_whole(first_use, public):
    assert first_use(fresh(frozen(public=public))) == first_use(fresh(standard))


def test_threads_may_all_be_the_first_to_use_a_class():
    with ThreadPoolExecutor(4) as threads:
        for kind in [fresh(frozen) for _ in range(50)]:
            assert [each.notes for each in threads.map(kind, range(4))] == [()] * 4
