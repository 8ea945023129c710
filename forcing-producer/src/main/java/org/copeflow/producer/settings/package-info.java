/**
 * The producer's settings, and the fields, units and variable names that they refer to. Start with
 * {@link ProducerSettings}.
 */
package org.copeflow.producer.settings;
