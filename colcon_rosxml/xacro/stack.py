"""Recursing further than Python's limit, without touching that limit, which belongs to the whole process."""

from collections.abc import Callable


def on_fresh_stack(work: Callable[[], None]) -> None:
    """Do the work in a new thread and wait for it: the limit counts the frames of each thread apart."""
    import threading

    failures: list[BaseException] = []

    def run() -> None:
        try:
            work()
        except BaseException as error:
            failures.append(error.with_traceback(None))

    thread = threading.Thread(target=run, daemon=True)
    thread.start()
    thread.join()
    if failures:
        raise failures[0]
