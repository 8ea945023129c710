/**
 * Model skill: pairs samples with model values, scores them, and writes skill.json and its tables.
 * Start at {@link org.copeflow.analysis.skill.Matchup}.
 */
package org.copeflow.analysis.skill;
