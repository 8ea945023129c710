/**
 * What every pipeline stage shares: header conversions, dedicated threads and the stream error.
 * Start with {@link org.copeflow.streaming.StreamHeaders}.
 */
package org.copeflow.streaming;
