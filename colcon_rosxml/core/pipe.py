"""A connection that carries messages between two of our processes."""

import os
import pickle
import select
from typing import Any

_HEAD_BYTES = 8


class Pipe:
    """One end of a two-way connection. ``receive`` raises ``EOFError`` once the other process has ended."""

    def __init__(self, reading: int, writing: int) -> None:
        self._reading, self._writing = reading, writing

    def send(self, message: object) -> None:
        body = pickle.dumps(message, pickle.HIGHEST_PROTOCOL)
        rest = memoryview(len(body).to_bytes(_HEAD_BYTES, "big") + body)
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
