/**
 * The second pipeline stage, which steps each ensemble member's model through the forcing and sends the results to the
 * sink.
 * Start with {@link org.copeflow.processor.ModelProcessor}.
 */
package org.copeflow.processor;
