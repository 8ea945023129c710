/**
 * Field observations as the rest of Copeflow sees them: hauls, stage groups, taxa, units and their settings.
 * Start at {@link org.copeflow.analysis.observations.Survey}.
 */
package org.copeflow.analysis.observations;
