"""`@frozen`: a frozen dataclass that is quick to define, and quick to make.

`dataclass` writes and compiles six methods for each class, which takes a millisecond, and a command loads
a hundred classes. Here they share all but `__init__`. That one fills the instance's dictionary directly,
in under half the time that setting each attribute takes, which tells on a beam with thousands of loads.
"""

import sys
from collections.abc import Callable
from dataclasses import MISSING, Field, FrozenInstanceError, dataclass, field, fields
from functools import cache, partial
from typing import Any, NoReturn, TypeVar, dataclass_transform, overload

T = TypeVar("T")
Method = Callable[..., object]


@overload
def frozen(cls: type[T], /) -> type[T]: ...


@overload
def frozen(
    *, eq: bool = True, kw_only: bool = False, public: bool = False
) -> Callable[[type[T]], type[T]]: ...


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def frozen(
    cls: type | None = None, /, *, eq: bool = True, kw_only: bool = False, public: bool = False
) -> Any:
    """As `dataclass(frozen=True)`. With `eq=False`, a record equals only itself.

    A `public` class is one that users construct. It shows its signature, and can be the base of an ordinary
    frozen dataclass. Any other class puts off writing its `__init__` until it is first called.
    """
    if cls is None:
        return partial(frozen, eq=eq, kw_only=kw_only, public=public)
    cls.__doc__ = cls.__doc__ or cls.__name__  # or `dataclass` takes as long again to make one up
    dataclass(init=False, repr=False, eq=False, frozen=public, kw_only=kw_only)(cls)
    methods = {"__init__": _constructor(cls) if public else _constructor_on_first_call(cls)}
    methods |= {"__repr__": _described, "__setattr__": _refuse_change, "__delattr__": _refuse_change}
    if eq:
        methods |= {"__eq__": _equals, "__hash__": _hashed}
    for name, method in methods.items():
        if name not in vars(cls):
            setattr(cls, name, method)
    return cls


def _constructor_on_first_call(cls: Any) -> Method:
    def construct(self: object, *values: object, **named: object) -> None:
        cls.__init__ = _constructor(cls)
        cls.__init__(self, *values, **named)

    return construct


def _constructor(cls: type) -> Method:
    """For the fields `x` and `y: float = 2`, it is this, where `__fields` has each field by its name:

    def __init__(self, x, y=__fields["y"].default):
        __state = self.__dict__
        __state["x"] = x
        __state["y"] = y
    """
    parameters = ["self", *(_parameter(each) for each in fields(cls) if not each.kw_only)]
    if keywords := [_parameter(each) for each in fields(cls) if each.kw_only]:
        parameters += ["*", *keywords]
    steps = ["__state = self.__dict__", *map(_assignment, fields(cls))]
    if hasattr(cls, "__post_init__"):
        steps.append("self.__post_init__()")
    source = "\n    ".join([f"def __init__({', '.join(parameters)}):", *steps])

    scope = _names_in_reach(cls)
    scope |= {"__fields": {each.name: each for each in fields(cls)}, "MISSING": MISSING}
    exec(source, scope)
    constructor: Method = scope["__init__"]
    constructor.__qualname__ = f"{cls.__qualname__}.__init__"
    constructor.__annotations__ = {each.name: each.type for each in fields(cls)} | {"return": None}
    return constructor


def _names_in_reach(cls: type) -> dict[str, Any]:
    """Those of its module and of its bases', where `typing.get_type_hints` looks up the fields' types."""
    names: dict[str, Any] = {}
    for base in reversed(cls.__mro__[:-1]):
        names |= vars(sys.modules[base.__module__])
    return names


def _parameter(of: Field[Any]) -> str:
    """One whose default comes from a factory is MISSING by default."""
    is_needed = of.default is MISSING and of.default_factory is MISSING
    return of.name if is_needed else f"{of.name}=__fields[{of.name!r}].default"


def _assignment(of: Field[Any]) -> str:
    value = of.name
    if of.default_factory is not MISSING:
        value = f"__fields[{of.name!r}].default_factory() if {of.name} is MISSING else {of.name}"
    return f"__state[{of.name!r}] = {value}"


def _refuse_change(self: object, name: str, value: object = None) -> NoReturn:
    raise FrozenInstanceError(f"cannot change the field {name!r}")


def _described(self: Any) -> str:
    shown = (f"{each.name}={getattr(self, each.name)!r}" for each in fields(self) if each.repr)
    return f"{type(self).__qualname__}({', '.join(shown)})"


def _values(self: object) -> tuple[object, ...]:
    kind: type = type(self)
    return tuple([getattr(self, name) for name in _names_compared(kind)])


@cache
def _names_compared(cls: type) -> list[str]:
    return [each.name for each in fields(cls) if each.compare]


def _equals(self: object, other: object) -> bool:
    return _values(self) == _values(other) if type(other) is type(self) else NotImplemented


def _hashed(self: object) -> int:
    return hash(_values(self))
