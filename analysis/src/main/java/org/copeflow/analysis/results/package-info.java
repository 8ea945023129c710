/**
 * A member's model output in the form that the analysis uses, whether it is streamed or read from its NetCDF file.
 * Start at {@link org.copeflow.analysis.results.OutputRecord}.
 */
package org.copeflow.analysis.results;
