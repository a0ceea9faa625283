import os

import pytest

from capcenter import InputError
from capcenter.io.text.atomic import check_outputs, write_file


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "in.csv").write_text("old")
    return tmp_path


def test_a_file_is_replaced_through_its_link_and_keeps_its_mode(folder):
    os.chmod("in.csv", 0o640)
    os.symlink("in.csv", "link")
    write_file("link", "é")
    assert (folder / "in.csv").read_bytes() == "é".encode()
    assert os.path.islink("link")
    assert os.stat("in.csv").st_mode & 0o777 == 0o640


def test_a_failed_write_leaves_the_old_file_and_nothing_else(folder, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match="cannot be written: No space"):
        write_file("in.csv", "new")
    assert [(path.name, path.read_text()) for path in folder.iterdir()] == [("in.csv", "old")]


def test_pipes_and_standard_output_are_written_in_place(capsys):
    os.mkfifo("pipe")
    reader = os.open("pipe", os.O_RDONLY | os.O_NONBLOCK)
    check_outputs(["pipe", "-", "new"], ["in.csv"])
    write_file("pipe", b"through")
    write_file("-", "out")
    assert (os.read(reader, 99), capsys.readouterr().out) == (b"through", "out")
    assert sorted(os.listdir()) == ["in.csv", "pipe"]
    os.close(reader)


@pytest.mark.parametrize(
    ("outputs", "message"),
    [
        (["./in.csv"], "is an input"),
        (["soft"], "is an input"),
        (["hard"], "is an input"),
        (["a", "./a"], "the same file"),
        (["."], "a folder"),
        (["missing/a"], "its folder does not exist"),
        (["in.csv/a"], "cannot be written"),
        (["a" * 999], "cannot be written"),
        ([""], "cannot be the name"),
    ],
)
def test_refused_beforehand(outputs, message):
    os.symlink("in.csv", "soft")
    os.link("in.csv", "hard")
    with pytest.raises(InputError, match=message):
        check_outputs(outputs, ["in.csv"])
