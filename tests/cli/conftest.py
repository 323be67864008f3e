"""Tests of the built programs, used as a user would. scripts/test builds them first."""

import pytest
from support import Mizzle


@pytest.fixture(autouse=True)
def in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    # Tests start more threads and ranks than there are cores.
    monkeypatch.setenv("OMP_WAIT_POLICY", "passive")
    monkeypatch.setenv("MIZZLE_STRICT_DEVICE", "1")


@pytest.fixture
def mizzle():
    return Mizzle("release", "cpu")


@pytest.fixture(params=[("release", "cpu"), ("thrust-host", "thrust-host")], ids=lambda p: p[1])
def each_backend(request):
    return Mizzle(*request.param)
