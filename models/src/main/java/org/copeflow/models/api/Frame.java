package org.copeflow.models.api;

import java.util.Map;
import org.copeflow.models.validation.ValidRange;

/**
 * The forcing for a run of consecutive whole days within one calendar year.
 *
 * @param dayOfYear of the first day, counted from 1
 * @param fields by name, as [sample][cell * depths + depth]; a model must not modify them
 * @param transport by layer, "surface" and "deep"; empty if no animals move between cells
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

    /**
     * Returns a field, or throws {@link InvalidInputException} if it is missing or has a value that is NaN or out of
     * range.
     */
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
