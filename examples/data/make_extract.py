#!/usr/bin/env python3
"""Cuts north-atlantic-extract.nc from the NOAA data in Debian's ferret-datasets package. Needs netCDF4."""
import pathlib

import netCDF4
import numpy as np

SOURCE = pathlib.Path("/usr/share/ferret-vis/data")
SOUTH, NORTH, WEST, EAST = 27, 83, -84, 94


def cut(out, file, name, suffix):
    """Copies the window's coordinates, and returns the field in it with the source's other coordinates."""
    with netCDF4.Dataset(SOURCE / file) as source:
        *others, lat, lon = (np.array(source[d][:]) for d in source[name].dimensions)
        lon = (lon[: round(360 / (lon[1] - lon[0]))] + 180) % 360 - 180
        rows = np.flatnonzero((lat > SOUTH) & (lat < NORTH))
        columns = [i for i in np.argsort(lon) if WEST < lon[i] < EAST]
        coordinate(out, "lat" + suffix, lat[rows], units="degrees_north")
        coordinate(out, "lon" + suffix, lon[columns], units="degrees_east")
        return source[name][:][..., rows, :][..., columns], others


def coordinate(out, name, values, **attributes):
    out.createDimension(name, len(values))
    variable = out.createVariable(name, "f8", name)
    variable.setncatts(attributes)
    variable[:] = values


def field(out, name, dimensions, values, **attributes):
    variable = out.createVariable(name, "i2", dimensions, zlib=True, complevel=9, fill_value=-32767)
    variable.setncatts(attributes)
    variable[:] = values


with netCDF4.Dataset(pathlib.Path(__file__).with_name("north-atlantic-extract.nc"), "w", format="NETCDF4_CLASSIC") as out:
    out.title = "North Atlantic relief and monthly temperature, for Copeflow's demo"
    out.source = "ETOPO relief at 20 minutes and the World Ocean Atlas, both by NOAA, from Debian's ferret-datasets"
    relief, _ = cut(out, "etopo20.cdf", "ROSE", "_relief")
    field(out, "elevation", ("lat_relief", "lon_relief"), relief.round(), units="m", positive="up")
    temperature, (_, depths) = cut(out, "ocean_atlas_subset.nc", "TEMP", "")
    coordinate(out, "depth", depths, units="m", positive="down")
    coordinate(out, "month", np.arange(1, 13), long_name="month of the year")
    field(out, "temperature", ("month", "depth", "lat", "lon"), temperature, units="degC", scale_factor=0.01,
          standard_name="sea_water_temperature")
