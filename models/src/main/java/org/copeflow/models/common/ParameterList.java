package org.copeflow.models.common;

import java.util.ArrayList;
import java.util.List;
import org.copeflow.models.api.Parameter;
import org.copeflow.models.api.Parameter.Source;

/** Collects parameter declarations, so that each takes one line. */
public final class ParameterList {
    /** The prefix that marks the description of an {@link #addition}. */
    public static final String ADDITION = "ADDITION: ";

    private final List<Parameter> parameters = new ArrayList<>();

    public void add(
            String name, String symbol, Object value, String unit, double min, double max, Source source, String help) {
        Object typed = value instanceof Integer whole ? (Object) whole.longValue() : value;
        parameters.add(new Parameter(name, symbol, unit, typed, min, max, List.of(), source, help));
    }

    /** Declares a parameter of a process that is not in the model's paper. */
    public void addition(String name, String symbol, Object value, String unit, double min, double max, String help) {
        add(name, symbol, value, unit, min, max, Source.ASSUMED, ADDITION + help);
    }

    public void flag(String name, boolean value, Source source, String help) {
        add(name, "", value, "", 0, 1, source, help);
    }

    /** The first choice is the default. */
    public void choice(String name, Source source, String help, String... choices) {
        parameters.add(new Parameter(name, "", "", choices[0], 0, 0, List.of(choices), source, help));
    }

    public List<Parameter> toList() {
        return List.copyOf(parameters);
    }
}
