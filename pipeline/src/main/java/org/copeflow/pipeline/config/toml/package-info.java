/**
 * Reads TOML files and --set options as typed values, with errors that name the file and the line.
 * Start at {@link org.copeflow.pipeline.config.toml.TomlDocument}.
 */
package org.copeflow.pipeline.config.toml;
