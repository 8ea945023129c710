package org.copeflow.tables;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A column heading split into name and bracketed unit, as in "Chl a (mg/m3)". The unit is empty if absent. */
public record Heading(String name, String unit) {
    private static final Pattern WITH_UNIT = Pattern.compile("([^(（\\[]+)[(（\\[](.*)[)）\\]]");

    public static Heading of(String text) {
        Matcher parts = WITH_UNIT.matcher(text.strip());
        return parts.matches()
                ? new Heading(parts.group(1).strip(), parts.group(2).strip())
                : new Heading(text, "");
    }

    /** The name without case or separators, so that "Deep temperature" matches "deepTemperature". */
    String matchKey() {
        return Table.key(name).replace("_", "");
    }
}
