from pathlib import Path

from gnuradio.imdd.constellation import builtin_names, load


def test_text_has_a_row_for_each_built_in(cli):
    status, out, err = cli("list")
    rows = [line.split() for line in out.splitlines()[1:] if line]
    assert (status, err) == (0, "")
    assert [row[0] for row in rows[:-1]] == builtin_names()
    assert rows[0][:6] == ["ook", "2", "1", "0.5000", "0.5000", "1.0000"]


def test_json(cli):
    listed = {each["name"]: each for each in cli("list", "--json").json["constellations"]}
    assert list(listed) == builtin_names()
    assert listed["l16"]["points"] == load("l16").points.tolist()


def test_files_beside_built_ins(cli):
    Path("bipolar.txt").write_text("-1\n1\n")
    listed = cli("list", "ook", "bipolar.txt", "--bias", "fixed", "--json").json["constellations"]
    assert [(c["name"], c["powers"]["peak"]) for c in listed] == [("ook", 1), ("bipolar", 2)]
