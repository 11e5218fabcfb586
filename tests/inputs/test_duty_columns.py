"""A duty table's columns and rows are taken only where they fit, and nothing goes in silence."""

import re

import pytest
import xlsxwriter
from pytest import approx
from support import command

import optsel
from optsel.study.duty_table import duty_of

GEARBOX = """
positions: {a: {bore: 35}, b: {bore: 35}}
shafts: {motor: {supports: {a: 0, b: 140}}, wheel: {}}
drive: motor
meshes:
- driver: {shaft: motor, at: 60, pitch_diameter: 56}
  driven: {shaft: wheel, at: 60, pitch_diameter: 190}
"""
LONE = "positions: {main: {bore: 45}}\n"


@pytest.fixture
def read(tmp_path):
    def duty(text, study=LONE, line="duty: duty.csv"):
        (tmp_path / "duty.csv").write_text(text, encoding="utf-8")
        (tmp_path / "s.yaml").write_text(f"{line}\n{study}", encoding="utf-8")
        return duty_of(optsel.load(tmp_path / "s.yaml"))

    return duty


def advice(read, text, study=LONE):
    with pytest.raises(optsel.InputError) as caught:
        read(text, study)
    return re.findall("`(.*?)`", str(caught.value))


@pytest.mark.parametrize(
    "heading",
    [
        "Speed,Motor speed (rpm)",
        "Speed (km/h),Motor speed",
        "Speed,rpm",
        "Vitesse,Régime moteur [tr/min]",
        "Скорость,Частота вращения (об/мин)",
    ],
)
def test_the_speed_with_the_right_unit_wins(read, heading):
    rows = "0,18,1700,140\n1,37,3500,155\n2,52,4900,110\n3,61,5750,85\n"
    duty = read(f"Time (s),{heading},Torque (Nm)\n{rows}", GEARBOX)
    assert sorted(duty.columns["speed"][duty.share > 0]) == approx([1700, 3500, 4900, 5750])
    assert duty.measured
    assert f'"{heading.split(",")[0]}" looks like a speed' in duty.warnings[1]


@pytest.mark.parametrize(
    "heading",
    [
        "Speed (rpm),Motor speed (rpm)",
        "speed,speed",
        "Speed,N_em [rpm]",
        "Wheel speed,Generator speed [rpm]",
    ],
)
def test_two_speeds_are_refused_with_a_line_for_each(read, heading):
    text = f"hours,{heading},radial\n1,18,1700,900\n2,37,3500,900\n"
    speeds = {read(text, LONE + line).columns["speed"][0] for line in advice(read, text)}
    assert speeds == {18, 1700}


@pytest.mark.parametrize(
    "text",
    [
        "Frequency [%],Speed [1/min],Torque [Nm]\n15,700,210\n85,1400,95\n",
        "Häufigkeit;Drehzahl;Moment\n0,15;700;210\n0,85;1400;95\n",
        "hours,Frequency [Hz],speed,torque\n15,25,700,210\n85,50,1400,95\n",
        "Time [h],Revolutions,Mean speed [rpm],Torque [Nm]\n15,63e4,700,210\n85,714e4,1400,95\n",
        "duration,speed,torque\n00:45:00,700,210\n04:15:00,1400,95\n",
        "duration [h:mm],speed,torque\n7:30,700,210\n42:30,1400,95\n",
        'duration,speed,torque\n7:30:00,700,210\n"1 day, 18:30:00",1400,95\n',
        "n,hours,Speed,torque\n1,15,700,210\n2,85,1400,95\n",
        "Duty,hours,share [%],speed,torque\nheavy,300,15,700,210\nlight,1700,85,1400,95\n",
        "hours,speed,Torque [Nm],Torque [lbft]\n15,700,210,155\n85,1400,95,70\n",
        "hours,speed,T [°C],M [Nm],P [bar]\n15,700,60,210,2\n85,1400,70,95,3\n",
        "Durée [h];Vitesse de rotation [tr/min];Couple [N.m]\n15;700;210\n85;1400;95\n",
        "DURACION (h);Velocidad (rpm);Par motor (Nm)\n15;700;210\n85;1400;95\n",
        "Durata [ore];Velocità [giri/min];Coppia [Nm]\n15;700;210\n85;1400;95\n",
        "Доля, %;Частота вращения, об/мин;Крутящий момент, Н·м\n15;700;210\n85;1400;95\n",
        "时间占比（%）,转速/(转/分),扭矩（N·m）\n15,700,210\n85,1400,95\n",
        "# hours speed [rpm] torque [kNm]\n15 700 0.21\n85 1400 0.095\n",
        "Step        Time share  Motor speed  Torque\nheavy lift  15          700          210\n"
        "            85          1400         95\n",
        "name  hours  speed  torque\n      (h)    (rpm)  (kNm)\na     15     700    0.21\n"
        "b     85     1400   0.095\n",
    ],
)
def test_one_cycle_under_many_headings(read, text):
    duty = read(text, GEARBOX)
    assert list(duty.share) == approx([0.15, 0.85])
    assert list(duty.columns["speed"]) == [700, 1400]
    assert list(duty.columns["torque"]) == approx([210, 95])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Frequency [Hz],speed,radial\n25,700,1\n75,1400,1\n", "no column for share"),
        ("hours,Vehicle,radial\n,speed,load\n1,18,2\n", "speed of travel"),
        ("hours,Speed [km/h],radial\n1,70,1\n", "no unit of speed"),
        ("hours,speed,radial,load factor\n1,700,1,80\n", r"line 2.*put \[%\]"),
        ("hours,speed,radial\n0,700,1\n1,700,1\n2,700,1\n", "durations or a clock"),
        ("time [s],Duty [%],speed,radial\n0,20,700,1\n1,90,700,1\n2,30,700,1\n", "disagree"),
        ("Time [s],Cycles,speed,radial\n30,500,700,1\n10,900,700,1\n", "disagree"),
        ("duration,speed,radial\n45:00,700,1\n1:15:00,700,1\n", "line 3.*00:45:00"),
        ("duration,speed,radial\n0:45:00,700,1\n3,700,1\n", "line 3"),
        ("hours,speed,radial,#REF!\n1,700,1,900\n", "heading of column 4"),
        ("hours,speed,radial,engaged\n1,700,1,#N/A\n", "line 2, engaged.*spreadsheet error"),
        ("hours,speed,radial\n1,700,NaN\n", "line 2.*not a number"),
        ("hours,speed,radial\n1,700,900\n2,max,5000\n", "line 3.*not a number"),
        ("name,hours,speed,radial\nrun,1,700,900\nmin,#REF!,9,9\n", "line 3.*spreadsheet error"),
        ("hours speed radial\n1 700 900\n2 900\n3 700 800\n", "line 3.*line up"),
        ("hours speed radial\n(rpm) (kN)\n1 700 9\n3 700 8\n", "line up"),
    ],
)
def test_what_does_not_fit_is_refused(read, text, words):
    with pytest.raises(optsel.InputError, match=words):
        read(text)


def test_a_counter_beside_a_clock_is_settled_by_the_advice(read):
    text = "time [s],Revolutions,speed,radial\n0,5000,600,1\n1,5010,600,9\n2,5020,600,9\n"
    by_count, by_clock = (read(text, LONE + line) for line in advice(read, text))
    assert (by_count.measured, by_clock.measured) == (False, True)
    assert list(by_clock.share[:2]) == approx([1 / 3, 2 / 3])


@pytest.mark.parametrize(
    ("heading", "kind"),
    [("Belt pull [kN]", "load"), ("Ka", "load factor"), ("Peak torque", "torque")],
)
def test_an_unused_load_or_factor_is_a_warning(read, heading, kind):
    duty = read(f"hours,speed,radial,{heading}\n1,700,900,2\n")
    assert f'"{heading}" looks like a {kind},' in duty.warnings[1]


@pytest.mark.parametrize("mapped", ["", "columns: {speed: 2}"])
@pytest.mark.parametrize("heading", ["Speed km/h", "Vehicle speed (mph)", "speed_kph"])
def test_a_road_speed_is_never_rated_as_a_shafts(read, heading, mapped):
    with pytest.raises(optsel.InputError, match="speed of travel"):
        read(f"hours,{heading},radial\n1,70,900\n", LONE + mapped)


def test_a_mapped_column_keeps_its_unit(read):
    study = LONE + "columns: {radial: 3}"
    assert read("hours,speed,Pull (MN)\n1,700,0.002\n", study).columns["radial"][0] == approx(2000)
    assert read("hours,speed,Pull (left)\n1,700,900\n", study).columns["radial"][0] == 900
    with pytest.raises(optsel.InputError, match='"t" is no unit of force'):
        read("hours,speed,Pull [t]\n1,700,2\n", study)


def test_a_short_row_is_a_warning(read):
    duty = read("hours,speed,radial,axial\n" + "1,700,900,200\n" * 10 + "1,900,200\n")
    assert "line 12 has fewer cells" in duty.warnings[0]


def test_a_load_merged_over_two_steps_is_refused(read, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "d.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.merge_range("D2:D3", 400)
        for i, row in enumerate([["hours", "speed", "radial", "axial"], [1, 700, 9], [2, 700, 5]]):
            sheet.write_row(i, 0, row)
    with pytest.raises(optsel.InputError, match=r"line 3, axial.*merged"):
        read("", line="duty: d.xlsx")


STEPS = "name,hours,speed [rpm],radial [N]\nlift,150,1100,7000\nreturn,850,1100,1500\n"


@pytest.mark.parametrize(
    "rows",
    [
        "Average,500,1100,4250",
        "Weighted mean:,1000,1100,2325",  # 0.15 * 7000 + 0.85 * 1500
        "Equivalent load,,1100,3787",
        "Min,150,1100,1500\nMax,850,1100,7000\nMean,500,1100,4250",
        "Total hours,1000,,",
        ",1000,2200,8500",
        ",Average,1100,4250",
        *(f"{word},500,1100,4250" for word in ("Moyenne", "Promedio", "Среднее", "平均值")),
        *(f"{word},850,1100,7000" for word in ("Máximo", "Massimo", "Макс.", "最大值")),
        *(f"{word},1000,," for word in ("Totale", "Итого", "合计")),
    ],
)
def test_a_summary_row_is_skipped_and_named(read, rows):
    duty = read(STEPS + rows)
    assert list(duty.share) == approx([0.15, 0.85])
    assert "line 4" in " ".join(duty.notes)


@pytest.mark.parametrize(
    "text",
    [
        STEPS + "max load,850,1100,7000",
        STEPS + "Max,1000,1100,9000",
        STEPS + "Max,10,1100,7000",
        STEPS + "Max,0,1100,7000",
        "name,share,speed,radial\nslow,1,100,3000\nfast,1,900,1000\nmax,1,900,3000\n",
        "name,share,speed,radial\nmin,1,900,1000\nmax,1,900,3000\nmean,1,900,2000\n",
        "name,share,speed,radial\nlow,1,900,1000\naverage,1,900,2000\nhigh,1,900,3000\n",
        "name,share,speed,radial\nlow,25,900,1000\nhigh,25,900,3000\naverage,50,900,2000\n",
    ],
)
def test_a_step_with_such_a_name_is_kept(read, text):
    assert len(read(text)) == 3


def test_an_average_that_does_not_follow_is_kept_with_a_warning(read):
    duty = read(STEPS + "Average,70,1100,3000")
    assert len(duty) == 3
    assert 'line 4 ("Average") is taken as a step' in duty.warnings[0]


def test_the_advice_on_the_decimal_mark_works_for_a_duty(read):
    text = "hours;speed;radial\n400;1.100;2.800\n"
    assert read(text, line=advice(read, text)[0]).columns["radial"][0] == 2800


@pytest.mark.parametrize(
    ("key", "text"),
    [
        ("prices", "designation;price\n6209;1.100\n"),
        ("catalogue", "designation;d;D;B;C [N];C0 [N]\n6209;45;85;19;35.100;21.600\n"),
    ],
)
def test_the_advice_on_the_decimal_mark_works_for_other_tables(tmp_path, key, text):
    (tmp_path / "t.csv").write_text(text)
    study, rest = tmp_path / "s.yaml", "\npositions: {a: {bore: 45, radial: 2000, speed: 900}}"
    study.write_text(f"{key}: t.csv{rest}")
    study.write_text(re.findall("`(.*?)`", command("solve", study).err)[0] + rest)
    assert command("solve", study).code == 0
    if key == "catalogue":
        assert '--decimal ","' in command("catalogue", "list", tmp_path / "t.csv").err
        assert command("catalogue", "list", tmp_path / "t.csv", "--decimal", ",").code == 0


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("REQUIRE.LIFE\n9000\n", 'column "REQUIRE.LIFE".*Head it require.life'),
        ("require.life,Note\n9000,short\n", 'column "Note".*delete a column of remarks'),
        ("require.lief\n9000\n", 'column "require.lief".*Did you mean "life"'),
        ("positions.mian.radial\n9000\n", 'column "positions.mian.radial".*"main"'),
        ("Life,Load\n9000,2\n", 'column "Life"'),
        ("require.life\n9000\n#REF!\n", "line 3, require.life.*spreadsheet error"),
        ("require.life;minimise\n10.000;mass\n", "line 2.*Write 10000 or 10.0000"),
    ],
)
def test_a_bad_table_of_points_is_named_with_its_column(tmp_path, text, words):
    (tmp_path / "s.yaml").write_text("positions: {main: {bore: 45, radial: 2 kN, speed: 900}}")
    (tmp_path / "points.csv").write_text(text)
    ran = command("sweep", tmp_path / "s.yaml", "--points", tmp_path / "points.csv")
    message = " ".join(ran.err.split())
    assert ran.code == 2
    assert re.search(f"points.csv.*{words}", message)
    assert "s.yaml" not in message
