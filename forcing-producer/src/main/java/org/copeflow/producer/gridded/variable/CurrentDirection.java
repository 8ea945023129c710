package org.copeflow.producer.gridded.variable;

import org.copeflow.errors.InputException;
import org.copeflow.netcdf.NetcdfVariable;
import org.copeflow.producer.series.Interpretation;

/** Decides whether a current on a curvilinear grid is grid-relative, or already eastward and northward. */
public final class CurrentDirection {
    private CurrentDirection() {}

    /** @throws InputException if the variable's names could mean either */
    static boolean isAlongGrid(FieldVariable field) {
        if (!field.role.isCurrent() || field.axes.regular) {
            return false;
        }
        Boolean set = field.settings.layout().gridRelative();
        if (set != null) {
            return set;
        }
        if (saysEastward(field) || isKnownAsRotated(field)) {
            return false;
        }
        // NEMO and MITgcm call their grids' own directions zonal and meridional, and others mean true east and north.
        if (names(field).matches("(?is).*(zonal|meridional).*") && !isKnownAsAlongGrid(field)) {
            throw new InputException(
                    field.place() + " is called zonal or meridional, which models use both for true east"
                            + " and north and for their grid's own directions. Set grid_relative in "
                            + field.role.table() + " and "
                            + field.role.partner().table()
                            + " to false if it points east or north, or to true if it runs along the grid.");
        }
        return true;
    }

    public static Interpretation interpretation(FieldVariable field) {

        if (!field.role.isCurrent()
                || field.axes.regular
                || field.settings.layout().gridRelative() != null
                || saysEastward(field)) {
            return Interpretation.NONE;
        }
        return isKnownAsRotated(field)
                ? Interpretation.legacy("grid_relative = true")
                : isKnownAsAlongGrid(field)
                        ? Interpretation.NONE
                        : Interpretation.assuming("it runs along its curvilinear grid (grid_relative)");
    }

    private static boolean saysEastward(FieldVariable field) {
        return names(field).matches("(?is).*(east|north)ward.*");
    }

    /** Recognises POP's urot and vrot, CEFI's uo_rotate and ssu_rotate, and names such as u_east. */
    private static boolean isKnownAsRotated(FieldVariable field) {
        return field.variable.name().matches("(?i)[uv]rot|([uv]o|ss[uv])_rotate|.*(east|north).*");
    }

    private static boolean isKnownAsAlongGrid(FieldVariable field) {
        return field.isNativeNemo()
                || field.variable.name().matches("[UV]VEL(MASS)?|vozocrtx|vomecrty")
                || names(field).matches("(?is).*(_[xy]_velocity|grid|[ij]-(axis|current)|[uv]-momentum).*");
    }

    private static String names(FieldVariable field) {
        NetcdfVariable variable = field.variable;
        return variable.name() + " "
                + variable.textAttribute("standard_name")
                        .or(() -> variable.textAttribute("long_name"))
                        .orElse("");
    }
}
