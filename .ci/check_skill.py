#!/usr/bin/env python3
"""Scores a run of examples/north-atlantic-calibrated.toml with pandas, apart from Copeflow's own code, and holds it to
the skill that docs/north-atlantic.md gives for the worse of the two grids, less 0.01 for rounding.

    .ci/check_skill.py RUN_DIRECTORY
"""
import os
import pathlib
import sys
import tomllib

import numpy as np
import pandas as pd
import xarray as xr

SAMPLES = pathlib.Path(os.environ["COPEFLOW_DATA"]) / "observations"
FIT = tomllib.loads((pathlib.Path(__file__).resolve().parent.parent / "examples/north-atlantic-cost.toml").read_text())
FIRST_HELD_OUT = 2009
PER_M2 = 20 / 100  # a CPR count per 100 m3 stands for the top 20 m
STAGES = {"C1 to C3": ["C1", "C2", "C3"], "C5 and adults": ["C5", "adult"], "adult": ["adult"], "diapause": ["diapause"]}
NORTH_SEA = {"NNS": (56, 61, -2, 6), "SNS": (51.5, 55, 0, 8)}


def stock(file, stages):
    """By month, latitude and longitude."""
    result = xr.open_dataset(file, decode_times=False)
    field = result.abundance.set_index(stage="stage_name").sel(stage=stages).sum("stage", skipna=False)
    return field.assign_coords(time=range(1, 13))


def in_box(field, box):
    return field.sel(lat=slice(*box[:2]), lon=slice(*box[2:])).mean(["lat", "lon"])


def cell_months(samples, field):
    """Means of the samples, and of the model in their cells, in 1 by 2 degrees and by month."""
    samples = samples.dropna()
    index = lambda axis, at: np.floor((at - axis[0]) / (axis[1] - axis[0]) + 0.5).astype(int)
    model = field.values[samples.month.astype(int) - 1, index(field.lat.values, samples.lat), index(field.lon.values, samples.lon)]
    paired = samples.assign(model=model).dropna()
    return paired.groupby([paired.lat // 1, paired.lon // 2, "month"]).agg(observed=("observed", "mean"), model=("model", "mean"), n=("model", "size"))


def scores(means, catchability=1):
    """The number of cell-months with 3 or more samples, and r and the bias as a factor on log10(x + 100)."""
    means = means[means.n >= 3]
    observed, model = np.log10(means.observed + 100), np.log10(catchability * means.model + 100)
    return len(means), observed.corr(model), 10 ** (model - observed).mean()


def best_catchability(means):
    weights = means.n.clip(upper=10)
    floor = FIT["calibration"]["detection_floor"] * np.average(means.observed, weights=weights)
    error = lambda q: np.average(np.log10((q * means.model + floor) / (means.observed + floor)) ** 2, weights=weights)
    return min(np.geomspace(0.001, 10, 400), key=error)


def nets(columns):
    table = pd.read_csv(SAMPLES / "azmp_staged_calanus_1999_2012.csv").dropna(subset="DAY")
    counts = table[["Cfin_" + column for column in columns]].sum(axis=1, skipna=False)
    return pd.DataFrame(dict(year=table.YEAR, month=table.MONTH, lat=table.LATITUDE, lon=table.LONGITUDE, observed=counts))


def gulf_of_maine():
    table = pd.read_csv(SAMPLES / "cpr_gulfofmaine_calanus_1961_2017.csv", parse_dates=["time"])
    table = table[table.C_finmarchicus_v_vi_per_100m3 <= 90_000]
    return pd.DataFrame(dict(year=table.time.dt.year, month=table.time.dt.month, lat=table.latitude, lon=table.longitude,
                             observed=PER_M2 * table.C_finmarchicus_v_vi_per_100m3))


def mid_atlantic():
    table = pd.read_csv(SAMPLES / "cpr_noaa_midatlantic_1971_2010.csv")
    late = (table["Taxonomic Name"] == "Calanus finmarchicus") & (table["Life Stage"] == "copepodite V-VI")
    table["observed"] = PER_M2 * table["Abundance per 100 cubic meters"].where(late, 0)
    samples = table.groupby(["Cruise", "Sample"]).agg(year=("Year", "first"), month=("Month", "first"), lat=("Latitude", "first"),
                                                      lon=("Longitude", "first"), observed=("observed", "sum"))
    return samples[samples.observed >= 0].assign(lon=lambda own: -own.lon).reset_index(drop=True)


def azmp_checks(fin):
    for name, columns, stages, least in [("C1 to C3", ["CI", "CII", "CIII"], STAGES["C1 to C3"], 0.56),
                                         ("C5 and adults", ["CV", "CVI"], ["C5", "adult", "diapause"], 0.59),
                                         ("adults", ["CVI"], ["adult"], 0.56)]:
        samples, field = nets(columns), stock(fin, stages)
        before, after = (cell_months(samples[side], field) for side in (samples.year < FIRST_HELD_OUT, samples.year >= FIRST_HELD_OUT))
        n, r, bias = scores(after)
        ceiling = scores(after.assign(model=before.observed[before.n >= 3]).dropna())[1]
        yield (f"AZMP {name}, held out: n {n}, r {r:.2f}, bias {bias:.2f}; training r {scores(before)[1]:.2f}; the samples' climatology {ceiling:.2f}",
               r >= least and 1 / 1.5 <= bias <= 1.5)


def cpr_checks(fin):
    field = stock(fin, STAGES["C5 and adults"])
    maine, south = gulf_of_maine(), mid_atlantic()
    own = [best_catchability(cell_months(samples, field)) for samples in (maine, south)]
    r, held_out, r_south = (scores(cell_months(samples, field), own[0])[1] for samples in (maine, maine[maine.year >= FIRST_HELD_OUT], south))
    yield f"Gulf of Maine CPR: r {r:.2f}, held out {held_out:.2f}; Mid-Atlantic CPR: r {r_south:.2f}", r >= 0.7
    yield f"Their catchabilities: {own[0]:.3f} and {own[1]:.3f}", max(own) <= 2 * min(own)


def region_checks(fin):
    for name, region in FIT["calibration"]["regions"].items():
        field = stock(fin, STAGES[region.get("quantity", "C5 and adults")])
        mean = float(in_box(field, region["box"]).sel(time=region.get("months", range(1, 13))).mean())
        low, high = region["between"]
        yield f"{name}: {mean:.0f}, for {low} to {high}", low / 2 <= mean <= 2 * high


def helgolandicus_checks(fin, hel):
    first, second = (stock(file, STAGES["C5 and adults"]) for file in (fin, hel))
    table = pd.read_csv(SAMPLES / "cpr_northsea_calanus_shares_1958_2021.csv")
    model = np.concatenate([in_box(first, box) / (in_box(first, box) + in_box(second, box)) for box in NORTH_SEA.values()])
    for start in (1998, FIRST_HELD_OUT):
        observed = table[table.year.between(start, 2015)].groupby(["region", "month"]).Cfin_fraction_of_V_VI.mean()
        r = np.corrcoef(observed, model)[0, 1]
        yield f"North Sea shares from {start} to 2015: r {r:.2f}, bias {(model - observed).mean():+.2f}", r >= 0.7
    shelf, norwegian = (float(in_box(second, box).mean()) for box in ((48, 51.5, -9, -2), (62, 68, -5, 10)))
    west = float(second.sel(lon=slice(None, -30)).max())
    yield (f"helgolandicus: {shelf:.0f} in the Celtic Sea, {norwegian:.0f} in the Norwegian Sea, at most {west:.2g} west of 30W",
           norwegian < shelf / 8 and west < 1)


if __name__ == "__main__":
    fin, hel = (pathlib.Path(sys.argv[1]) / f"{species}.nc" for species in ("finmarchicus", "helgolandicus"))
    checks = [*azmp_checks(fin), *cpr_checks(fin), *region_checks(fin), *helgolandicus_checks(fin, hel)]
    for text, holds in checks:
        print(text if holds else text + "   FAILS")
    sys.exit(0 if all(holds for _, holds in checks) else "The fitted North Atlantic is not as good as the manual says.")
