package org.copeflow.producer.gridded;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.copeflow.errors.InputException;
import org.copeflow.netcdf.NetcdfInput;
import org.copeflow.netcdf.NetcdfVariable;
import org.copeflow.producer.settings.FieldSettings.NetcdfFiles;
import org.copeflow.producer.settings.Role;
import org.copeflow.spacetime.CfCalendar;
import org.copeflow.spacetime.TimeUnits;

/** Reads when the records of one file apply. */
final class FileTimes {
    private static final int MONTHS = 12;

    /** One record: day numbers of its middle and, if the file gives them, of its bounds (else NaN). */
    record Stamp(Path file, int index, double time, double from, double to) {}

    final CfCalendar calendar;
    final boolean climatology;
    final List<Stamp> stamps = new ArrayList<>();

    FileTimes(NetcdfInput file, FileLayout layout, Role role, NetcdfFiles settings) {
        NetcdfVariable time = layout.time().orElse(null);
        if (time == null || !role.changesWithTime()) {
            if (role.changesWithTime() && !settings.climatology()) {
                throw new InputException(layout.place() + " has no time axis; to use it on every day, set"
                        + " climatology = true in " + role.table() + ".");
            }
            calendar = CfCalendar.NOLEAP;
            climatology = true;
            stamps.add(new Stamp(file.path(), 0, 0, Double.NaN, Double.NaN));
            return;
        }
        double[] values = time.coordinates();
        String units = time.text("units").orElse("");
        String place = file.path() + ", variable " + time.name();
        if (values.length == 0 || !DoubleStream.of(values).allMatch(Double::isFinite)) {
            throw new InputException(place + " is empty or has missing times; the file may be unfinished.");
        }
        if (!units.contains("since")
                && Arrays.equals(
                        values,
                        IntStream.rangeClosed(1, MONTHS).asDoubleStream().toArray())) {
            calendar = CfCalendar.NOLEAP;
            climatology = true;
            for (int month = 0; month < MONTHS; month++) {
                stamps.add(new Stamp(file.path(), month, (month + 0.5) * 365 / MONTHS, Double.NaN, Double.NaN));
            }
            return;
        }
        try {
            calendar = CfCalendar.named(time.text("calendar").orElse("standard"));
            stamp(file, time, values, TimeUnits.parse(units, calendar));
        } catch (InputException e) {
            throw new InputException(
                    place + ": " + e.getMessage() + " Correct the attribute, for example with ncatted.", e);
        }
        // CF marks a climatology with its own attribute, and Ferret with "modulo".
        climatology = settings.climatology() || time.has("climatology") || time.has("modulo");
    }

    private void stamp(NetcdfInput file, NetcdfVariable time, double[] values, TimeUnits units) {
        double[] bounds = time.text("bounds")
                .flatMap(file::variable)
                .map(NetcdfVariable::coordinates)
                .orElse(new double[0]);
        for (int i = 0; i < values.length; i++) {
            if (bounds.length == 2 * values.length && bounds[2 * i] < bounds[2 * i + 1]) {
                double from = units.instant(bounds[2 * i]);
                double to = units.instant(bounds[2 * i + 1]);
                stamps.add(new Stamp(file.path(), i, (from + to) / 2, from, to));
            } else {
                stamps.add(new Stamp(file.path(), i, units.instant(values[i]), Double.NaN, Double.NaN));
            }
        }
    }
}
