/**
 * Works out where a field's points and levels lie, and its land mask, from its file and any mesh files. Start with
 * {@link FieldGeometry}.
 */
package org.copeflow.producer.gridded.geometry;
