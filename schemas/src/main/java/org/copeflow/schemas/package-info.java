/**
 * Binary encoding of the Avro records that stages exchange and checkpoints store.
 * Start with the schemas in src/main/avro and {@link org.copeflow.schemas.Codec}.
 */
package org.copeflow.schemas;
