import pytest
from random_templates import both_results


@pytest.mark.parametrize("first", range(0, 400, 100))
def test_random_templates_give_what_xacro_gives(first, tmp_path):
    expanded = 0
    for seed in range(first, first + 100):
        theirs, ours = both_results(seed, tmp_path)
        assert ours == theirs, f"seed {seed}"
        expanded += theirs is not None
    assert expanded > 80
