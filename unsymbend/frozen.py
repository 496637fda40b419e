"""`@frozen`: a frozen dataclass that is quick to define, and quick to make.

`dataclass` writes and compiles six methods for each class, which takes a millisecond, and a command loads
a hundred classes to use a third of them. Here they share all but `__init__`, and a class's fields are read
only when it is first used. `__init__` fills the instance's dictionary directly, in under half the time that
setting each attribute takes, which tells on a beam with thousands of loads.
"""

import sys
from collections.abc import Callable
from dataclasses import MISSING, Field, FrozenInstanceError, dataclass, field, fields
from functools import cache, partial
from operator import attrgetter
from threading import RLock
from typing import Any, NoReturn, TypeVar, dataclass_transform, overload

T = TypeVar("T")
Method = Callable[..., object]

_GUARDS = ("__setattr__", "__delattr__")
_FROM_THE_FIELDS = ("__init__", "__match_args__", "__dataclass_fields__", "__dataclass_params__")
_FINISHING = RLock()
"""The page solves in several threads. Finishing a class finishes its bases."""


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

    A `public` class is one that users construct. It can be the base of an ordinary frozen dataclass.
    """
    if cls is None:
        return partial(frozen, eq=eq, kw_only=kw_only, public=public)
    cls.__doc__ = cls.__doc__ or cls.__name__  # or `dataclass` takes as long again to make one up
    shared: dict[str, Method] = {"__repr__": _described}
    if eq:
        shared |= {"__eq__": _equals, "__hash__": _hashed}
    for name, method in shared.items():
        if name not in vars(cls):
            setattr(cls, name, method)
    for name in (*_GUARDS, *_FROM_THE_FIELDS):
        setattr(cls, name, _Deferred(cls, name, kw_only, public))
    return cls


class _Deferred:
    """Stands for one attribute of a class. Looking it up finishes the class, and gives the real one."""

    def __init__(self, cls: type, name: str, kw_only: bool, public: bool) -> None:
        self.cls, self.name, self.kw_only, self.public = cls, name, kw_only, public

    def __get__(self, instance: object, owner: type | None = None) -> object:
        with _FINISHING:
            if vars(self.cls)[self.name] is self:
                _finish(self.cls, self.kw_only, self.public)
        real = vars(self.cls)[self.name]
        return real.__get__(instance, owner) if callable(real) else real


def _finish(cls: Any, kw_only: bool, public: bool) -> None:
    for name in _GUARDS:
        delattr(cls, name)
    dataclass(init=False, repr=False, eq=False, frozen=public, kw_only=kw_only)(cls)
    if not public:  # `dataclass` has written those of a public class
        cls.__setattr__ = cls.__delattr__ = _refuse_change
    positional = tuple(each.name for each in fields(cls) if not each.kw_only)
    setattr(cls, "__match_args__", positional)  # noqa: B010 (mypy refuses the assignment)
    cls.__init__ = _constructor(cls)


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
    return _getter_of_values(kind)(self)


@cache
def _getter_of_values(cls: type) -> Callable[[object], tuple[object, ...]]:
    names = [each.name for each in fields(cls) if each.compare]
    if len(names) > 1:  # for fewer, `attrgetter` gives no tuple
        return attrgetter(*names)
    return lambda record: tuple(getattr(record, name) for name in names)


def _equals(self: object, other: object) -> bool:
    return _values(self) == _values(other) if type(other) is type(self) else NotImplemented


def _hashed(self: object) -> int:
    return hash(_values(self))
