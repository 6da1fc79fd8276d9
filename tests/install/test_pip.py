import json
import site
import sys
import zipfile

import pytest
from installing import SYSTEM_PYTHON, assert_ber_works, assert_example_works, run

pytestmark = pytest.mark.install


def installed(folder, requirement, *pip_flags, system=False):
    run(SYSTEM_PYTHON, "-m", "venv", "--without-pip", *["--system-site-packages"] * system, folder)
    python = folder / "bin/python"
    run(
        sys.executable,
        "-m",
        "pip",
        "--python",
        python,
        "install",
        "--no-compile",
        requirement,
        *pip_flags,
    )
    return next(folder.glob("lib/*/site-packages"))


def test_the_wheel_holds_code_blocks_examples_and_constellations(source, wheel):
    homes = {"python/imdd": "", "grc": "grc/", "examples": "examples/"}
    expected = {
        f"gnuradio/imdd/{home}{path.relative_to(source / folder)}"
        for folder, home in homes.items()
        for path in (source / folder).rglob("*")
        if path.is_file()
    }
    with zipfile.ZipFile(wheel) as archive:
        assert {name for name in archive.namelist() if name.startswith("gnuradio/")} == expected


def test_the_wheel_beside_gnu_radio(wheel, place):
    packages = installed(place / "radio", wheel, "--no-deps", system=True)
    (packages / "dependencies.pth").write_text(site.getsitepackages()[0])
    env = {"NUMBA_CACHE_DIR": str(place), "HOME": str(place)}
    assert_ber_works(place / "radio/bin/gr-imdd", cwd=place, env=env)
    env["GRC_BLOCKS_PATH"] = str(place / "radio/share/gnuradio/grc/blocks")
    assert_example_works(place / "radio/bin/python", packages / "gnuradio/imdd", place, env=env)


def test_numpy_2_without_gnu_radio(wheel, place):
    installed(place / "notebook", wheel, "numpy>=2")
    command = place / "notebook/bin/gr-imdd"
    here = {"cwd": place, "env": {"NUMBA_CACHE_DIR": str(place)}}

    def answer(*arguments):
        return json.loads(run(command, *arguments, "--json", **here))

    run(command, "convert", "c4", "c4.mat", **here)
    assert answer("info", "c4.mat")["powers"]["electrical"] == pytest.approx(0.75)
    designed = answer("design", "4", "--seconds", "0.2", "--workers", "1")
    assert designed["powers"]["electrical"] == pytest.approx(0.75)
    assert answer("mi", "c4", "--esn0", "8")["results"][0]["mi"] == pytest.approx(1.7948, abs=1e-3)
    assert_ber_works(command, "--method", "vector", "--plot", "ber.png", **here)
    for arguments in (
        "ber c4 --ebn0 4",
        "ber c4 --ebn0 4 --method vector --code cc",
        "ber c4 --rx-power -20 --link indoor-led",
        "tx --prbs 1000 --symbol-rate 1e3 --sample-rate 8e3 --to a.wav",
        "rx --prbs --symbol-rate 1e3 --sample-rate 8e3 --from -",
        "paper --quick --out paper",
        "scope",
        "grc",
    ):
        said = run(command, *arguments.split(), status=2, input="", **here)
        assert len(said.splitlines()) == 1 and "apt install gnuradio" in said, arguments
