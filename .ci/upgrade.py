#!/usr/bin/env python3
"""Builds the last release, stores unfinished runs with it, and resumes them with this checkout.

    .ci/upgrade.py [BUILT_RELEASE]

Each model's run, on the release's own example, is killed part of the way. Resumed, it must end as the release's
unbroken run does. So must a calibration, a revised run and a stored topic. Then come runs on files that the release misread: resuming must stop and
name settings, and with those it must end as the release would have.
"""
import concurrent.futures
import os
import pathlib
import re
import shutil
import subprocess
import sys
import tempfile
import time

import netCDF4
import numpy as np

from faults import start_broker

RELEASE = "ede7d74"
ROOT = pathlib.Path(__file__).resolve().parent.parent
SMALL = ["domain.lat=[50,70]", "domain.lon=[-40,10]", "domain.resolution=[1,2]", "transport.particles=20", "time.spin_up_years=0"]
MODELS = {
    "wilson": ("demo.toml", SMALL + ["time.years=4"]),
    "speirs": ("demo.toml", SMALL + ["model=speirs", "species=finmarchicus", "time.years=12"]),
    "brennan": ("papers/brennan.toml", ["time.years=3"]),
    "bandara": ("papers/bandara-interannual.toml", ["time.years=4", "time.spin_up_years=0"]),
    "terui": ("papers/terui.toml", ["time.years=20"]),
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
# The basin kernels round differently from the release's, by less than this share of a variable's peak.
# The other models must give the same bits.
BASIN_TOLERANCE = 1e-4
TOLERANCE = {"wilson": BASIN_TOLERANCE, "speirs": BASIN_TOLERANCE}
# These owe nothing to a kernel, so they must have the same bits in every model.
FORCING = {"time", "time_bnds", "lat", "lon", "temperature", "deep_temperature", "food"}
# Means over adults are compared where there is more than one in 1,000 km2. Below that, the kernels round traces to zero differently.
PER_ADULT, ADULT, FEWEST_ADULTS = {"egg_production_rate", "mean_adult_length"}, 12, 1e-9


CALIBRATION = """
model = "wilson"
time = { start = 2001-01-01, spin_up_years = 1 }
domain.station = [44.27, -63.32]
forcing = { temperature.value = 8, deep_temperature.value = 4, food.value = 80 }
observations.azmp = { file = "${COPEFLOW_DATA}/observations/azmp_staged_calanus_1999_2012.csv", match = "season" }
calibration = { population = 4, parameters.adult_mortality = [0.003, 0.1], parameters.diapause_mortality = [0.001, 0.03] }
"""


def command(tree, config, out, settings, verb="run"):
    return [tree / "copeflow", verb, config, "--out", out, *(f"--set={setting}" for setting in settings)]


def run(tree, config, out, settings, status=0, verb="run"):
    done = subprocess.run(command(tree, config, out, settings, verb), capture_output=True, text=True)
    if done.returncode != status:
        sys.exit(f"{tree / 'copeflow'} ended with {done.returncode} and not {status} on {config}:\n{done.stderr}")
    return done.stderr


def kill_once_resumable(words, out):
    """A member's older checkpoint has its results in the output. The kill waits until that holds some months."""
    process = subprocess.Popen([*words, "--checkpoint-every", "0.2"], stderr=subprocess.DEVNULL)
    while process.poll() is None:
        days = [[int(path.stem) for path in member.glob("*.checkpoint")] for member in out.glob("checkpoints/*")]
        if days and all(len(each) > 1 and min(each) > 70 for each in days):
            break
        time.sleep(0.02)
    process.kill()
    process.wait()
    if not list(out.glob(".unfinished*")):
        sys.exit(f"the run in {out} ended before it could be killed; make it longer")


def is_close(want, got, tolerance):
    if want.dtype.kind != "f" or not tolerance:
        return want.shape == got.shape and want.tobytes() == got.tobytes()
    scale = np.abs(want[np.abs(want) < 1e30]).max(initial=0)
    return want.shape == got.shape and np.allclose(got, want, 0, tolerance * scale, equal_nan=True)


def require_alike(expected, found, tolerance=0, cut_interval=False):
    """Every variable and table of the release's output must be there, with its values.

    Where a run ends within a transport interval, the release counted that interval's export, which is now left open.
    """
    for path in expected.glob("*.nc"):
        with netCDF4.Dataset(path) as a, netCDF4.Dataset(found / path.name) as b:
            a.set_auto_mask(False), b.set_auto_mask(False)
            for name, variable in a.variables.items():
                want, got = variable[...], b[name][...]
                if cut_interval and name == "export":
                    alike = is_close(want[:-1], got[:-1], tolerance) and (got[-1] <= want[-1] * (1 + tolerance)).all()
                elif tolerance and name in PER_ADULT:
                    present = a["abundance"][:, ADULT] > FEWEST_ADULTS
                    alike = want.shape == got.shape and is_close(want[present], got[present], tolerance)
                else:
                    alike = is_close(want, got, 0 if name in FORCING else tolerance)
                if not alike:
                    sys.exit(f"{found / path.name} differs from the release's output in {name}")
        for table in expected.glob(f"{path.stem}-*.csv"):
            if table.read_bytes() != (found / table.name).read_bytes():
                sys.exit(f"{found / table.name} differs from the release's")


def resume_model(release, scratch, model):
    example, settings = MODELS[model]
    config, whole, broken = release / "examples" / example, scratch / model, scratch / f"{model}-resumed"
    run(release, config, whole, settings)
    kill_once_resumable(command(release, config, broken, settings), broken)
    resumed = re.findall("Resuming .*", run(ROOT, config, broken, settings))
    if len(resumed) != len(list(whole.glob("*.nc"))):
        sys.exit(f"{model} started again, and did not resume")
    require_alike(whole, broken, TOLERANCE.get(model, 0))
    return f"{model}: {' '.join(resumed)} The output is the release's."


def resume_calibration(release, scratch):
    config, out = scratch / "fit.toml", scratch / "fit"
    config.write_text(CALIBRATION)
    run(release, config, out, ["calibration.generations=1"], verb="calibrate")
    resumed = re.findall("Resuming .*", run(ROOT, config, out, ["calibration.generations=2"], verb="calibrate"))
    if not resumed:
        sys.exit("the calibration started again, and did not resume")
    return f"calibration: {resumed[0]}"


def extend_misread_run(release, scratch, name, stored, extended):
    config, whole, out = scratch / "inputs" / f"{name}.toml", scratch / f"{name}-{extended}", scratch / f"{name}-{stored}-extended"
    longer = [f"time.end={extended}"]
    run(release, config, whole, longer)
    run(release, config, out, [f"time.end={stored}"])
    named = re.findall(r"(\w+) = (\S+) in \[(forcing\.\w+)\]", run(ROOT, config, out, longer, status=2))
    settings = [f"{table}.{key}={value}" for key, value, table in named]
    run(ROOT, config, out, longer + settings)
    require_alike(whole, out, BASIN_TOLERANCE, cut_interval=True)
    return f"{name}, stored to {stored}: refused, and then extended with {' '.join(settings)}"


def revise_stored_run(release, scratch):
    table, config, out = scratch / "site.csv", scratch / "site.toml", scratch / "site"
    config.write_text('model = "wilson"\ntime = { start = 2001-01-01, end = 2001-01-25 }\ndomain.station = [60, 0]\nforcing.table = "site.csv"')
    rows = "date,temperature,deep_temperature,food\n" + "".join(f"2001-01-{day:02},8,3,{50 + day}\n" for day in range(1, 31))
    table.write_text(rows)
    run(release, config, out, [])
    # This copy is first taken over with nothing changed, and must still know its earlier days afterwards.
    taken_over = shutil.copytree(out, scratch / "site-taken-over")
    subprocess.run([*command(ROOT, config, taken_over, []), "--revise"], check=True, capture_output=True)
    table.write_text(rows.replace("01-10,8", "01-10,11"))
    subprocess.run([*command(ROOT, config, taken_over, []), "--revise"], check=True, capture_output=True)
    said = subprocess.run([*command(ROOT, config, out, []), "--revise"], capture_output=True, text=True).stderr
    if "Revision 1: temperature changed in the days from 2001-01-08" not in said:
        sys.exit(f"the release's run was not revised:\n{said}")
    run(release, config, scratch / "site-whole", [])
    require_alike(scratch / "site-whole", out, BASIN_TOLERANCE)
    require_alike(scratch / "site-whole", taken_over, BASIN_TOLERANCE)
    return "a stored run is revised"


def complete_stored_topic(release, scratch):
    """The release's producer streams a run that ends within a transport interval, and this checkout's stages complete it."""
    config, out = scratch / "inputs/s7.toml", scratch / "topic"
    broker, address = start_broker(scratch)
    try:
        settings = ["forcing.u.grid_relative=true", "forcing.v.grid_relative=true"]
        run(release, config, scratch / "topic-whole", settings)
        stage = [config, "--bootstrap-servers", address, *(f"--set={setting}" for setting in settings)]
        for tree, words in [(release, ["produce"]), (ROOT, ["produce"]), (ROOT, ["process", "--out", out]), (ROOT, ["sink", "--out", out])]:
            done = subprocess.run([tree / "copeflow", *words, *stage], capture_output=True, text=True)
            if done.returncode:
                sys.exit(f"{words[0]} failed on the release's topic:\n{done.stderr}")
    finally:
        broker.kill()
    require_alike(scratch / "topic-whole", out, BASIN_TOLERANCE)
    return "a stored topic is completed"


def release_tree(built, scratch):
    """The release's sources: in the directory given, or else unpacked from git."""
    if built:
        return pathlib.Path(built).resolve()
    release = scratch / "release"
    release.mkdir()
    archive = subprocess.run(["git", "-C", ROOT, "archive", RELEASE], check=True, stdout=subprocess.PIPE)
    subprocess.run(["tar", "-x", "-C", release], input=archive.stdout, check=True)
    return release


def main(built=None):
    with tempfile.TemporaryDirectory() as directory:
        scratch = pathlib.Path(directory)
        os.environ["XDG_CACHE_HOME"] = directory
        release = release_tree(built, scratch)
        subprocess.run([sys.executable, ROOT / "cli/src/test/resources/faults.py", scratch / "inputs"], check=True, stdout=subprocess.DEVNULL)
        # These runs are mostly start-up, which the quick compiler alone gets through sooner.
        os.environ["COPEFLOW_OPTS"] = "-XX:TieredStopAtLevel=1"
        # Processes, because the NetCDF library is not safe in threads.
        with concurrent.futures.ProcessPoolExecutor(2) as pool:
            checks = [pool.submit(resume_model, release, scratch, model) for model in MODELS]
            checks += [pool.submit(check, release, scratch) for check in (resume_calibration, revise_stored_run, complete_stored_topic)]
            checks += [pool.submit(extend_misread_run, release, scratch, *case) for case in MISREAD]
            for check in checks:
                print(check.result(), flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
