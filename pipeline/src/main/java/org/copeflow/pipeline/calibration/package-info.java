/**
 * Runs a calibration's trials through the pipeline. The cost and the search are in {@code analysis.calibration}.
 * Start at {@link org.copeflow.pipeline.calibration.CalibrationRun}.
 */
package org.copeflow.pipeline.calibration;
