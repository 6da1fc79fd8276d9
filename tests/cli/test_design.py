import shlex
from pathlib import Path

import pytest
from gnuradio.imdd.constellation import load


def test_the_file_holds_the_design_and_the_command_that_finds_it_again(cli):
    run = cli("design", 8, "--criterion", "peak", "--seconds", 0.1, "--seed", 5, "--workers", 1,
              "--out", "mine.yaml", "--json")  # fmt: skip
    c = load("mine.yaml")
    assert c.points.tolist() == run.json["points"]
    assert run.json["powers"]["peak"] == pytest.approx(6**0.5, abs=1e-9)
    assert run.json["contains_c4"] and "100%" in run.err
    again = shlex.split(c.description.split("gr-imdd ")[1])
    assert cli(*again, "--workers", 1, "--json").json == run.json


def test_lattice_codes(cli):
    assert "2.2964" in cli("design", 32, "--lattice", "--criterion", "optical").out
    found = cli("design", 16, "--lattice-search", "--seconds", 0.7, "--workers", 1, "--json").json
    assert found["powers"]["electrical"] < 4.0625 and "--lattice-search" in found["description"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((1,), "at least 2"),
        ((300,), "at most 256"),
        ((4, "--seconds", "inf"), "finite"),
        ((4, "--criterion", "mean"), "electrical"),
        ((256, "--out", "missing/c.yaml"), "no folder"),
        ((256, "--out", "c.doc"), ".yaml"),
    ],
)
def test_mistakes_are_refused_before_the_search(cli, arguments, message):
    run = cli("design", *arguments)
    assert run.status == 2 and message in run.err and "%" not in run.err
    assert not run.out and not list(Path().iterdir())
