package org.copeflow.netcdf;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.copeflow.errors.InputException;
import org.jspecify.annotations.Nullable;
import ucar.ma2.Array;
import ucar.ma2.ArrayChar;
import ucar.ma2.DataType;
import ucar.ma2.InvalidRangeException;
import ucar.nc2.Attribute;
import ucar.nc2.Variable;

/** A variable of an open {@link NetcdfInput}. */
public final class NetcdfVariable {
    private final Path path;
    private final Variable variable;

    /** Null unless the variable is spread over tiles. */
    private final @Nullable Tiles tiles;

    NetcdfVariable(Path path, Variable variable, @Nullable Tiles tiles) {
        this.path = path;
        this.variable = variable;
        this.tiles = tiles != null && tiles.isTiled(dimensions()) ? tiles : null;
    }

    public String name() {
        return variable.getShortName();
    }

    /** The dimension names, slowest first. An anonymous dimension is listed as "null". */
    public List<String> dimensions() {
        return variable.getDimensions().stream()
                .map(dimension -> String.valueOf(dimension.getShortName()))
                .toList();
    }

    /** Omits anonymous dimensions, such as the second one of NEMO's variable y(y, x) in a square NetCDF-4 tile. */
    Map<String, Integer> dimensionLengths() {
        return IntStream.range(0, variable.getRank())
                .filter(d -> variable.getDimension(d).getShortName() != null)
                .boxed()
                .collect(Collectors.toMap(dimensions()::get, variable::getShape, (first, last) -> last));
    }

    public int[] shape() {
        return tiles == null ? variable.getShape() : tiles.shape(dimensions(), variable.getShape());
    }

    public boolean isNumeric() {
        return variable.getDataType().isNumeric();
    }

    public boolean isSinglePrecision() {
        return variable.getDataType() == DataType.FLOAT;
    }

    /** The attributes that determine how stored numbers are interpreted, as one string to compare. */
    String encoding() {
        return Stream.of("units", "calendar", "scale_factor", "add_offset", "_FillValue")
                .map(name -> String.valueOf(variable.findAttribute(name)))
                .collect(Collectors.joining());
    }

    public boolean hasAttribute(String attribute) {
        return variable.findAttribute(attribute) != null;
    }

    /** A text attribute, trimmed; empty if it is absent or blank. */
    public Optional<String> textAttribute(String attribute) {
        return Optional.ofNullable(variable.findAttribute(attribute))
                .map(Attribute::getStringValue)
                .map(String::strip)
                .filter(text -> !text.isEmpty());
    }

    /** Splits a space-separated attribute, such as "coordinates". */
    public List<String> attributeWords(String attribute) {
        return textAttribute(attribute)
                .map(text -> List.of(text.split("\\s+", -1)))
                .orElse(List.of());
    }

    /** Reads a character variable as one string per row. */
    public List<String> readStrings() {
        try {
            ArrayChar stored = (ArrayChar) variable.read();
            return IntStream.range(0, shape()[0]).mapToObj(stored::getString).toList();
        } catch (IOException | RuntimeException e) {
            throw NetcdfInput.unreadable(path, e);
        }
    }

    /** Reads and unpacks a whole coordinate. Its valid range is ignored, because archives often outgrow it. */
    public double[] coordinates() {
        return unpack(new int[variable.getRank()], shape(), false);
    }

    /** Reads and unpacks a hyperslab, with NaN for fill values, missing values and values outside the valid range. */
    public double[] read(int[] origin, int[] shape) {
        return unpack(origin, shape, true);
    }

    /** The resolution of packed values, which is the size of scale_factor; 0 for floating point. */
    public double packingStep() {
        return new Packing(variable, false).step();
    }

    /** The top of its valid range, unpacked; infinite if it has none. */
    public double validMaximum() {
        return new Packing(variable, true).maximum();
    }

    double[] unpack(int[] origin, int[] shape, boolean checkRange) {
        if (tiles != null) {
            return tiles.read(this, origin, shape, checkRange);
        }
        if (!isNumeric()) {
            throw new InputException(path + ": variable " + name() + " holds text where numbers are needed.");
        }
        Array stored;
        try {
            stored = variable.getRank() == 0 ? variable.read() : variable.read(origin, shape);
        } catch (IOException | InvalidRangeException | RuntimeException e) {
            throw NetcdfInput.unreadable(path, e);
        }
        Packing packing = new Packing(variable, checkRange);
        double[] values = new double[(int) stored.getSize()];
        var each = stored.getIndexIterator();
        for (int i = 0; i < values.length; i++) {
            values[i] = packing.unpack(each.getDoubleNext());
        }
        return values;
    }
}
