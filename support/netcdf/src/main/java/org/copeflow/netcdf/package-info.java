/**
 * A thin layer over NetCDF-Java that unpacks values, joins tiles and detects truncated files.
 * Start with {@link org.copeflow.netcdf.NetcdfInput} or {@link org.copeflow.netcdf.NetcdfOutput}.
 */
package org.copeflow.netcdf;
