/**
 * The model of Speirs et al. 2006, with a scalar kernel and a SIMD kernel for ensembles. The equations are in
 * {@link org.copeflow.models.basin.speirs.SpeirsBiology}; read
 * {@link org.copeflow.models.basin.speirs.SpeirsScalarKernel} before the vector classes.
 */
package org.copeflow.models.basin.speirs;
