package org.copeflow.producer.gridded.variable;

import org.copeflow.errors.InputException;
import org.copeflow.netcdf.NetcdfVariable;
import org.copeflow.producer.series.Interpretation;

/** Whether a current on a curvilinear grid runs along that grid, or points east and north already. */
public final class CurrentDirection {
    private CurrentDirection() {}

    /** @throws InputException if its name could mean either */
    static boolean isAlongGrid(FieldVariable layout) {
        if (!layout.role.isCurrent() || layout.axes.regular) {
            return false;
        }
        Boolean set = layout.settings.layout().gridRelative();
        if (set != null) {
            return set;
        }
        if (saysEastward(layout) || isKnownAsTurned(layout)) {
            return false;
        }
        // NEMO and MITgcm call their grids' own directions zonal and meridional, and others mean true east and north.
        if (names(layout).matches("(?is).*(zonal|meridional).*") && !isKnownAsAlongGrid(layout)) {
            throw new InputException(
                    layout.place() + " is called zonal or meridional, which models use both for true east"
                            + " and north and for their grid's own directions. Set grid_relative in "
                            + layout.role.table() + " and "
                            + layout.role.partner().table()
                            + " to false if it points east or north, or to true if it runs along the grid.");
        }
        return true;
    }

    public static Interpretation interpretation(FieldVariable layout) {
        if (!layout.role.isCurrent()
                || layout.axes.regular
                || layout.settings.layout().gridRelative() != null
                || saysEastward(layout)) {
            return Interpretation.NONE;
        }
        return isKnownAsTurned(layout)
                ? Interpretation.earlier("grid_relative = true")
                : isKnownAsAlongGrid(layout)
                        ? Interpretation.NONE
                        : Interpretation.assuming("it runs along its curvilinear grid (grid_relative)");
    }

    private static boolean saysEastward(FieldVariable layout) {
        return names(layout).matches("(?is).*(east|north)ward.*");
    }

    /** POP's urot and vrot, and names such as u_east. */
    private static boolean isKnownAsTurned(FieldVariable layout) {
        return layout.variable.name().matches("(?i)[uv]rot|.*(east|north).*");
    }

    private static boolean isKnownAsAlongGrid(FieldVariable layout) {
        return layout.isNativeNemo()
                || layout.variable.name().matches("[UV]VEL(MASS)?|vozocrtx|vomecrty")
                || names(layout).matches("(?is).*(_[xy]_velocity|grid|[ij]-(axis|current)|[uv]-momentum).*");
    }

    private static String names(FieldVariable layout) {
        NetcdfVariable variable = layout.variable;
        return variable.name() + " "
                + variable.text("standard_name")
                        .or(() -> variable.text("long_name"))
                        .orElse("");
    }
}
