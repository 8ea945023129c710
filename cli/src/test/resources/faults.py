"""Writes small synthetic inputs of kinds that are easy to misread. FaultsTest has the right answer for each.

Usage: faults.py DIRECTORY      (needs numpy and netCDF4)

Every field is uniform or linear. Names begin with s where a misreading would be silent, r where an ordinary file could be
refused, and m where the message matters.
"""
import os
import sys

import netCDF4
import numpy as np

LAT, LON = np.arange(58.0, 63), np.arange(0.0, 5)
DAYS = "days since 2001-01-01"
EDGES = np.array([0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365.0])
MIDDLES = (EDGES[1:] + EDGES[:-1]) / 2
MONTHLY = (MIDDLES / 20)[:, None, None]  # monthly means of T = (days into 2001) / 20
MAP = ("time", "lat", "lon")
ALL_BUT_CURRENTS = "\n".join(
    f"{field}.value = {value}"
    for field, value in dict(bathymetry=900, temperature=8, deep_temperature=4, food=50, deep_u=0, deep_v=0).items()
)
FAULTS = []


def fault(function):
    FAULTS.append(function)
    return function


def create(path, kind="NETCDF4"):
    os.makedirs(os.path.dirname(path) or ".", exist_ok=True)
    return netCDF4.Dataset(path, "w", format=kind)


def put(file, name, dims, values, dtype="f8", options=None, **attributes):
    """Stores values as they are. Dimensions that do not exist yet take their length from the values."""
    for dim, length in zip(dims, np.shape(values)):
        if dim not in file.dimensions:
            file.createDimension(dim, length)
    variable = file.createVariable(name, dtype, dims, **(options or {}))
    variable.set_auto_maskandscale(False)
    variable.setncatts(attributes)
    variable[...] = np.broadcast_to(values, variable.shape)


def regular(path, times=(0.5, 1.5, 2.5), lat=LAT, lon=LON, kind="NETCDF4", **time_attributes):
    file = create(path, kind)
    if times is not None:
        put(file, "time", ("time",), times, **{"units": DAYS, **time_attributes})
    put(file, "lat", ("lat",), lat, units="degrees_north")
    put(file, "lon", ("lon",), lon, units="degrees_east")
    return file


def nemo(path, lat, lon, name, values, units, levels=("deptht", [5.0]), **attributes):
    file = create(path)
    put(file, "nav_lat", ("y", "x"), lat, "f4", units="degrees_north")
    put(file, "nav_lon", ("y", "x"), lon, "f4", units="degrees_east")
    put(file, levels[0], (levels[0],), levels[1], units="m", positive="down")
    put(file, "time_counter", ("time_counter",), [0.5, 1.5], units=DAYS)
    put(file, name, ("time_counter", levels[0], "y", "x"), values, "f4", units=units, **attributes)
    return file


def configure(path, domain, forcing, start="2001-01-01", end="2001-01-03", every="day"):
    with open(path, "w") as file:
        file.write(f'model = "wilson"\n[time]\nstart = {start}\nend = {end}\n[output]\nevery = "{every}"\n')
        file.write(f"[domain]\n{domain}\n[forcing]\n{forcing}\n")


@fault
def s1_means_stamped_at_their_start():
    # Monthly means dated the 1st, with no bounds: Copernicus toolbox downloads, GlobColour and NOAA PSL files.
    with regular("s1.nc", EDGES[:-1]) as file:
        put(file, "thetao", MAP, MONTHLY, "f4", units="degC", cell_methods="time: mean")
        file.setncattr("subset:datasetId", "cmems_mod_glo_phy_my_0.083deg_P1M-m")
    forcing = 'temperature.files = "s1.nc"\ndeep_temperature.value = 4\nfood.value = 50'
    configure("s1.toml", "station = [60, 2]", forcing, end="2001-12-01", every="month")
    # The same for a climatology, whose climatology_bounds say which month each record covers.
    with regular("s1_climatology.nc", EDGES[:-1], climatology="climatology_bounds", calendar="noleap") as file:
        put(file, "climatology_bounds", ("time", "nv"), np.c_[EDGES[:-1], EDGES[1:] + 29 * 365])
        put(file, "sst", MAP, MONTHLY, "f4", units="degC")


@fault
def s2_terrain_levels_whose_last_level_is_not_zero():
    # NEMO-ERSEM tracers on terrain-following levels keep a leftover value in the dry last level.
    # The sea is 50 m deep, with ten 5 m layers, and chlorophyll is the true depth / 10.
    lon, lat = np.meshgrid(LON, LAT)
    labels = [10, 30, 60, 120, 250, 500, 1000, 2000, 3000, 4000, 5000]
    values = np.append((np.arange(10) + 0.5) / 2, 0.1)[:, None, None]
    nemo("s2_1d_ptrc_T.nc", lat, lon, "chl", values, "mg m-3", ("deptht", labels)).close()


@fault
def s3_nominal_axes_beside_true_positions():
    # MOM5, MOM6 and GFDL's CMIP files have nominal 1-D axes in degrees, and true 2-D positions that the variable
    # names in "coordinates". The two differ north of 65N. Temperature here is 80 - latitude.
    x, y = np.arange(-10.0, 11, 2), np.arange(66.0, 81)
    nominal_lon, nominal_lat = np.meshgrid(x, y)
    lat = nominal_lat - 0.3 * (nominal_lat - 65)
    with create("s3.nc") as file:
        put(file, "time", ("time",), [0.5, 1.5], units=DAYS)
        put(file, "x", ("x",), x, units="degrees_east", long_name="nominal longitude")
        put(file, "y", ("y",), y, units="degrees_north", long_name="nominal latitude")
        put(file, "lat", ("y", "x"), lat, units="degrees_north", standard_name="latitude")
        put(file, "lon", ("y", "x"), nominal_lon - 0.5 * (nominal_lat - 65), units="degrees_east")
        put(file, "tos", ("time", "y", "x"), 80 - lat, "f4", units="degC", coordinates="lat lon")
    configure("s3.toml", "station = [72, 0]", 'temperature.files = "s3.nc"\ndeep_temperature.value = 4\nfood.value = 50')


@fault
def s4_time_bounds_read_wrongly():
    # xarray gives time and its bounds different units unless it is told otherwise.
    hours = {"units": "hours since 2001-01-16 12:00:00", "bounds": "time_bnds"}
    with regular("s4_units.nc", (MIDDLES - 15.5) * 24, **hours) as file:
        put(file, "time_bnds", ("time", "nv"), np.c_[EDGES[:-1], EDGES[1:]], units=DAYS)
        put(file, "thetao", MAP, MONTHLY, "f4", units="degC")
    forcing = 'temperature.files = "s4_units.nc"\ndeep_temperature.value = 4\nfood.value = 50'
    configure("s4.toml", "station = [60, 2]", forcing, start="2001-01-18", end="2001-01-30")


@fault
def s5_szip_variables_vanish():
    dims = ("time", "depth", "lat", "lon")
    for path, fields, options in (
        ("s5/temperature.nc", {"thetao": (6, "degC")}, None),
        ("s5/currents.nc", {"uo": (0.1, "m/s"), "vo": (0.1, "m/s")}, {"compression": "szip"}),
    ):
        with regular(path, np.arange(10) + 0.5) as file:
            put(file, "depth", ("depth",), [0, 50, 1000], units="m", positive="down")
            for name, (value, units) in fields.items():
                put(file, name, dims, value, "f4", options, units=units)
    domain = "lat = [58, 62]\nlon = [0, 4]\nresolution = [1, 1]"
    configure("s5.toml", domain, 'files = "s5"\nbathymetry.value = 900\nfood.value = 50', end="2001-01-09")


@fault
def s6_ice_fraction_labelled_percent():
    # The attributes are those of NOAA's daily OISST 2.1: the unit says %, but the valid range unpacks to 0..1.
    with regular("s6.nc") as file:
        packing = {"scale_factor": np.float32(0.01), "valid_min": np.int16(0), "valid_max": np.int16(100)}
        put(file, "ice", MAP, 90, "i2", {"fill_value": -999}, units="%", **packing)


@fault
def s7_zonal_currents_turned_again():
    # POP's urot and vrot ("Zonal Velocity", "Meridional Velocity") already point east and north. The grid is at 30
    # degrees.
    j, i = np.mgrid[-5:6, -5:6] * 0.1
    cos, sin = np.cos(np.pi / 6), np.sin(np.pi / 6)
    lat = 60 + i * sin + j * cos
    with create("s7.nc") as file:
        put(file, "time", ("time",), [0.5, 1.5], units=DAYS)
        put(file, "lat2d", ("nlat", "nlon"), lat, units="degrees_north")
        put(file, "lon2d", ("nlat", "nlon"), (i * cos - j * sin) / np.cos(np.radians(lat)), units="degrees_east")
        for name, value, text in (("urot", 20, "Zonal Velocity"), ("vrot", 10, "Meridional Velocity")):
            put(file, name, ("time", "nlat", "nlon"), value, "f4", units="centimeter/s", long_name=text)
    currents = "".join(f'{key}.files = "s7.nc"\n{key}.variable = "{key}rot"\n' for key in "uv")
    configure("s7.toml", "lat = [59.8, 60.2]\nlon = [-0.4, 0.4]\nresolution = [0.1, 0.2]", currents + ALL_BUT_CURRENTS)


@fault
def s8_a_little_land_stored_as_zero():
    # The sea is 10 degC everywhere. An island of zeros covers 2 % of the points.
    values = np.full((17, 25), 10.0)
    values[7:10, 8:11] = 0
    with regular("s8.nc", lat=58 + np.arange(17) / 4, lon=np.arange(25) / 2) as file:
        put(file, "thetao", MAP, values, "f4", units="degC")
    depths = np.full((8, 12), 1000.0)
    depths[3:5, 4] = 0
    with regular("s8_bed.nc", None, lat=58.25 + np.arange(8) / 2, lon=np.arange(12) + 0.5) as file:
        put(file, "deptho", ("lat", "lon"), depths, units="m")
    forcing = 'bathymetry.files = "s8_bed.nc"\ntemperature.files = "s8.nc"\ndeep_temperature.value = 4\nfood.value = 50'
    configure("s8.toml", "lat = [58, 62]\nlon = [0, 12]\nresolution = [0.5, 1]", forcing)


@fault
def s9_nemo_means_labelled_instant():
    # NEMO's reference configurations write thickness-weighted means with operation="instant", and XIOS then names
    # time_instant, the period's end. The same file has time_centered.
    lon, lat = np.meshgrid(LON, LAT)
    with create("s9_1m_grid_T.nc") as file:
        put(file, "nav_lat", ("y", "x"), lat, "f4", units="degrees_north")
        put(file, "nav_lon", ("y", "x"), lon, "f4", units="degrees_east")
        spans, ends = np.c_[EDGES[:-1], EDGES[1:]], np.c_[EDGES[1:], EDGES[1:]]
        for name, bounds in (("time_counter", spans), ("time_centered", spans), ("time_instant", ends)):
            put(file, name, ("time_counter",), bounds.mean(1), units=DAYS, standard_name="time", bounds=name + "_bounds")
            put(file, name + "_bounds", ("time_counter", "axis_nbounds"), bounds)
        put(file, "thetao", ("time_counter", "y", "x"), MONTHLY, "f4", units="degC", online_operation="instant",
            interval_operation="1 month", interval_write="1 month", coordinates="time_instant nav_lat nav_lon")


@fault
def s10_two_species_in_one_table():
    configure("s10.toml", "station = [60, 2]", "temperature.value = 8\ndeep_temperature.value = 4\nfood.value = 50", end="2002-01-01")
    with open("s10.csv", "w") as file:
        file.write("date,lat,lon,species,C5,adult\n")
        for month in range(1, 13):
            file.write(f"2001-{month:02}-14,60,2,Calanus finmarchicus,{1000 * month},{90 * month}\n")
            file.write(f"2001-{month:02}-14,60,2,Calanus hyperboreus,{10 * month},{month}\n")


@fault
def s11_currents_beside_the_pole():
    # A uniform 0.1 m/s across the pole, on a 1-degree polar C grid. Only the cell or two round the pole is affected.
    y, x = np.mgrid[-10.0:11, -10.0:11]
    for grid, name, value, dx, dy in (("U", "uo", 0.1, 0.5, 0), ("V", "vo", 1e-9, 0, 0.5)):
        lat, lon = 90 - np.hypot(x + dx, y + dy), np.degrees(np.arctan2(y + dy, x + dx))
        nemo(f"s11/P_1d_grid_{grid}.nc", lat, lon, name, value, "m/s", ("depth" + grid.lower(), [5.0])).close()
    configure("s11.toml", "lat = [88, 90]\nlon = [0, 90]\nresolution = [0.25, 10]", 'files = "s11"\n' + ALL_BUT_CURRENTS)


@fault
def r1_inverted_valid_range():
    # Older NEMO output (IOIPSL) carries valid_min = 1e20 and valid_max = -1e20.
    lon, lat = np.meshgrid(LON, LAT)
    limits = {"valid_min": np.float32(1e20), "valid_max": np.float32(-1e20)}
    nemo("r1_grid_T.nc", lat, lon, "votemper", 7, "C", **limits).close()


@fault
def r2_a_cut_across_greenwich():
    # A box cut from a 0-360 file, with the longitudes left in ascending order: 0..4 and then 355..359.
    lon = np.r_[0.0:5, 355.0:360]
    with regular("r2.nc", lon=lon) as file:
        put(file, "thetao", MAP, 10 + (lon + 180) % 360 - 180, "f4", units="degC")


@fault
def r3_nemo_ice_with_an_empty_unit():
    with regular("r3_icemod.nc") as file:
        put(file, "siconc", MAP, 0.4, "f4", units="", standard_name="sea_ice_area_fraction")


@fault
def r4_hycom_scalar_time():
    with regular("r4.nc", None) as file:
        put(file, "MT", (), 36526.5, units="days since 1900-12-31", axis="T", long_name="time")
        put(file, "u", ("lat", "lon"), 0.1, "f4", units="m/s", standard_name="eastward_sea_water_velocity")


@fault
def r5_an_overlap_packed_twice():
    # Two downloads share a day, and each has its own packing, so the copies differ by less than one step.
    for k, (scale, offset) in enumerate(((0.00073, 5.1), (0.00061, -3.3))):
        with regular(f"r5/thetao_200{k}.nc", np.arange(3) + 0.5 + 2 * k) as file:
            packed = round((7 - offset) / scale)
            put(file, "thetao", MAP, packed, "i2", units="degC", scale_factor=scale, add_offset=offset)


@fault
def m1_library_text_on_standard_output():
    with regular("m1.nc", kind="NETCDF3_64BIT_DATA") as file:
        put(file, "thetao", MAP, 7, "f4", units="degC")


@fault
def m2_one_file_for_each_processor():
    lon, lat = np.meshgrid(np.arange(10.0), np.arange(56.0, 66))
    for k in range(2):
        rows = slice(5 * k, 5 * k + 5)
        with nemo(f"m2/X_1d_20010101_20010102_grid_T_000{k}.nc", lat[rows], lon[rows], "thetao", 7, "degC") as file:
            file.setncatts({"DOMAIN_number_total": np.int32(2), "DOMAIN_number": np.int32(k)})
    # The same with a halo, whose values are stale. Temperature is the latitude less 50.
    for k in range(2):
        rows = slice(4 * k, 4 * k + 6)
        values = lat[rows] - 50
        values[k - 1] = 30
        with nemo(f"m2_halos/X_1d_grid_T_000{k}.nc", lat[rows], lon[rows], "thetao", values, "degC") as file:
            file.DOMAIN_number_total = np.int32(2)
            file.DOMAIN_position_first = np.int32([1, 4 * k + 1])
            file.DOMAIN_halo_size_start = np.int32([0, k])
            file.DOMAIN_halo_size_end = np.int32([0, 1 - k])
    # NEMO 4.2's meshes have the variables x(y, x) and y(y, x). Here only the first tile is square.
    for k, columns in enumerate((slice(0, 4), slice(4, 10))):
        with nemo(f"m2_square/X_1d_grid_T_000{k}.nc", lat[:4, columns], lon[:4, columns], "thetao", 7, "degC") as file:
            file.DOMAIN_number_total = np.int32(2)
            put(file, "x", ("y", "x"), 0)
            put(file, "y", ("y", "x"), 0)


@fault
def m3_unstructured_mesh():
    with create("m3.nc") as file:
        put(file, "time", ("time",), [0.5, 1.5], units=DAYS)
        put(file, "lon", ("node",), [0, 4, 2, 0, 4], units="degrees_east")
        put(file, "lat", ("node",), [58, 58, 60, 62, 62], units="degrees_north")
        put(file, "siglay", ("siglay", "node"), [[-0.25] * 5, [-0.75] * 5], standard_name="ocean_sigma_coordinate")
        put(file, "temp", ("time", "siglay", "node"), 7, "f4", units="degrees_C")


@fault
def m4_mooring():
    # Copernicus's in-situ layout, with a position for each time.
    with create("m4.nc") as file:
        put(file, "TIME", ("TIME",), [0.5, 1.5, 2.5], units=DAYS, standard_name="time", axis="T")
        put(file, "LATITUDE", ("LATITUDE",), [60] * 3, units="degree_north", standard_name="latitude")
        put(file, "LONGITUDE", ("LONGITUDE",), [2] * 3, units="degree_east", standard_name="longitude")
        put(file, "TEMP", ("TIME", "DEPTH"), np.full((3, 2), 7), "f4", units="degrees_C")
        file.setncatts({"time_coverage_start": "2001-01-01T12:00:00Z", "time_coverage_end": "2001-01-03T12:00:00Z"})


@fault
def m5_zarr():
    os.makedirs("m5.zarr", exist_ok=True)
    with open("m5.zarr/.zgroup", "w") as file:
        file.write('{"zarr_format": 2}\n')


@fault
def m6_an_empty_unit():
    with regular("m6.nc") as file:
        put(file, "drift", MAP, 10, "f4", units="centimeter/s")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    os.makedirs(sys.argv[1], exist_ok=True)
    os.chdir(sys.argv[1])
    for write in FAULTS:
        write()
        print(write.__name__)
