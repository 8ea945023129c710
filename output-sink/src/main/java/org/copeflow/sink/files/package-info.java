/**
 * Writes a member's NetCDF file and CSV tables so that an interrupted run can resume them.
 * Start at {@link org.copeflow.sink.files.ResultFile}.
 */
package org.copeflow.sink.files;
