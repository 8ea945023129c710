/**
 * Copeflow's public Java API, for running a model or writing one. It is the only package that stays compatible in later
 * releases. Start at {@link org.copeflow.models.api.Model}.
 */
package org.copeflow.models.api;
