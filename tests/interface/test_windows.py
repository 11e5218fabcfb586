"""What users of Windows meet: its shells, paths and code pages, and files that Excel holds."""

import os
import re
import shlex
import subprocess
import sys
from pathlib import Path
from unittest import mock

import pytest
from support import MODELS, command, model

import optsel
from optsel.cli.output import values_of
from optsel.report.shell_words import set_options


def as_windows_splits(line):
    """Both of its shells keep what stands in double quotes together; cmd.exe knows no others."""
    return [word.replace('"', "") for word in re.findall(r'(?:"[^"]*"|[^\s"])+', line)]


@pytest.mark.parametrize(
    "values",
    [
        {"positions.a.families": ["deep_groove_ball", "tapered_roller"], "links.0": None},
        {"positions.drive end.bearing": "SKF 32007 X/Q", "positions.a.bore": [35.0, 40.5]},
        {"positions.a.exclude": ["6208", "true", "6208-2Z, C3", "it's", "69*"], "wall": False},
        {"require.life": "38.4 Mrev", "positions.a.exclude": []},
    ],
)
def test_remedies_paste_into_every_shell(values):
    line = set_options(values)
    assert not re.search(r"[,()\[\]{}'$`&|<>;@]", re.sub(r'"[^"$`]*"', "", line))
    for words in (shlex.split(line), as_windows_splits(line)):
        assert set(words[::2]) == {"--set"}
        assert values_of(words[1::2]) == values


def test_printed_remedies_work_when_pasted():
    study = [MODELS / "shortest.yaml", "--set", "require.life=200000"]
    lines = re.findall(r"^ +(--set .*)", command("solve", *study).out, flags=re.MULTILINE)
    assert any('"' in line for line in lines)
    for line in lines:
        assert command("solve", *study, *as_windows_splits(line)).code == 0


@pytest.mark.parametrize(
    "path", [r"C:\Users\me\duty.csv", r"data\new.csv", r"C:\temp\runs", r"..\Logs.xlsx", r"a\d.csv"]
)
def test_a_backslash_in_double_quotes_gets_a_hint(tmp_path, path):
    (tmp_path / "s.yaml").write_text(f'positions: {{p: {{bore: 40}}}}\nduty: "{path}"\n')
    with pytest.raises(optsel.InputError, match=r"line 2.*single quotes"):
        optsel.load(tmp_path / "s.yaml")


@pytest.mark.parametrize("path", [r"'data\new.csv'", r"data\new.csv", r'"data\\new.csv"'])
def test_other_ways_to_write_that_path_work(tmp_path, path):
    (tmp_path / "data").mkdir()
    (tmp_path / "data/new.csv").write_text("share,speed,radial [N]\n1,100,700\n")
    (tmp_path / "s.yaml").write_text(f"positions: {{p: {{bore: 40}}}}\nduty: {path}\n")
    result = optsel.solve(optsel.load(tmp_path / "s.yaml"))
    assert result.positions["p"]["steps"][0]["radial_n"] == 700


@pytest.mark.parametrize("code_page", ["ascii", "cp437", "cp1251"])
def test_a_narrow_code_page_gets_plain_characters(code_page):
    arguments = ["solve", MODELS / "motor.yaml", "--verbose"]
    ran = subprocess.run(
        [sys.executable, "-m", "optsel", *arguments],
        capture_output=True,
        env=os.environ | {"PYTHONIOENCODING": code_page, "PYTHONUTF8": "0"},
    )
    text = (ran.stdout + ran.stderr).decode(code_page)
    assert ran.returncode == 0
    assert "d x D x B" in text
    assert "?" not in text


@pytest.mark.parametrize("lock_file", [True, False])
def test_an_output_that_excel_holds_is_named_as_such(tmp_path, lock_file):
    target = tmp_path / "parts.xlsx"
    target.write_text("old")
    if lock_file:
        (tmp_path / "~$parts.xlsx").touch()
    result, denied = optsel.solve(model("shortest")), PermissionError(13, "Access is denied")
    advice = "It is open in Excel" if lock_file else "If it is open in Excel"
    with (
        mock.patch.object(Path, "replace", side_effect=denied),
        pytest.raises(optsel.InputError, match=advice),
    ):
        optsel.save(result, target)
    assert target.read_text() == "old"


def test_an_input_that_excel_holds_is_named_as_such(tmp_path):
    (tmp_path / "stock.xlsx").touch()
    held = PermissionError(13, "The process cannot access the file")
    held.winerror = 32
    with mock.patch.object(Path, "open", side_effect=held):
        ran = command("catalogue", "list", tmp_path / "stock.xlsx")
    assert ran.code == 2
    assert "It is open in Excel" in ran.err
