#!/usr/bin/env python3
"""Kills Copeflow's processes with SIGKILL at seeded random moments, and requires the output of an unbroken run.

    .ci/faults.py [KILLS [SEED]]

The kills (50 by default) are shared among the five models, and for each among the producer, a worker, the sink, the
broker and the whole of `copeflow run`. The seed fixes the delays; what a process is doing by then is up to the machine.
"""
import os
import pathlib
import random
import socket
import subprocess
import sys
import tempfile
import time

import netCDF4
import numpy as np

ROOT = pathlib.Path(__file__).resolve().parent.parent
SMALL = ["domain.lat=[50,70]", "domain.lon=[-40,10]", "domain.resolution=[1,2]", "transport.particles=20", "time.spin_up_years=1"]
MODELS = {
    "wilson": ("demo.toml", SMALL + ["preset=none", "model=wilson", "time.years=25", "time.calendar=standard"]),
    "speirs": ("demo.toml", SMALL + ["species=finmarchicus", "domain.inflow=edge", "sweep.bank_depth_scale=[40,60,80,100,120,140]", "time.years=30"]),
    "brennan": ("papers/brennan.toml", ["time.years=7"]),
    "bandara": ("papers/bandara-interannual.toml", ["time.years=14", "time.spin_up_years=1"]),
    "terui": ("papers/terui.toml", ["sweep.forcing.temperature.offset=[0,1]", "time.years=60"]),
}
VICTIMS = ["produce", "process", "sink", "broker", "run"]
READY = {"broker": "is ready", "run": "Metrics at", "produce": "Metrics at", "process": "Members here", "sink": "Metrics at"}
PATIENCE = 300


class Process:
    """One command, which can be killed and started again."""

    def __init__(self, scratch, *words):
        self.name, self.words, self.log = words[0], [str(word) for word in words], scratch / f"{words[0]}.log"
        self.start()

    def start(self):
        with open(self.log, "a") as log:
            self.read_from = log.tell()
            # A process that steps no model is mostly start-up, which the quick compiler alone gets through sooner.
            options = {} if self.name in ("run", "process") else {"COPEFLOW_OPTS": "-XX:TieredStopAtLevel=1"}
            self.process = subprocess.Popen([ROOT / "copeflow", *self.words], stdout=log, stderr=log, env=os.environ | options)

    def said(self):
        return self.log.read_bytes()[self.read_from:].decode()

    def running(self):
        return self.process.poll() is None

    def wait_until(self, condition):
        deadline = time.monotonic() + PATIENCE
        while self.running() and not condition():
            if time.monotonic() > deadline:
                sys.exit(f"{self.name} hangs:\n{self.said()}")
            time.sleep(0.02)

    def kill(self):
        self.process.kill()
        self.process.wait()


def start_broker(scratch):
    """A broker on a free loopback port, once it is ready, and its address."""
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    broker = Process(scratch, "broker", "--dir", scratch / "broker", "--port", port)
    broker.wait_until(lambda: READY["broker"] in broker.said())
    return broker, f"127.0.0.1:{port}"


def require_whole_records(out):
    for path in out.glob("*.nc"):
        with netCDF4.Dataset(path) as file:
            assert np.isfinite(np.ma.filled(file["time"][:], np.nan)).all(), f"{path} counts a record that is not whole"


def strike(victim, delay, writer):
    """Kills a process some time after it is ready, unless it or the run has ended by then; says whether it did."""
    victim.wait_until(lambda: READY[victim.name] in victim.said())
    out = pathlib.Path(writer.words[writer.words.index("--out") + 1])
    if victim.name == "process" and delay > 1.5:
        # Most kills of a worker wait for a second checkpoint, so that there is one to resume.
        victim.wait_until(lambda: not writer.running() or any(
            len(list(member.glob("*.checkpoint"))) > 1 for member in out.glob("checkpoints/*")))
        delay = (delay - 1.5) / 3
    moment = time.monotonic() + delay
    victim.wait_until(lambda: time.monotonic() > moment or not writer.running())
    if not (victim.running() and writer.running()):
        return False
    victim.kill()
    require_whole_records(out)
    if not (victim is writer and (out / "report.html").exists() and not list(out.glob(".unfinished*"))):
        victim.start()
    return True


def first_difference(expected, found):
    """None if two directories hold the same results; else the earliest step at which they differ."""
    for path in sorted(each for each in expected.iterdir() if each.is_file() and not each.name.startswith(".")):
        other = found / path.name
        if not other.exists():
            return f"{other} is missing"
        if other.read_bytes() == path.read_bytes():
            continue
        if path.suffix != ".nc":
            lines = zip(path.read_text().splitlines() + [None], other.read_text().splitlines() + [None])
            return f"{other} first differs on line {next(n for n, (a, b) in enumerate(lines, 1) if a != b)}"
        with netCDF4.Dataset(path) as a, netCDF4.Dataset(other) as b:
            a.set_auto_mask(False), b.set_auto_mask(False)
            for step in range(len(a["time"])):
                for name in (name for name, variable in a.variables.items() if "time" in variable.dimensions):
                    if step >= len(b["time"]) or a[name][step].tobytes() != b[name][step].tobytes():
                        date = netCDF4.num2date(a["time"][step], a["time"].units, a["time"].calendar)
                        return f"{other} first differs at record {step} ({date}), in {name}"
        return f"{other} differs in its header"
    return None


def broken_run(scratch, config, victims, chance):
    """Runs to the end, striking the victims in turn for as long as it lasts; returns the directory and those struck."""
    here = pathlib.Path(tempfile.mkdtemp(dir=scratch))
    out, saving = here / "out", ["--checkpoint-every", 0.3]
    if victims[0] == "run":
        processes = {"run": Process(here, "run", *config, "--out", out, *saving)}
    else:
        broker, address = start_broker(here)
        # So small a backlog has the topics trimmed all the time.
        cluster = [*config, "--bootstrap-servers", address, "--patience", PATIENCE, "--backlog", 1]
        processes = {"broker": broker}
        processes["produce"] = Process(here, "produce", *cluster)
        processes["process"] = Process(here, "process", *cluster, "--out", out, *saving)
        processes["sink"] = Process(here, "sink", *cluster, "--out", out)
    writer = processes.get("run") or processes["sink"]
    try:
        struck = [name for name in victims if name in processes
                  and strike(processes[name], chance.uniform(0, 1.5) if name == "produce" else chance.uniform(0.5, 5), writer)]
        writer.wait_until(lambda: False)
        for process in processes.values():
            if process.process.poll() not in (None, 0, -9):
                sys.exit(f"{process.name} failed after kills of {struck}:\n{process.said()}")
        resumed = sum(process.log.read_text().count("Resuming") for process in processes.values())
        return out, struck, resumed
    finally:
        for process in processes.values():
            process.kill()


def main(kills=50, seed=1):
    chance = random.Random(seed)
    subprocess.run([ROOT / "copeflow", "--version"], check=True)
    with tempfile.TemporaryDirectory() as directory:
        scratch = pathlib.Path(directory)
        os.environ["XDG_CACHE_HOME"] = directory
        total = 0
        for model, (example, settings) in MODELS.items():
            config = [ROOT / "examples" / example, *(f"--set={setting}" for setting in settings)]
            subprocess.run([ROOT / "copeflow", "run", *config, "--out", scratch / model], check=True, capture_output=True)
            left = sorted((VICTIMS * kills)[:-(-kills // len(MODELS))], key=lambda name: (name == "run", name != "produce", chance.random()))
            while left:
                out, struck, resumed = broken_run(scratch, config, left, chance)
                difference = first_difference(scratch / model, out)
                if difference:
                    sys.exit(f"{model}, after kills of {struck}: {difference}")
                print(f"{model}: identical after kills of {', '.join(struck) or 'nothing'}; {resumed} resumptions", flush=True)
                for name in struck:
                    left.remove(name)
                total += len(struck)
        print(f"{total} kills, and every output is identical")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
