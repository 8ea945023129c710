/**
 * Turns currents into transport matrices between sea cells, by particle tracking. Start with {@link TransportSeries};
 * docs/transport.md has the equations.
 */
package org.copeflow.producer.transport;
