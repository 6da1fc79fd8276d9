import csv
import json
from pathlib import Path

import pytest


def test_json_and_files_hold_the_same_rows(cli):
    document = cli("mi", "c4", "pam3", "--esn0", "-8:8:8", "--json", "--out", "mi.json").json
    rows = document["results"]
    assert [(row["constellation"], row["esn0_db"]) for row in rows] == [
        (name, snr) for name in ("c4", "pam3") for snr in (-8, 0, 8)
    ]
    assert rows[2]["mi"] == pytest.approx(1.7948, abs=1e-4)
    assert rows[2]["spectral_efficiency"] == rows[2]["mi"] / 2 and rows[3]["gmi"] is None
    assert json.loads(Path("mi.json").read_text()) == document

    table = cli("mi", "c4", "pam3", "--esn0", "-8:8:8", "--out", "mi.csv").out
    assert table.splitlines()[3].split()[:3] == ["c4", "8", "1.7948"]
    saved = csv.DictReader(Path("mi.csv").read_text().splitlines())
    assert [float(row["ebn0_db"]) for row in saved] == [row["ebn0_db"] for row in rows]


def test_a_plot_names_each_curve_and_the_three_axes(cli):
    Path("a$b$.yaml").write_text("points: [[0, 0, 0], [1, 0, 0], [2, 0, 0]]")
    assert cli("mi", "c4", "a$b$.yaml", "--esn0", "0,10", "--plot", "mi.svg").status == 0
    drawn = Path("mi.svg").read_text()
    for text in ("c4", "GMI", "E_b/N_0", "Average optical SNR", "Peak optical SNR", "a$b$"):
        assert text in drawn


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("c4", "--esn0", "400"), "at most 300"),
        (("c4", "--esn0", "5:1:0"), "empty"),
        (("c4", "--out", "mi.txt"), ".csv"),
        (("c4", "--out", "mi.csv", "--plot", "mi.gif"), ".png"),
        (("c4", "c5", "--out", "mi.csv"), "c5"),
    ],
)
def test_mistakes_write_nothing(cli, arguments, message):
    run = cli("mi", *arguments)
    assert run.status == 2 and message in run.err
    assert not run.out and not list(Path().iterdir())
