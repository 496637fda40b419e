"""The errors that unsymbend raises."""

from collections.abc import Iterator
from contextlib import contextmanager


class UnsymbendError(Exception):
    """Base of every error raised for input that can't be analysed."""


class InputError(UnsymbendError):
    """A value, key or file is missing, malformed, out of range or ambiguous."""


class GeometryError(UnsymbendError):
    """A section's outline or parts don't describe a solid."""


class UnstableError(UnsymbendError):
    """The supports leave the beam free to move."""


@contextmanager
def located(place: str) -> Iterator[None]:
    """Put `place` in front of the message of any error raised inside."""
    try:
        yield
    except UnsymbendError as error:
        if not place:
            raise
        raise type(error)(f"{place}: {error}") from None
