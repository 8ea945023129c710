#!/usr/bin/env python3
"""Builds the last release, stores unfinished runs with it, and resumes them with this checkout.

    .ci/upgrade.py [BUILT_RELEASE]

Each model's run, on the release's own example, is killed part of the way. Resumed, it must end as the release's
unbroken run does. Then come runs on files that the release misread: resuming must stop and name settings, and with
those it must end as the release would have.
"""
import os
import pathlib
import re
import subprocess
import sys
import tempfile
import time

import netCDF4
import numpy as np

RELEASE = "ede7d74"
ROOT = pathlib.Path(__file__).resolve().parent.parent
SMALL = ["domain.lat=[50,70]", "domain.lon=[-40,10]", "domain.resolution=[1,2]", "transport.particles=20", "time.spin_up_years=1"]
MODELS = {
    "wilson": ("demo.toml", SMALL + ["time.years=12"]),
    "speirs": ("demo.toml", SMALL + ["model=speirs", "species=finmarchicus", "time.years=30"]),
    "brennan": ("papers/brennan.toml", ["time.years=5"]),
    "bandara": ("papers/bandara-interannual.toml", ["time.years=8", "time.spin_up_years=1"]),
    "terui": ("papers/terui.toml", ["time.years=80"]),
}
# From cli/src/test/resources/faults.py: a configuration, the end of the stored run and that of its extension.
MISREAD = [
    ("s1", "2001-03-01", "2001-05-01"),
    ("s1", "2001-01-02", "2001-01-03"),
    ("s4", "2001-01-27", "2001-01-30"),
    ("s3", "2001-01-02", "2001-01-03"),
    ("s5", "2001-01-09", "2001-01-10"),
    ("s7", "2001-01-02", "2001-01-03"),
    ("s11", "2001-01-02", "2001-01-03"),
]
# Speirs's kernel rounds differently from the release's. The other models must give the same bits.
TOLERANCE = {"speirs": 1e-4}


def command(tree, config, out, settings):
    return [tree / "copeflow", "run", config, "--out", out, *(f"--set={setting}" for setting in settings)]


def run(tree, config, out, settings, status=0):
    done = subprocess.run(command(tree, config, out, settings), capture_output=True, text=True)
    if done.returncode != status:
        sys.exit(f"{tree / 'copeflow'} ended with {done.returncode} and not {status} on {config}:\n{done.stderr}")
    return done.stderr


def kill_once_resumable(words, out):
    """A member's second checkpoint is written only when the output holds the results of its first."""
    process = subprocess.Popen([*words, "--checkpoint-every", "0.3"], stderr=subprocess.DEVNULL)
    while process.poll() is None:
        counts = [len(list(member.glob("*.checkpoint"))) for member in out.glob("checkpoints/*")]
        if counts and min(counts) > 1:
            break
        time.sleep(0.02)
    process.kill()
    process.wait()
    if not list(out.glob(".unfinished*")):
        sys.exit(f"the run in {out} ended before it could be killed; make it longer")


def require_alike(expected, found, tolerance=0):
    """Every variable and table of the release's output must be there, with its values."""
    for path in expected.glob("*.nc"):
        with netCDF4.Dataset(path) as a, netCDF4.Dataset(found / path.name) as b:
            a.set_auto_mask(False), b.set_auto_mask(False)
            for name, variable in a.variables.items():
                want, got = variable[...], b[name][...]
                if want.dtype.kind != "f" or not tolerance:
                    alike = want.tobytes() == got.tobytes()
                else:
                    scale = np.abs(want[np.abs(want) < 1e30]).max(initial=0)
                    alike = want.shape == got.shape and np.allclose(got, want, 0, tolerance * scale, equal_nan=True)
                if not alike:
                    sys.exit(f"{found / path.name} differs from the release's output in {name}")
        for table in expected.glob(f"{path.stem}-*.csv"):
            if table.read_bytes() != (found / table.name).read_bytes():
                sys.exit(f"{found / table.name} differs from the release's")


def resume_each_model(release, scratch):
    for model, (example, settings) in MODELS.items():
        config, whole, broken = release / "examples" / example, scratch / model, scratch / f"{model}-resumed"
        run(release, config, whole, settings)
        kill_once_resumable(command(release, config, broken, settings), broken)
        resumed = re.findall("Resuming .*", run(ROOT, config, broken, settings))
        if len(resumed) != len(list(whole.glob("*.nc"))):
            sys.exit(f"{model} started again, and did not resume")
        require_alike(whole, broken, TOLERANCE.get(model, 0))
        print(f"{model}: {' '.join(resumed)} The output is the release's.", flush=True)


def extend_misread_runs(release, scratch):
    inputs = scratch / "inputs"
    subprocess.run([sys.executable, ROOT / "cli/src/test/resources/faults.py", inputs], check=True, stdout=subprocess.DEVNULL)
    for name, stored, extended in MISREAD:
        config, whole, out = inputs / f"{name}.toml", scratch / f"{name}-{extended}", scratch / f"{name}-{stored}-extended"
        longer = [f"time.end={extended}"]
        run(release, config, whole, longer)
        run(release, config, out, [f"time.end={stored}"])
        named = re.findall(r"(\w+) = (\S+) in \[(forcing\.\w+)\]", run(ROOT, config, out, longer, status=2))
        settings = [f"{table}.{key}={value}" for key, value, table in named]
        run(ROOT, config, out, longer + settings)
        require_alike(whole, out)
        print(f"{name}, stored to {stored}: refused, and then extended with {' '.join(settings)}", flush=True)


def main(built=None):
    with tempfile.TemporaryDirectory() as directory:
        scratch = pathlib.Path(directory)
        os.environ["XDG_CACHE_HOME"] = directory
        release = pathlib.Path(built or scratch / "release").resolve()
        if not built:
            release.mkdir()
            archive = subprocess.run(["git", "-C", ROOT, "archive", RELEASE], check=True, stdout=subprocess.PIPE)
            subprocess.run(["tar", "-x", "-C", release], input=archive.stdout, check=True)
        resume_each_model(release, scratch)
        extend_misread_runs(release, scratch)


if __name__ == "__main__":
    main(*sys.argv[1:])
