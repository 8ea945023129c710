package org.copeflow.producer.gridded.time;

import static org.copeflow.producer.gridded.time.RecordIntervals.MINUTE;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import org.copeflow.netcdf.NetcdfVariable;
import org.copeflow.producer.gridded.variable.FieldVariable;
import org.copeflow.producer.settings.NetcdfFiles.TimeStamp;
import org.copeflow.spacetime.CfCalendar;
import org.jspecify.annotations.Nullable;

/**
 * What a record's time means (start, middle or end of a mean, or an instant), and the evidence for that.
 *
 * @param stamp where the time lies in the interval that a record covers; null if the file does not say
 * @param days the length of that interval if the file gives it, else NaN
 */
public record TimeConvention(@Nullable TimeStamp stamp, Basis basis, String reason, double days) {
    public enum Basis {
        /** The file gives both ends. */
        BOUNDS,
        SETTING,
        /** The file says so, or comes from a provider whose convention is known. */
        STATED,
        /** A likely guess, which is reported to the user. */
        ASSUMED
    }

    static final TimeConvention UNKNOWN = new TimeConvention(null, Basis.ASSUMED, "", Double.NaN);

    /** The averaging period in a Copernicus name, as in cmems_mod_glo_phy_my_0.083deg_P1M-m; -i marks instants. */
    private static final Pattern COPERNICUS_PERIOD = Pattern.compile("_PT?(\\d{1,3})([YMDH])(-i)?");

    public static TimeConvention bounds(String reason) {
        return new TimeConvention(TimeStamp.MIDDLE, Basis.BOUNDS, reason, Double.NaN);
    }

    static TimeConvention of(TimeStamp stamp, Basis basis, String reason) {
        return new TimeConvention(stamp, basis, reason, Double.NaN);
    }

    /** The convention of records that have no bounds; {@code times} are their day numbers. */
    static TimeConvention of(FieldVariable field, NetcdfVariable time, double[] times, CfCalendar calendar) {
        TimeStamp set = field.settings.times().stamp();
        Optional<TimeConvention> known =
                copernicus(field, times).or(() -> stated(field, time)).or(() -> fromCoverage(field, times, calendar));
        if (set != null) {
            return new TimeConvention(
                    set == TimeStamp.LITERAL ? TimeStamp.INSTANT : set,
                    Basis.SETTING,
                    "as time_stamp says",
                    known.map(TimeConvention::days).orElse(Double.NaN));
        }
        return known.orElse(
                field.variable.textAttribute("cell_methods").orElse("").matches("(?s).*time\\w*: *mean.*")
                        ? new TimeConvention(null, Basis.STATED, "its cell_methods say that they are means", Double.NaN)
                        : UNKNOWN);
    }

    /** The Copernicus Marine toolbox dates each mean at its start; the providers' original files date it at noon. */
    private static Optional<TimeConvention> copernicus(FieldVariable field, double[] times) {
        Optional<String> dataset = field.file.textAttribute("subset:datasetId");
        if (dataset.isEmpty()
                && field.file.textAttribute("copernicusmarine_version").isEmpty()) {
            return Optional.empty();
        }
        Matcher period = COPERNICUS_PERIOD.matcher(
                dataset.orElse(String.valueOf(field.file.path().getFileName())));
        boolean named = period.find();
        if (named && period.group(3) != null) {
            return Optional.of(of(TimeStamp.INSTANT, Basis.STATED, "as the name of its Copernicus dataset says"));
        }
        double days = !named
                ? Double.NaN
                : Integer.parseInt(period.group(1))
                        * switch (period.group(2)) {
                            case "Y" -> 365;
                            case "M" -> period.group().contains("T") ? MINUTE : 30;
                            case "D" -> 1;
                            default -> 1 / 24.0;
                        };
        return days < 1 || DoubleStream.of(times).allMatch(time -> Math.abs(time - Math.rint(time)) < MINUTE)
                ? Optional.of(new TimeConvention(
                        TimeStamp.START, Basis.STATED, "as the Copernicus toolbox dates its means", days))
                : Optional.empty();
    }

    private static Optional<TimeConvention> stated(FieldVariable field, NetcdfVariable time) {
        String kind = field.file.textAttribute("type").orElse("");
        if (field.variable.textAttribute("cell_methods").orElse("").matches("(?s).*time\\w*: *point.*")
                || time.name().equals("time_instant")
                || kind.matches("(?is).*(roms|croco).*history.*")) {
            return Optional.of(of(TimeStamp.INSTANT, Basis.STATED, "as the file says"));
        }
        if (time.name().equals("time_centered") || kind.matches("(?is).*(roms|croco).*averages.*")) {
            return Optional.of(of(TimeStamp.MIDDLE, Basis.STATED, "as the model dates its means"));
        }
        // NOAA's Physical Sciences Laboratory marks its means so, and dates them at their start.
        String defines = time.textAttribute("coordinate_defines").orElse("");
        return defines.equals("start")
                        || (defines.isEmpty() && time.hasAttribute("avg_period") && time.hasAttribute("delta_t"))
                ? Optional.of(of(TimeStamp.START, Basis.ASSUMED, "as NOAA dates its means"))
                : Optional.empty();
    }

    /**
     * Infers the convention from the end at which the time coverage overhangs the records. This is only an assumption,
     * since a file that was cut from a longer one may have kept the original's coverage.
     */
    private static Optional<TimeConvention> fromCoverage(FieldVariable field, double[] times, CfCalendar calendar) {
        TimeCoverage coverage = TimeCoverage.of(field.file, calendar).orElse(null);
        if (coverage == null) {
            return Optional.empty();
        }
        double before = times[0] - coverage.from();
        double after = coverage.to() - times[times.length - 1];
        double days = before + after;
        boolean fits = times.length == 1 ? days > 0.9 && days < 32 : Math.abs(days / (times[1] - times[0]) - 1) < 0.15;
        TimeStamp stamp = Math.abs(before) < 0.02 * days
                ? TimeStamp.START
                : Math.abs(after) < 0.02 * days
                        ? TimeStamp.END
                        : Math.abs(before - after) < 0.1 * days ? TimeStamp.MIDDLE : null;
        return fits && stamp != null
                ? Optional.of(new TimeConvention(stamp, Basis.ASSUMED, "as its time_coverage attributes suggest", days))
                : Optional.empty();
    }
}
