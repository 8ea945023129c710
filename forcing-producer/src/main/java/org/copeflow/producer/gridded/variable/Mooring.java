package org.copeflow.producer.gridded.variable;

import java.util.Optional;
import java.util.stream.DoubleStream;
import org.copeflow.netcdf.NetcdfInput;
import org.copeflow.netcdf.NetcdfVariable;

/** Recognises a file that holds one position: a mooring, or a station that has been cut from a model. */
final class Mooring {
    /** In degrees. */
    private static final double SWING = 0.05;

    private Mooring() {}

    static boolean isSinglePoint(NetcdfInput file) {
        return file.variables().stream()
                        .anyMatch(each -> each.shape().length == 0 && Axes.isPosition(each, Axes.Kind.LAT))
                || (position(file, Axes.Kind.LAT).isPresent()
                        && position(file, Axes.Kind.LON).isPresent());
    }

    /** A list of longitudes or latitudes that are all one, as a mooring has for its records. */
    static Optional<NetcdfVariable> position(NetcdfInput file, Axes.Kind kind) {
        return file.variables().stream()
                .filter(each -> each.shape().length == 1
                        && each.shape()[0] > 0
                        && each.isNumeric()
                        && Axes.isPosition(each, kind))
                .findFirst()
                .filter(each -> {
                    var range = DoubleStream.of(each.coordinates()).summaryStatistics();
                    return range.getMax() - range.getMin() <= SWING;
                });
    }
}
