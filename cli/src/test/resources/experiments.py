"""Recomputes Copeflow's regional series, differences and origins with xarray. The arguments are a check and its paths."""
import pathlib
import sys

import numpy as np
import pandas as pd
import xarray as xr

BOXES = {"west": (54, 64, -34, -20), "east": (54, 64, -20, -4)}
STAGES = {"c5_and_adults": ["C5", "adult"], "copepodites": ["C1", "C2", "C3", "C4", "C5", "adult"], "diapause": ["diapause"]}


def result(path):
    return xr.open_dataset(path if path.suffix else path / "finmarchicus.nc")


def total(run, stages):
    return run.abundance.set_index(stage="stage_name").sel(stage=stages).astype(float).sum("stage", skipna=False)


def mean(run, values, region):
    south, north, west, east = BOXES[region]
    box = dict(lat=slice(south, north), lon=slice(west, east))
    return values.sel(box).weighted(run.cell_area.sel(box)).mean(["lat", "lon"])


def yearly(run, values):
    days = xr.DataArray([(end - start).days for start, end in run.time_bnds.values], coords={"time": run.time})
    return (values * days).groupby("time.year").sum(skipna=False) / days.groupby("time.year").sum()


def close(found, expected, scale=None):
    scale = np.nanmax(np.abs(expected)) if scale is None else scale
    np.testing.assert_allclose(np.asarray(found, float), np.asarray(expected, float), rtol=1e-6, atol=1e-6 * float(scale))


def ensemble(out):
    series, years = pd.read_csv(out / "regions.csv"), pd.read_csv(out / "regions-years.csv")
    spread, maps = pd.read_csv(out / "ensemble/regions.csv"), xr.open_dataset(out / "ensemble/finmarchicus.nc")
    runs = {member: result(out / f"{member}.nc") for member in ("control", "warm", "slow")}
    for quantity, stages in STAGES.items():
        members = xr.concat([total(run, stages) for run in runs.values()], pd.Index(list(runs), name="member"))
        close(maps[f"{quantity}_median"], members.median("member"))
        close(maps[f"{quantity}_std"], members.std("member", ddof=1))
        close(maps[f"{quantity}_max"], members.max("member"))
        for region in BOXES:
            means = mean(runs["control"], members, region)
            close(spread.query("region == @region and quantity == @quantity")["median"], means.median("member"))
            for member, run in runs.items():
                close(run.c5_and_adults, total(run, STAGES["c5_and_adults"]))
                rows = series.query("member == @member and region == @region")
                assert list(rows.time) == [time.isoformat() for time in run.time.values]
                close(rows[quantity], means.sel(member=member))
                expected = yearly(run, means.sel(member=member))
                rows = years.query("member == @member and region == @region")
                close(rows[quantity], expected)
                close(rows[f"{quantity}_anomaly"], expected - expected.mean(), expected.max())


def difference(a, b, out):
    a, b, found = result(a), result(b), xr.open_dataset(out / "difference.nc")
    for name in ("abundance", "c5_and_adults", "temperature", "biomass", "egg_production_rate"):
        xr.testing.assert_equal(found[name], b[name] - a[name])
    rows = pd.read_csv(out / "difference-regions.csv")
    for region in BOXES:
        expected = mean(found, b.c5_and_adults - a.c5_and_adults, region)
        close(rows.query("region == @region").c5_and_adults, expected, a.c5_and_adults.max())


def nested(parent, child):
    parent, child = (pd.read_csv(out / "regions-years.csv").set_index("region")[list(STAGES)] for out in (parent, child))
    np.testing.assert_allclose(child, parent, rtol=0.1)


def balance(path):
    run = result(path)
    stock = (run.abundance.astype(float) * run.cell_area).sum(["stage", "lat", "lon"]).values
    gained, lost = run["import"].sum("layer").values, run["export"].sum("layer").values
    assert gained.sum() > 0.1 * stock[0]
    np.testing.assert_allclose(np.diff(stock), (gained.astype(float) - lost)[:-1], atol=1e-6 * stock[0])


def origins(plain, out):
    plain, tagged = result(plain), result(out)
    xr.testing.assert_equal(tagged.abundance, plain.abundance)
    stock = tagged.stock_by_origin.set_index(origin="origin_name")
    np.testing.assert_allclose(stock.sum("origin", skipna=False), total(plain, STAGES["copepodites"] + ["diapause"]), rtol=2e-5, atol=1e-9)
    matrix = pd.read_csv(out / "origins.csv")
    for region in BOXES:
        means = yearly(tagged, mean(tagged, stock, region))
        for origin in ("west", "east", "elsewhere", "outside"):
            close(matrix.query("region == @region")[f"from_{origin}"], means.sel(origin=origin) / means.sum("origin"))
    days = xr.DataArray(xr.open_dataset(out / "finmarchicus.nc", decode_times=False).time.values, dims="time")
    close(xr.open_dataset(out / "finmarchicus-arrival.nc").arrival_time, days.where(stock >= 1).min("time"))


def smaller(whole, small, by_year):
    whole, small, by_year = result(whole), result(small), result(by_year)
    assert "abundance" not in small and "food" not in small and small.biomass.encoding["zlib"]
    assert small.attrs["parameters"] == whole.attrs["parameters"] and small.attrs["run_status"] == "complete"
    for name in ("biomass", "c5_and_adults", "export", "region_mask", "stage_name"):
        xr.testing.assert_equal(small[name], whole[name])
    close(by_year.c5_and_adults, yearly(whole, whole.c5_and_adults))


globals()[sys.argv[1]](*map(pathlib.Path, sys.argv[2:]))
print("agrees")
