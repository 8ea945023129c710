package org.copeflow.netcdf;

import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import ucar.ma2.DataType;
import ucar.nc2.Attribute;
import ucar.nc2.Variable;
import ucar.nc2.iosp.netcdf3.N3iosp;

/** Unpacks a variable's stored numbers by the CF rules for scale, offset, fill values and valid range. */
final class Packing {
    private final Variable variable;
    private final double scale;
    private final double offset;
    private final double[] missing;
    private final double low;
    private final double high;
    private final boolean rangeIsUnpacked;

    Packing(Variable variable, boolean checkRange) {
        this.variable = variable;
        scale = numbers("scale_factor").findFirst().orElse(1);
        offset = numbers("add_offset").findFirst().orElse(0);
        DoubleStream fill = variable.findAttribute("_FillValue") == null ? defaultFill() : numbers("_FillValue");
        missing = DoubleStream.concat(fill, numbers("missing_value"))
                .map(this::asStored)
                .toArray();
        double least = limit("valid_min", 0, Double.NEGATIVE_INFINITY);
        double most = limit("valid_max", 1, Double.POSITIVE_INFINITY);
        // Older NEMO output has a range from 1e20 to -1e20, which means no range.
        boolean ranged = checkRange && least < most;
        low = ranged ? least : Double.NEGATIVE_INFINITY;
        high = ranged ? most : Double.POSITIVE_INFINITY;
        // CF specifies the range in the stored type. A floating-point range on integers is in unpacked units.
        rangeIsUnpacked = Stream.of("valid_range", "valid_min", "valid_max")
                .map(variable::findAttribute)
                .anyMatch(range -> range != null
                        && range.getDataType().isFloatingPoint()
                        && !variable.getDataType().isFloatingPoint());
    }

    double step() {
        return variable.getDataType().isFloatingPoint() ? 0 : Math.abs(scale);
    }

    double maximum() {
        return rangeIsUnpacked ? high : (scale < 0 ? low : high) * scale + offset;
    }

    double unpack(double stored) {
        for (double marker : missing) {
            if (stored == marker) {
                return Double.NaN;
            }
        }
        double value = stored * scale + offset;
        double checked = rangeIsUnpacked ? value : stored;
        double rounding = rangeIsUnpacked ? Math.abs(scale) / 2 : 0;
        return checked < low - rounding || checked > high + rounding ? Double.NaN : value;
    }

    private double limit(String attribute, int inRange, double absent) {
        var limits =
                DoubleStream.concat(numbers(attribute), numbers("valid_range").skip(inRange));
        return asStored(limits.findFirst().orElse(absent));
    }

    /** Rounds to the variable's precision: a fill value such as 1e20 only equals stored floats as a float. */
    private double asStored(double number) {
        return variable.getDataType() == DataType.FLOAT ? (float) number : number;
    }

    private DoubleStream defaultFill() {
        return switch (variable.getDataType()) {
            case FLOAT, DOUBLE -> DoubleStream.of(N3iosp.NC_FILL_DOUBLE);
            case INT -> DoubleStream.of(N3iosp.NC_FILL_INT);
            case SHORT -> DoubleStream.of(variable.isUnsigned() ? 65535 : N3iosp.NC_FILL_SHORT);
            default -> DoubleStream.empty();
        };
    }

    private DoubleStream numbers(String name) {
        Attribute attribute = variable.findAttribute(name);
        if (attribute == null) {
            return DoubleStream.empty();
        }
        boolean unsigned = variable.isUnsigned() && attribute.getDataType() == variable.getDataType();
        double wrap = unsigned ? Math.pow(256, variable.getElementSize()) : 0;
        return IntStream.range(0, attribute.getLength())
                .mapToObj(attribute::getNumericValue)
                .filter(Objects::nonNull)
                .mapToDouble(Number::doubleValue)
                .map(number -> number < 0 ? number + wrap : number);
    }
}
