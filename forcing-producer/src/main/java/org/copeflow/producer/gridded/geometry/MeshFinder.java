package org.copeflow.producer.gridded.geometry;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.copeflow.errors.InputException;
import org.copeflow.netcdf.NetcdfInput;
import org.copeflow.netcdf.Tiles;
import org.copeflow.producer.gridded.variable.Axes;
import org.copeflow.producer.gridded.variable.FieldVariable;
import org.copeflow.producer.gridded.variable.FilePositions;
import org.copeflow.producer.regrid.IndexRange;
import org.copeflow.producer.regrid.Positions;
import org.copeflow.producer.settings.FilePattern;
import org.jspecify.annotations.Nullable;

/** Finds the files that describe a field's grid, and where in their grid the field's own points lie. */
final class MeshFinder {
    private static final String MESH_NAME = "(?i).*(mesh|domain_cfg|coordinates|(^|_)mask|grd|_grid\\.).*";
    private static final int POINTS_COMPARED = 400;

    /** The file's positions, completed from a mesh if there is one. */
    final Positions positions;

    final Mesh mesh;

    private final FieldVariable layout;
    private final int rows;
    private final int columns;
    private final List<Mesh.Part> parts = new ArrayList<>();
    private Stagger stagger;
    private @Nullable Positions best;

    MeshFinder(FieldVariable layout) {
        this.layout = layout;
        rows = layout.axes.length(Axes.Kind.LAT);
        columns = layout.axes.length(Axes.Kind.LON);
        stagger = Stagger.of(layout);
        Positions own = FilePositions.of(layout);
        best = own;
        List<Path> given = FilePattern.files(layout.settings.layout().meshes());
        if (!layout.axes.regular || layout.hasNemoLevels()) {
            consider(layout.file, own);
            parts.clear();
            parts.add(new Mesh.Part(layout.file.path(), 0, 0));
            for (Path path : given.isEmpty() ? beside(layout) : given) {
                if (!path.toAbsolutePath()
                        .equals(layout.file.path().toAbsolutePath().normalize())) {
                    try (NetcdfInput file = NetcdfInput.open(path)) {
                        consider(file, own == null ? best : own);
                    }
                }
            }
            if (!given.isEmpty() && parts.size() == 1 && !given.contains(layout.file.path())) {
                throw new InputException(layout.place() + " is not on the grid of " + given.get(0) + "; set mesh in "
                        + layout.role.table() + " to its own mesh file.");
            }
        }
        if (best == null) {
            throw new InputException(layout.place() + " has no longitudes and latitudes; set mesh in "
                    + layout.role.table() + " to the model's mesh_mask, domain_cfg, coordinates or grid file.");
        }
        positions = best;
        mesh = new Mesh(parts, stagger);
    }

    static boolean isMeshName(Path file) {
        return String.valueOf(file.getFileName()).matches(MESH_NAME);
    }

    /** Mesh files among the field's own, and in their directory. */
    private static List<Path> beside(FieldVariable layout) {
        Path directory = requireNonNull(layout.file.path().toAbsolutePath().getParent());
        return Stream.concat(
                        layout.settings.files().stream(),
                        Tiles.firstOfEach(FilePattern.netcdfFilesIn(directory).stream()
                                        .filter(MeshFinder::isMeshName)
                                        .toList())
                                .stream())
                .filter(MeshFinder::isMeshName)
                .map(path -> path.toAbsolutePath().normalize())
                .distinct()
                .toList();
    }

    private void consider(NetcdfInput file, @Nullable Positions own) {
        Positions centres = FilePositions.named(file, "glamt gphit", "lon_rho lat_rho", "nav_lon nav_lat");
        if (centres == null || (file.path().equals(layout.file.path()) && own != null)) {
            return;
        }
        String letter = stagger.letter();
        Positions faces =
                stagger == Stagger.T ? centres : FilePositions.named(file, "glam" + letter + " gphi" + letter);
        Mesh.Part part = place(file.path(), own, centres, Objects.requireNonNullElse(faces, centres));
        if (part == null) {
            return;
        }
        parts.add(part);
        boolean marked = String.join(" ", layout.variable.dimensions()).matches(".*(depth[uv]|xi_u|eta_v).*");
        if (own != null && !marked && agrees(own, centres, part, 0.1)) {
            stagger = Stagger.T;
            faces = centres;
        }
        IndexRange rowRun = new IndexRange(part.firstRow(), rows);
        IndexRange columnRun = new IndexRange(part.firstColumn(), columns);
        Positions offered = faces != null
                ? faces.part(rowRun, columnRun, 0, 0)
                : centres.part(rowRun, columnRun, stagger.rows / 2.0, stagger.columns / 2.0);
        if (best == null
                || (!best.isRegular()
                        && offered.known().count() + (faces == null ? 0 : 1)
                                > best.known().count())) {
            best = offered;
        }
    }

    /** A mesh may have halo rows and columns that the output lacks, or cover more than a cut-out does. */
    private Mesh.@Nullable Part place(Path path, @Nullable Positions own, Positions centres, Positions faces) {
        int moreRows = centres.rows() - rows;
        int moreColumns = centres.columns() - columns;
        Mesh.Part same = new Mesh.Part(path, 0, 0);
        if (moreRows < 0 || moreColumns < 0) {
            return null;
        }
        if (moreRows <= stagger.rows && moreColumns <= stagger.columns) {
            return own == null || agrees(own, centres, same, 0.75) ? same : null;
        }
        if (own == null) {
            return null;
        }
        int anchor = own.known().skip(own.known().count() / 2).findFirst().orElseThrow();
        int row = anchor / columns;
        int column = anchor % columns;
        return IntStream.range(0, (moreRows + 1) * (moreColumns + 1))
                .mapToObj(i -> new Mesh.Part(path, i / (moreColumns + 1), i % (moreColumns + 1)))
                .filter(part -> faces.has(row + part.firstRow(), column + part.firstColumn()))
                .min(Comparator.comparingDouble(part -> faces.distance(
                        row + part.firstRow(),
                        column + part.firstColumn(),
                        own.lat(row, column),
                        own.lon(row, column))))
                .filter(part -> agrees(own, faces, part, 0.2))
                .orElse(null);
    }

    /** Whether nearly all points lie within a share of their spacing of the mesh's. */
    private boolean agrees(Positions own, Positions mesh, Mesh.Part part, double share) {
        int every = Math.max(1, rows * columns / POINTS_COMPARED) | 1;
        return IntStream.iterate(0, point -> point < rows * columns, point -> point + every)
                        .filter(point -> own.has(point / columns, point % columns)
                                && mesh.has(point / columns + part.firstRow(), point % columns + part.firstColumn()))
                        .map(point -> {
                            int row = point / columns + part.firstRow();
                            int column = point % columns + part.firstColumn();
                            double apart = mesh.distance(
                                    row,
                                    column,
                                    own.lat(point / columns, point % columns),
                                    own.lon(point / columns, point % columns));
                            return apart <= share * mesh.spacing(row, column) ? 1 : 0;
                        })
                        .average()
                        .orElse(0)
                > 0.95;
    }
}
