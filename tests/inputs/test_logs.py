"""Logs as they come: dates, offsets from UTC, dropped samples and aligned columns."""

import datetime

import pytest
import xlsxwriter
from pytest import approx

import optsel
from optsel.study.duty_table import duty_of


def duty(path, text=None):
    if text is not None:
        path = path / "log.csv"
        path.write_text(text, encoding="utf-8")
    return duty_of(optsel.Study(duty=str(path), positions={"main": {"bore": 45}}))


def log(times, loads=(6600, 6600, 900, 6600, 6600), heading="timestamp"):
    rows = [f"{time};1100;{load}" for time, load in zip(times, loads, strict=False)]
    return "\n".join([f"{heading};speed [rpm];radial [N]", *rows])


def shares(cycle):
    return [share for share in cycle.share if share]


START = datetime.datetime(2024, 3, 31, 23, 30)
OVERNIGHT = [START + datetime.timedelta(minutes=10 * i) for i in range(5)]


@pytest.mark.parametrize(
    "form",
    [
        *("%d-%b-%Y %H:%M:%S", "%d/%m/%Y %H:%M", "%d %m %Y %H:%M", "%m/%d/%Y %I:%M:%S %p"),
        *("%d.%m.%y %H:%M:%S,%f", "%d/%m/%y %H:%M", "%d-%b-%y %H:%M", "%B %d, %Y %I:%M %p"),
        *("%a %b %d %H:%M:%S %Y", "%a, %d %b %Y %H:%M:%S GMT", "%Y年%m月%d日 %H:%M:%S"),
        *("%Y%m%d%H%M%S", "%Y%m%dT%H%M%SZ", "%Y-%m-%d_%H:%M", "%H:%M", "%I:%M:%S %p"),
    ],
)
def test_date_spellings_across_midnight(tmp_path, form):
    cycle = duty(tmp_path, log(f"{t:{form}}" for t in OVERNIGHT))
    assert shares(cycle) == approx([0.2, 0.8])
    assert cycle.measured_h == approx(50 / 60)


MINUTES = ("00", "10", "20", "30", "40")


@pytest.mark.parametrize(
    "times",
    [
        [f"2024-03-31T01:{m}0:00+01:00" for m in "345"]
        + [f"2024-03-31T03:{m}0+02:00" for m in "01"],
        [f"2024-10-27T02:{m}0:00+02:00" for m in "345"]
        + [f"2024-10-27T02:{m}0+01:00" for m in "01"],
        [f"27.10.2024 02:{m}0 CEST" for m in "345"] + [f"27.10.2024 02:{m}0 CET" for m in "01"],
        [f"3/10/2024 1:{m}0 AM -0500" for m in "345"]
        + [f"3/10/2024 3:{m}0 AM -0400" for m in "01"],
        [f"03/04/2024 09:{m}" for m in MINUTES],  # either order gives the same intervals
        [f"03/04/2024 23:{m}0" for m in "345"] + [f"04/04/2024 00:{m}0" for m in "01"],
        [f"23 avr. 2024 09:{m}" for m in MINUTES],
        [f"23 апреля 2024 09:{m}" for m in MINUTES],
        ["2024-02-27", "2024-02-28", "2024-02-29", "2024-03-01", "2024-03-02"],
    ],
)
def test_offsets_and_orders(tmp_path, times):
    assert shares(duty(tmp_path, log(times))) == approx([0.2, 0.8])


@pytest.mark.parametrize("heading", ["Date;Time", "Дата;Время", "timestamp;time"])
def test_a_date_and_a_time_in_two_columns(tmp_path, heading):
    text = log((f"{t:%d.%m.%Y;%H:%M}" for t in OVERNIGHT), heading=heading)
    assert shares(duty(tmp_path, text)) == approx([0.2, 0.8])


def test_elapsed_time(tmp_path):
    text = log(range(5), heading="Elapsed time total (s)")
    assert shares(duty(tmp_path, text)) == approx([0.2, 0.8])


@pytest.mark.parametrize(
    ("times", "words"),
    [
        (["01/02/2024 09:00", "02/02/2024 09:00", "03/02/2024 09:00"], "cannot be told apart"),
        (["2024-03-31 01:30+01:00", "2024-03-31 03:00"], "line 3.*time zone"),
        (["2024-03-31 01:30 ABC", "2024-03-31 03:00 ABD"], "line 3.*time zone"),
        (["23/04/2024 09:00", "04/24/2024 09:00"], "line 3.*no known form"),
        (["23 Apr 2024 09:00", "Apr 2024 09:10"], "line 3.*no known form"),
        (["2024-04-23 09:00", "#VALUE!", "2024-04-23 09:20"], "line 3.*spreadsheet error"),
        (["09:00:00", "09:00:10", "08:00:00"], "line 4.*later than"),
    ],
)
def test_doubtful_times_are_refused(tmp_path, times, words):
    with pytest.raises(optsel.InputError, match=words):
        duty(tmp_path, log(times))


@pytest.mark.parametrize("form", ["[h]:mm:ss", "h:mm"])
def test_a_workbooks_own_durations(tmp_path, form):
    with xlsxwriter.Workbook(tmp_path / "d.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["duration", "speed", "radial"])
        for row, hours in enumerate((6, 26), 1):
            sheet.write_row(row, 0, [hours / 24, 1100, 5000])
            sheet.write(row, 0, hours / 24, book.add_format({"num_format": form}))
    assert shares(duty(tmp_path / "d.xlsx")) == approx([0.1875, 0.8125])


@pytest.mark.parametrize("row", [0, 70, 199])
@pytest.mark.parametrize("mark", ["NaN", "", "null"])
def test_one_dropped_sample_in_200_is_a_gap(tmp_path, mark, row):
    loads = [900] * 50 + [2800] * 150
    loads[row] = mark
    cycle = duty(tmp_path, log(range(200), loads, "time [s]"))
    assert shares(cycle) == approx([0.25, 0.75])
    assert f"missing on line {row + 2}, for 0.5 %" in cycle.notes[0]


def test_a_peak_beside_a_dropped_value_is_kept(tmp_path):
    text = log(range(200), [900] * 200, "time [s]").replace("\n70;1100;900", "\n70;NaN;9000")
    assert duty(tmp_path, text).columns["radial"].max() == approx(9000)


@pytest.mark.parametrize(("bad", "words"), [(["NaN"] * 3, "over 1 %"), (["#N/A"], "spreadsheet")])
def test_more_gaps_or_a_broken_cell_are_refused(tmp_path, bad, words):
    with pytest.raises(optsel.InputError, match=f"line 3.*{words}"):
        duty(tmp_path, log(range(200), [900, *bad, *[900] * 200], "time [s]"))


def test_a_logs_footer_of_statistics_is_skipped(tmp_path):
    text = log(OVERNIGHT) + "\nMean;1100;5460\nMax;1100;6600\n"
    assert shares(duty(tmp_path, text)) == approx([0.2, 0.8])


def test_columns_aligned_by_spaces(tmp_path):
    cycle = duty(
        tmp_path,
        "Simulated run\n\nTime      speed      torque\n(s)       (rpm)      (kN-m)\n"
        "  0.0000  1.100E+03  1.000E-01\n  0.1000  1.110E+03 -1.200E-01\n"
        "  0.2000  1.120E+03  1.100E-01\n",
    )
    assert sorted(cycle.columns["torque"][cycle.share > 0]) == approx([-120, 100, 110])
