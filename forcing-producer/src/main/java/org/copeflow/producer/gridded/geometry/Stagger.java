package org.copeflow.producer.gridded.geometry;

import java.util.Locale;
import org.copeflow.producer.gridded.variable.FieldVariable;
import org.copeflow.producer.settings.FieldRole;

/** Where in its cell a variable lies. On a C grid, U and V are on the face towards the next column and the next row. */
public enum Stagger {
    T(0, 0),
    U(0, 1),
    V(1, 0);

    /** To the cell on the other side of the face. */
    final int rows;

    final int columns;

    Stagger(int rows, int columns) {
        this.rows = rows;
        this.columns = columns;
    }

    static Stagger of(FieldVariable layout) {
        String names = String.join(" ", layout.variable.dimensions());
        if (names.matches(".*\\b(xi_u|depthu)\\b.*") && !layout.axes.regular) {
            return U;
        }
        if (names.matches(".*\\b(eta_v|depthv)\\b.*") && !layout.axes.regular) {
            return V;
        }
        return !layout.isGridRelative() || !layout.isNativeNemo() ? T : layout.role.atSurface() == FieldRole.U ? U : V;
    }

    /** As in NEMO's glamt and e3u. */
    String letter() {
        return name().toLowerCase(Locale.ROOT);
    }
}
