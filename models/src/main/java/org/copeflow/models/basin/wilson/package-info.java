/**
 * The stage- and size-structured model of Wilson et al. 2016. The equations are in
 * {@link org.copeflow.models.basin.wilson.WilsonRates}, and the daily step in
 * {@link org.copeflow.models.basin.wilson.WilsonKernel}.
 */
package org.copeflow.models.basin.wilson;
