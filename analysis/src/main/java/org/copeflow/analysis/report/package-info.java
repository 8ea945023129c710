/**
 * Builds report.html from a run's result and skill files. The scripts that draw its figures are resources.
 * Start at {@link org.copeflow.analysis.report.Report}.
 */
package org.copeflow.analysis.report;
