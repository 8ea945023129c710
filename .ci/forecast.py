#!/usr/bin/env python3
"""Runs a daily forecast with --revise, kills it at seeded random moments, and requires the data of one unbroken run.

    .ci/forecast.py [DAYS [SEED]]

The forecast starts from a spun-up run. On each of the days (60 by default), an idealised ocean model replaces yesterday's
forecast with an analysis and writes ten new days, and files more than two days old are archived. Every third day the stages
are separate processes. A killed process is started again. With more than ten days it also times the tenth, the 32nd and the
last, on copies that are not killed.
"""
import datetime
import os
import pathlib
import random
import shutil
import statistics
import subprocess
import sys
import tempfile
import time

import netCDF4
import numpy as np

sys.dont_write_bytecode = True
from faults import PATIENCE, ROOT, Process, require_whole_records, start_broker

START = datetime.date(2003, 12, 10)
# From that start, these days and the sixtieth are at the same place in their transport intervals, and so track as much.
# The window of checkpoints is still filling on the first, and is full on the second.
TIMED_DAYS = (10, 32)
SHARED = """
model = "wilson"
domain = { lat = [54, 66], lon = [-20, 10], resolution = [0.5, 1], inflow = "edge" }
transport.particles = 30
members = { control = {}, warm.forcing.temperature.offset = 2 }
[forcing]
bathymetry.value = 900
deep_temperature.value = 4
chlorophyll.value = 1.5
deep_u.value = 0.005
deep_v.value = 0
"""
# Ten days from an empty sea there would be no adults or diapausers, and so less to step, save and draw than on the last day.
SPIN_UP = f"""
time = {{ start = {START.replace(year=START.year - 1)}, years = 1, calendar = "standard" }}
{SHARED}
temperature.value = 10
u.value = 0.03
v.value = 0
"""
CONFIG = f"""
start_from = "spin-up"
time = {{ start = {START}, end = 2005-01-01 }}
output.every = "day"
{SHARED}
files = "ocean"
"""


def write_day(directory, day, lead):
    """One daily mean. Its error grows with the days since the analysis, which has a lead of 0."""
    lat, lon = np.meshgrid(np.arange(52.0, 69), np.arange(-22.0, 13), indexing="ij")
    phase = day / 4 + 0.1 * lead
    fields = {"sst": (40 - lat / 2 + np.sin(phase + lon / 5), "degC"),
              "uo": (0.03 + 0.05 * np.sin(phase + lat / 2), "m s-1"), "vo": (0.05 * np.cos(phase + lon / 3), "m s-1")}
    axes = {"time": ([day + 0.5], f"days since {START}"), "lat": (lat[:, 0], "degrees_north"), "lon": (lon[0], "degrees_east")}
    with netCDF4.Dataset(directory / f"ocean_{START + datetime.timedelta(day)}.nc", "w", format="NETCDF3_CLASSIC") as file:
        for name, (values, units) in (axes | fields).items():
            if name in axes:
                file.createDimension(name, len(values))
            variable = file.createVariable(name, "f8", (name,) if name in axes else tuple(axes))
            variable.units, variable[...] = units, values


def cycle(scratch, cluster, chance):
    """Runs one day's command, or its three stages, with one kill; says whether that found its victim still running."""
    words = [scratch / "forecast.toml", "--revise", "--out", scratch / "out"]
    processes = [Process(scratch, stage, *words, *cluster) for stage in (("produce", "process", "sink") if cluster else ("run",))]
    try:
        victim = chance.choice(processes)
        victim.wait_until(lambda: "Metrics at" in victim.said())
        moment = time.monotonic() + chance.uniform(0, 6 if cluster else 4)
        victim.wait_until(lambda: time.monotonic() > moment)
        struck = victim.running()
        if struck:
            victim.kill()
            require_whole_records(scratch / "out")
            victim.start()
        processes[-1].wait_until(lambda: False)
        for process in processes:
            if process.process.poll() not in (None, 0):
                sys.exit(f"{process.name} failed after a kill of {victim.name}:\n{process.said()}")
        return struck
    finally:
        for process in processes:
            process.kill()


def keep(scratch, copy):
    """Copies the forecast as it is before today's command."""
    for name in ("spin-up", "ocean", "out"):
        shutil.copytree(scratch / name, copy / name)
    return copy


def seconds(kept):
    """The time of a kept day's command, with nothing tracked yet."""
    with tempfile.TemporaryDirectory(dir=kept.parent) as directory:
        copy = keep(kept, pathlib.Path(directory))
        (copy / "forecast.toml").write_text(CONFIG)
        os.sync()
        started = time.monotonic()
        subprocess.run([ROOT / "copeflow", "run", copy / "forecast.toml", "--revise", "--out", copy / "out",
                        "--set", 'transport.cache=""'], check=True, capture_output=True)
        return time.monotonic() - started


def compare_times(kept, rounds=40):
    """Times the days in rounds, forwards and backwards in turn, so that the machine's drift falls on all alike."""
    times = {day: [] for day in kept}
    for turn in range(rounds):
        for day in kept if turn % 2 else reversed(kept):
            times[day].append(seconds(day))
    for day, own in times.items():
        print(f"{day.name}: {statistics.median(own):.2f} s, from {min(own):.2f} to {max(own):.2f}")
    for day in kept[:-1]:
        logs = np.log(times[kept[-1]]) - np.log(times[day])
        print(f"{kept[-1].name} over {day.name}: {np.exp(logs.mean()):.3f},",
              f"with a standard error of {logs.std(ddof=1) / np.sqrt(rounds):.3f}")


def require_same_data(expected, found):
    for path in expected.glob("*.nc"):
        with netCDF4.Dataset(path) as a, netCDF4.Dataset(found / path.name) as b:
            a.set_auto_mask(False), b.set_auto_mask(False)
            for name, variable in a.variables.items():
                if variable[...].tobytes() != b[name][...].tobytes():
                    sys.exit(f"{path.name} differs from the unbroken run's in {name}")
    for path in expected.glob("*.csv"):
        if path.read_bytes() != (found / path.name).read_bytes():
            sys.exit(f"{path.name} differs from the unbroken run's")


def main(days=60, seed=1):
    chance = random.Random(seed)
    subprocess.run([ROOT / "copeflow", "--version"], check=True)
    with tempfile.TemporaryDirectory() as directory:
        scratch = pathlib.Path(directory)
        os.environ["XDG_CACHE_HOME"] = directory
        (scratch / "spin-up.toml").write_text(SPIN_UP)
        subprocess.run([ROOT / "copeflow", "run", scratch / "spin-up.toml", "--out", scratch / "spin-up"], check=True, capture_output=True)
        (scratch / "forecast.toml").write_text(CONFIG)
        ocean, archive = scratch / "ocean", scratch / "archive"
        ocean.mkdir(), archive.mkdir()
        broker, address = start_broker(scratch)
        kills, kept = 0, []
        try:
            for day in range(days):
                for lead in range(11):
                    write_day(ocean, day + lead, lead)
                for path in sorted(ocean.iterdir())[:-13]:
                    path.rename(archive / path.name)
                if days > 10 and day + 1 in (*TIMED_DAYS, days):
                    kept.append(keep(scratch, scratch / f"day-{day + 1}"))
                cluster = ["--bootstrap-servers", address, "--patience", PATIENCE, "--run-id", f"day-{day}"]
                kills += cycle(scratch, cluster if day % 3 == 2 else [], chance)
        finally:
            broker.kill()
        for path in archive.iterdir():
            path.rename(ocean / path.name)
        subprocess.run([ROOT / "copeflow", "run", scratch / "forecast.toml", "--out", scratch / "whole",
                        "--set", f"time.end={START + datetime.timedelta(days + 10)}"], check=True, capture_output=True)
        require_same_data(scratch / "whole", scratch / "out")
        print(f"{days} days and {kills} kills, and the data are those of one run on the final files")
        if kept:
            compare_times(kept)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
