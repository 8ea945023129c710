package org.copeflow.models.api;

import java.util.Map;
import org.copeflow.models.validation.ValidRange;

/**
 * Forcing for consecutive whole days of one calendar year.
 *
 * @param dayOfYear of the first day, from 1
 * @param fields by name, as [sample][cell * depths + depth]; a model reads them and never writes
 * @param transport by layer, "surface" and "deep"; empty where cells are closed
 */
public record Frame(
        int dayOfYear,
        int days,
        int yearLength,
        Map<String, float[][]> fields,
        Map<String, TransportMatrix> transport) {

    /** Whether a day of the frame, from 0, is the last of its year. */
    public boolean endsYear(int day) {
        return dayOfYear + day == yearLength;
    }

    /** A field whose every value must lie in a range. */
    public float[][] field(String name, double min, double max) {
        float[][] field = field(name);
        ValidRange range = new ValidRange(min, max, "from " + min + " to " + max);
        range.violation(name, field, dayOfYear, days, index -> "").ifPresent(message -> {
            throw new InvalidInputException(message);
        });
        return field;
    }

    public float[][] field(String name) {
        float[][] field = fields.get(name);
        if (field == null) {
            throw new InvalidInputException("the forcing has no field named " + name + ".");
        }
        return field;
    }
}
