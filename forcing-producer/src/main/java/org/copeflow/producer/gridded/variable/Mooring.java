package org.copeflow.producer.gridded.variable;

import java.util.Optional;
import java.util.stream.DoubleStream;
import org.copeflow.netcdf.NetcdfInput;
import org.copeflow.netcdf.NetcdfVariable;

/** Recognises a file that holds a single position: a mooring, or a station extracted from a model. */
final class Mooring {
    private static final double MAX_DRIFT_DEGREES = 0.05;

    private Mooring() {}

    static boolean isSinglePoint(NetcdfInput file) {
        return file.variables().stream()
                        .anyMatch(each -> each.shape().length == 0 && Axes.isPosition(each, Axes.Kind.LAT))
                || (position(file, Axes.Kind.LAT).isPresent()
                        && position(file, Axes.Kind.LON).isPresent());
    }

    /** Finds a list of longitudes or latitudes that is nearly constant, as a mooring has with one for each record. */
    static Optional<NetcdfVariable> position(NetcdfInput file, Axes.Kind kind) {
        return file.variables().stream()
                .filter(each -> each.shape().length == 1
                        && each.shape()[0] > 0
                        && each.isNumeric()
                        && Axes.isPosition(each, kind))
                .findFirst()
                .filter(each -> {
                    var range = DoubleStream.of(each.coordinates()).summaryStatistics();
                    return range.getMax() - range.getMin() <= MAX_DRIFT_DEGREES;
                });
    }
}
