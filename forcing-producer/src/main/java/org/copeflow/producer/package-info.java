/**
 * The pipeline's first stage: turns the configured fields into a stream of forcing frames and transport matrices.
 * Start with {@link Forcing}; {@link ForcingProducer} publishes its frames.
 */
package org.copeflow.producer;
