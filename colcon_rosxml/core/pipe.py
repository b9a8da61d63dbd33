"""A connection that carries messages between two of our processes."""

import io
import os
import pickle
import select
from typing import Any

from colcon_rosxml.core.diagnostics import RosxmlError

_HEAD_BYTES = 8


class Pipe:
    """One end of a two-way connection. ``receive`` raises ``EOFError`` once the other process has ended."""

    def __init__(self, reading: int, writing: int) -> None:
        self._reading, self._writing = reading, writing

    def send(self, message: object) -> None:
        body = io.BytesIO()
        _Pickler(body, pickle.HIGHEST_PROTOCOL).dump(message)
        rest = memoryview(body.tell().to_bytes(_HEAD_BYTES, "big") + body.getvalue())
        while rest:
            rest = rest[os.write(self._writing, rest) :]

    def receive(self) -> Any:
        return pickle.loads(self._read(int.from_bytes(self._read(_HEAD_BYTES), "big")))

    def has_message_within(self, seconds: float) -> bool:
        poll = select.poll()
        poll.register(self._reading, select.POLLIN)
        return bool(poll.poll(max(seconds, 0) * 1000))

    def close(self) -> None:
        os.close(self._reading)
        os.close(self._writing)

    def _read(self, count: int) -> bytearray:
        data = bytearray()
        while len(data) < count:
            if not (piece := os.read(self._reading, count - len(data))):
                raise EOFError
            data += piece
        return data


class _Pickler(pickle.Pickler):
    def reducer_override(self, value: Any) -> Any:
        """Copies an error field by field. Pickle would call its constructor, with the wrong arguments."""
        if isinstance(value, RosxmlError):
            return _blank_error, (type(value), value.message), vars(value)
        return NotImplemented


def _blank_error(kind: type[RosxmlError], message: str) -> RosxmlError:
    return kind.__new__(kind, message)
