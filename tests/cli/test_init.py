"""`vitrine init --from` starts from a sign of the gallery."""

from pathlib import Path

import pytest
from product import SOURCE, vitrine, write

GALLERY = sorted(SOURCE.glob("configs/*.yaml"))


@pytest.mark.parametrize("sign", GALLERY, ids=lambda sign: sign.stem)
def test_a_copy_of_a_gallery_sign_has_all_that_it_needs(sign):
    assert vitrine("init", "mine/new.yaml", "--from", sign.stem).stderr == ""
    assert Path("mine/new.yaml").read_text().endswith(sign.read_text())
    assert vitrine("check", "mine/new.yaml").stderr == ""
    assert [path.name for path in Path("mine").glob("*.yaml")] == ["new.yaml"]


def test_files_that_only_other_pages_show_are_copied_and_other_signs_files_are_not():
    vitrine("init", "--from", "news")
    names = {str(path) for path in Path().rglob("*") if path.is_file()}
    art = {f"art/news/{path.name}" for path in SOURCE.glob("configs/art/news/*")}
    assert len(art) > 1 and names == {"sign.yaml", "data/news.xml"} | art


def test_an_edited_file_is_never_overwritten():
    vitrine("init", "one.yaml", "--from", "figures")
    vitrine("init", "two.yaml", "--from", "figures")
    write("data/sales.csv", "mine")
    Path("data/figures.json").unlink()
    refusal = vitrine("init", "three.yaml", "--from", "figures", status=2)
    assert "'data/sales.csv' already exists" in refusal.stderr
    assert Path("data/sales.csv").read_text() == "mine"
    assert not Path("three.yaml").exists() and not Path("data/figures.json").exists()


@pytest.mark.parametrize(
    "name, advice",
    [("caffe", "did you mean 'cafe'?"), ("../../starter", "one of: bakery, bus, cafe")],
)
def test_an_unknown_name_is_refused(name, advice):
    assert advice in vitrine("init", "--from", name, status=2).stderr
    assert not list(Path().iterdir())


@pytest.mark.parametrize("name", ["bus", "cafe", "dashboard", "figures", "news", "notices"])
def test_a_sign_made_of_data_is_short(name):
    assert len((SOURCE / f"configs/{name}.yaml").read_text().splitlines()) <= 60
