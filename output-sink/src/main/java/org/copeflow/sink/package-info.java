/**
 * The pipeline's last stage, which turns the result stream into output files, meters and scores.
 * Start at {@link org.copeflow.sink.OutputSink}.
 */
package org.copeflow.sink;
