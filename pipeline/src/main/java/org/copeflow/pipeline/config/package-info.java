/**
 * Turns a TOML configuration into each stage's settings, with a class for each section.
 * Start at {@link org.copeflow.pipeline.config.Configuration}; {@code Settings} declares every key.
 */
package org.copeflow.pipeline.config;
