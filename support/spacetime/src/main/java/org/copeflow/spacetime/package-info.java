/**
 * Grids, land masks, CF calendars and time units.
 * Start with {@link org.copeflow.spacetime.Sea} for space and {@link org.copeflow.spacetime.RunCalendar} for time.
 */
package org.copeflow.spacetime;
