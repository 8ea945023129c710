package org.copeflow.analysis.observations.reader;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.copeflow.analysis.observations.ObservationSettings;
import org.copeflow.analysis.observations.SpeciesShare;
import org.copeflow.errors.InputException;
import org.copeflow.spacetime.Box;
import org.copeflow.tables.Table;

/** Reads a table of the fraction of finmarchicus, against helgolandicus, by region, year and month. */
final class SpeciesShareTable {
    private static final String SHARE = "Cfin_fraction_of_V_VI";

    /** The CPR's northern and southern North Sea. Its table gives no boundaries, so these are assumed. */
    private static final Map<String, Box> DEFAULT_REGIONS =
            Map.of("NNS", new Box(56, 61, -2, 6), "SNS", new Box(51.5, 55, 0, 8));

    private SpeciesShareTable() {}

    static boolean matches(Table table) {
        return table.has(SHARE);
    }

    /** Reads the rows, skipping those with no fraction. */
    static List<SpeciesShare> read(Table table, ObservationSettings settings) {

        List<String> regions = table.texts("region");
        double[] years = table.numbers("year");
        double[] months = table.numbers("month");
        double[] shares = table.numbers(SHARE);
        List<SpeciesShare> read = new ArrayList<>();
        for (int row = 0; row < table.size(); row++) {
            if (Double.isNaN(shares[row])) {
                continue;
            }
            if (shares[row] < 0 || shares[row] > 1) {
                throw new InputException(table.place(row, SHARE) + ": " + shares[row]
                        + " is not a share from 0 to 1; convert the column.");
            }
            String region = regions.get(row);
            Box box = settings.mapping().regions().getOrDefault(region, DEFAULT_REGIONS.get(region));
            if (box == null) {
                throw new InputException(table.place(row, "region") + ": where '" + region
                        + "' lies is unknown; give its box under regions in [observations." + settings.name() + "].");
            }
            int year = wholeNumber(table, row, "year", years, 1000, 9999);
            read.add(new SpeciesShare(region, box, year, wholeNumber(table, row, "month", months, 1, 12), shares[row]));
        }
        return read;
    }

    private static int wholeNumber(Table table, int row, String column, double[] values, int least, int most) {
        if (values[row] != Math.rint(values[row]) || values[row] < least || values[row] > most) {
            throw new InputException(table.place(row, column) + ": the " + column + " must be a whole number from "
                    + least + " to " + most + "; correct it.");
        }
        return (int) values[row];
    }

    static String description(List<SpeciesShare> shares, ObservationSettings settings) {
        String assumed = shares.stream()
                .map(SpeciesShare::region)
                .distinct()
                .filter(region -> !settings.mapping().regions().containsKey(region))
                .collect(Collectors.joining(" and "));
        return "shares of finmarchicus against helgolandicus"
                + (assumed.isEmpty() ? "" : " (with assumed boxes for " + assumed + ")");
    }
}
