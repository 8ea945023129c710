/**
 * The model of Brennan et al. 2024: super-individuals of Calanus hyperboreus in a water column. Start at
 * {@link org.copeflow.models.brennan.BrennanSimulation}; the equations are in
 * {@link org.copeflow.models.brennan.BrennanRates}.
 */
package org.copeflow.models.brennan;
