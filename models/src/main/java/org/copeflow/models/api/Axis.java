package org.copeflow.models.api;

import java.util.List;
import java.util.stream.DoubleStream;

/** A dimension of an output, with either labels (stages) or values (depths). */
public record Axis(String name, String description, String units, List<String> labels, List<Double> values) {

    public static Axis labelled(String name, String description, List<String> labels) {
        return new Axis(name, description, "1", labels, List.of());
    }

    public static Axis valued(String name, String description, String units, DoubleStream values) {
        return new Axis(name, description, units, List.of(), values.boxed().toList());
    }

    public int size() {
        return labels.size() + values.size();
    }
}
