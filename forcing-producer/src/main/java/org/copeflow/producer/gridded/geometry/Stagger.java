package org.copeflow.producer.gridded.geometry;

import java.util.Locale;
import org.copeflow.producer.gridded.variable.FieldVariable;
import org.copeflow.producer.settings.FieldRole;

/** A variable's place on an Arakawa C grid: the cell centre (T), or the face to the next column (U) or row (V). */
public enum Stagger {
    T(0, 0),
    U(0, 1),
    V(1, 0);

    /** The row and column offsets to the cell on the other side of the face. */
    final int rows;

    final int columns;

    Stagger(int rows, int columns) {
        this.rows = rows;
        this.columns = columns;
    }

    static Stagger of(FieldVariable field) {
        String names = String.join(" ", field.variable.dimensions());
        if (names.matches(".*\\b(xi_u|depthu)\\b.*") && !field.axes.regular) {
            return U;
        }
        if (names.matches(".*\\b(eta_v|depthv)\\b.*") && !field.axes.regular) {
            return V;
        }
        return !field.isGridRelative() || !field.isNativeNemo() ? T : field.role.atSurface() == FieldRole.U ? U : V;
    }

    /** The suffix of NEMO's variable names, as in glamt and e3u. */
    String letter() {
        return name().toLowerCase(Locale.ROOT);
    }
}
