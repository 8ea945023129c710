/**
 * Atomic file writes.
 * Start with {@link org.copeflow.files.OutputFiles}.
 */
package org.copeflow.files;
