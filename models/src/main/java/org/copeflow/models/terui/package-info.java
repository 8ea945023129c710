/**
 * The model of Terui et al. 2012: cohorts of Neocalanus cristatus coupled to the NEMURO plankton model in a
 * mixed-layer box. Start at {@link org.copeflow.models.terui.TeruiSimulation}.
 */
package org.copeflow.models.terui;
