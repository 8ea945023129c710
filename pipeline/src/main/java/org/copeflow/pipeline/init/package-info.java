/**
 * Describes a user's forcing files, and writes a first configuration for them, for the commands inspect and init.
 * Start at {@link org.copeflow.pipeline.init.FileInspection}.
 */
package org.copeflow.pipeline.init;
