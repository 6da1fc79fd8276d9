from pathlib import Path

import pytest
from gnuradio.imdd.constellation import load


def test_a_chain_through_every_format_loses_nothing(cli):
    source = "c16-optical"
    for out in ("a.mat", "a.csv", "a.json", "a.npz", "a.yaml"):
        assert cli("convert", source, out) == (0, f"Wrote 16 points to {out}\n", "")
        source = out
    back, c = load(source), load("c16-optical")
    assert (back, back.name, back.description) == (c, c.name, c.description)


def test_the_result_needs_no_flags(cli):
    Path("iq.txt").write_text("1\n1\n-1\n1\n3\n3\n1\n-1\n")
    assert cli("convert", "iq.txt", "a.npy", "--dimensions", 2, "--bias", "per-symbol").status == 0
    assert load("a.npy").points[:, 0] == pytest.approx([2, 2, 6, 2])


def test_optimize_labels_in_place(cli):
    Path("a.csv").write_text("0\n1\n2\n3\n")
    outcome = cli("convert", "a.csv", "a.csv", "--optimize-labels", "--json")
    assert outcome.json["optimized_labels_ber_ratio"] == pytest.approx(3 / 4)
    assert "25.0 %" in outcome.err and load("a.csv") == load("pam4")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("c4 a.xlsx", "must end in"),
        ("c4 no/a.yaml", "no folder"),
        ("pam6 kept.yaml --optimize-labels", "power of two"),
        ("c5 kept.yaml", "Did you mean"),
    ],
)
def test_a_refusal_changes_no_file(cli, arguments, message):
    Path("kept.yaml").write_text("old")
    status, _, err = cli("convert", *arguments.split())
    assert status == 2 and message in err
    assert {path.name: path.read_text() for path in Path().iterdir()} == {"kept.yaml": "old"}
