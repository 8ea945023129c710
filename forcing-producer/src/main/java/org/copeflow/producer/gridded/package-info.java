/**
 * Reads fields from series of NetCDF files, finished or still being written. Start with {@link NetcdfFields}. The
 * subpackages build on each other: variable, then time and geometry, then sampling.
 */
package org.copeflow.producer.gridded;
