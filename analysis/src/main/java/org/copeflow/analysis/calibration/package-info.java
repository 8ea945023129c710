/**
 * Fits model parameters to observations: the cost, the CMA-ES search, its refinement and the journal of trials.
 * Start at {@link org.copeflow.analysis.calibration.CostFunction}.
 */
package org.copeflow.analysis.calibration;
