/**
 * Compares results with each other: one against another, as {@link Difference} does, or the members of an ensemble.
 */
package org.copeflow.analysis.experiments;
