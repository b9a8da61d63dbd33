from colcon_rosxml.core.diagnostics import Diagnostic, Place, Step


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
