package org.copeflow.models.api;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The validated value of every parameter of a model. */
public final class Parameters {
    private final Map<String, Object> values = new LinkedHashMap<>();

    /** Takes the declared defaults and overrides them with {@code changes}. */
    public Parameters(List<Parameter> declared, Map<String, ?> changes) {
        for (Parameter parameter : declared) {
            Object changed = changes.get(parameter.name());
            values.put(parameter.name(), changed == null ? parameter.defaultValue() : parameter.check(changed));
        }
        changes.keySet().forEach(this::value);
    }

    public double number(String name) {
        return ((Number) value(name)).doubleValue();
    }

    public int whole(String name) {
        return ((Long) value(name)).intValue();
    }

    public boolean isOn(String name) {
        return (Boolean) value(name);
    }

    public boolean is(String name, String choice) {
        return value(name).equals(choice);
    }

    /** Every value, in the order of declaration. */
    public Map<String, Object> values() {
        return Collections.unmodifiableMap(values);
    }

    private Object value(String name) {
        Object value = values.get(name);
        if (value == null) {
            throw new InvalidInputException("the model has no parameter named " + name + ".");
        }
        return value;
    }
}
