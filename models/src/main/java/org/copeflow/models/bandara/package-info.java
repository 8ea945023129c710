/**
 * The individual-based model of Bandara et al. 2021: Calanus finmarchicus with evolving genes in a water column.
 * Start at {@link org.copeflow.models.bandara.BandaraSimulation}; the equations are in
 * {@link org.copeflow.models.bandara.BandaraRates}.
 */
package org.copeflow.models.bandara;
