import pickle

import pytest

from colcon_rosxml.core.diagnostics import Diagnostic, Place, Related, Step, UndefinedNameError, did_you_mean, printable


def steps(*lines):
    return tuple(Step("called from", Place("f", line)) for line in lines)


def test_a_cycle_in_the_chain_is_shown_once():
    assert Diagnostic("error", "deep", chain=steps(9, *[1, 2] * 50, 3)).render().splitlines() == [
        "error: deep",
        "  called from f:9",
        "  called from f:1",
        "  called from f:2",
        "  ... and those 2 49 more times",
        "  called from f:3",
    ]


def test_a_long_chain_keeps_its_ends():
    lines = Diagnostic("error", "deep", chain=steps(*range(1, 101))).render().splitlines()
    assert (lines[1], lines[13], lines[-1]) == ("  called from f:1", "  ... 76 more lines", "  called from f:100")


def test_relocating_names_the_sources():
    moved = Diagnostic("error", "m", Place("f", 1), steps(2)).relocated(lambda path: f"src/{path}")
    assert moved.render() == "src/f:1: error: m\n  called from src/f:2"


@pytest.mark.parametrize("control", "\x00\x07\n\r\x1b\x7f\x9b\udc9b\u202e\u2066")
def test_no_part_of_a_diagnostic_reaches_the_terminal_with_a_control_character(control):
    text, place = f"a{control}b", Place(f"a{control}b")
    full = Diagnostic("error", text, place, (Step(text, place),), (text,), text, related=(Related(text, place),))
    lines = full.render().split("\n")
    assert len(lines) == 5
    assert all(line.isprintable() for line in lines)
    assert printable(text) == f"a{ascii(control)[1:-1]}b"


def test_tabs_and_accents_are_printable():
    assert printable("\tcaf\xe9\xa0\udce9") == "\tcaf\xe9\xa0\udce9"


def test_related_places_move_with_the_diagnostic():
    found = Diagnostic("error", "twice", related=(Related("the first is at", Place("a", 3), "too"),), notes=("b",))
    assert found.relocated(lambda path: f"src/{path}").all_notes == ["the first is at src/a:3 too", "b"]


def test_an_error_has_its_cause_and_suggestion_as_data_also_in_another_process():
    hint = pickle.loads(pickle.dumps(did_you_mean("whel", ["wheel"])))
    found = UndefinedNameError("macro", "whel", hint=hint).diagnostic
    assert (found.cause, found.suggestion, found.hint) == ("whel", "wheel", "did you mean 'wheel'?")
    assert UndefinedNameError("macro", "whel", hint="did you mean 'wheel'?").suggestion is None
