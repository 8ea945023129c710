/**
 * Identifies a field's variable in one NetCDF file, with its axes, unit and missing values. Start with
 * {@link FieldVariable}.
 */
package org.copeflow.producer.gridded.variable;
