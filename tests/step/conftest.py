import pytest
from workspaces import QuickWorkspace


@pytest.fixture
def ws(tmp_path):
    return QuickWorkspace(tmp_path)
