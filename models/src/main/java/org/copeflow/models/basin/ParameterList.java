package org.copeflow.models.basin;

import java.util.ArrayList;
import java.util.List;
import org.copeflow.models.api.Parameter;
import org.copeflow.models.api.Parameter.Source;

/** Collects parameter declarations, so that each takes one line. */
final class ParameterList {
    private final List<Parameter> parameters = new ArrayList<>();

    void add(
            String name, String symbol, Object value, String unit, double min, double max, Source source, String help) {
        Object typed = value instanceof Integer whole ? (Object) whole.longValue() : value;
        parameters.add(new Parameter(name, symbol, unit, typed, min, max, source, help));
    }

    List<Parameter> toList() {
        return List.copyOf(parameters);
    }
}
