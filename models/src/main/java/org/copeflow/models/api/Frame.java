package org.copeflow.models.api;

import java.util.Map;

/**
 * Forcing for consecutive whole days of one calendar year.
 *
 * @param dayOfYear of the first day, from 1
 * @param fields by name, as [sample][cell * depths + depth]; a model reads them and never writes
 * @param transport by layer, "surface" and "deep"; empty where cells are closed
 */
public record Frame(int dayOfYear, int days, Map<String, float[][]> fields, Map<String, TransportMatrix> transport) {

    public float[][] field(String name) {
        float[][] field = fields.get(name);
        if (field == null) {
            throw new InvalidInputException("the forcing has no field named " + name + ".");
        }
        return field;
    }
}
