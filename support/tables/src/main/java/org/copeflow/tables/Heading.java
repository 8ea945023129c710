package org.copeflow.tables;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A column's name, and the unit that follows it in brackets, as in "Chl a (mg/m3)"; empty if there is none. */
public record Heading(String name, String unit) {
    private static final Pattern WITH_UNIT = Pattern.compile("([^(（\\[]+)[(（\\[](.*)[)）\\]]");

    public static Heading of(String text) {
        Matcher parts = WITH_UNIT.matcher(text.strip());
        return parts.matches()
                ? new Heading(parts.group(1).strip(), parts.group(2).strip())
                : new Heading(text, "");
    }

    /** Without its case and spacing, so that "Deep temperature" and "deepTemperature" are one. */
    String squeezed() {
        return Table.key(name).replace("_", "");
    }
}
