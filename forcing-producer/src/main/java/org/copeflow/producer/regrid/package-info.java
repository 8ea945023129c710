/**
 * Horizontal regridding from regular and curvilinear grids to the run's grid, independent of any file format. Start
 * with {@link Window}.
 */
package org.copeflow.producer.regrid;
