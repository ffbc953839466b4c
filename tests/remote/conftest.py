import os

import pytest
from browser import chromium
from product import write
from devices import TOKEN, plain


@pytest.fixture(autouse=True)
def red_sign(in_scratch_folder, monkeypatch):
    monkeypatch.setenv("VITRINE_TOKEN", TOKEN)
    monkeypatch.setenv("no_proxy", "*")
    write("sign.yaml", plain("red"))


@pytest.fixture(scope="module")
def browser():
    os.environ["no_proxy"] = "*"
    with chromium() as running:
        yield running
