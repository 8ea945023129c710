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

/** Finds the mesh files that describe a field's grid, and the offset of the field's points within each. */
final class MeshFinder {
    private static final String MESH_NAME = "(?i).*(mesh|domain_cfg|coordinates|(^|_)mask|grd|_grid\\.).*";
    private static final int POINTS_COMPARED = 400;

    /** The field's positions, taken from a mesh where that has more of them than the field's file. */
    final Positions positions;

    final Mesh mesh;

    private final FieldVariable field;
    private final int rows;
    private final int columns;
    private final List<Mesh.Part> parts = new ArrayList<>();
    private Stagger stagger;
    private @Nullable Positions best;

    MeshFinder(FieldVariable field) {
        this.field = field;
        rows = field.axes.length(Axes.Kind.LAT);
        columns = field.axes.length(Axes.Kind.LON);
        stagger = Stagger.of(field);
        Positions own = FilePositions.of(field);
        best = own;
        List<Path> given = FilePattern.files(field.settings.layout().meshes());
        if (!field.axes.regular || field.hasNemoLevels()) {
            consider(field.file, own);
            parts.clear();
            parts.add(new Mesh.Part(field.file.path(), 0, 0));
            for (Path path : given.isEmpty() ? nearbyMeshes(field) : given) {
                if (!path.toAbsolutePath()
                        .equals(field.file.path().toAbsolutePath().normalize())) {
                    try (NetcdfInput file = NetcdfInput.open(path)) {
                        consider(file, own == null ? best : own);
                    }
                }
            }
            if (!given.isEmpty() && parts.size() == 1 && !given.contains(field.file.path())) {
                throw new InputException(field.place() + " is not on the grid of " + given.get(0) + "; set mesh in "
                        + field.role.table() + " to its own mesh file.");
            }
        }
        if (best == null) {
            throw new InputException(field.place() + " has no longitudes and latitudes; set mesh in "
                    + field.role.table() + " to the model's mesh_mask, domain_cfg, coordinates or grid file.");
        }
        positions = best;
        mesh = new Mesh(parts, stagger);
    }

    static boolean isMeshName(Path file) {
        return String.valueOf(file.getFileName()).matches(MESH_NAME);
    }

    /** The mesh files among the field's configured files, and in the directory of the open one. */
    private static List<Path> nearbyMeshes(FieldVariable field) {
        Path directory = requireNonNull(field.file.path().toAbsolutePath().getParent());
        List<Path> named = FilePattern.netcdfFilesIn(directory).stream()
                .filter(MeshFinder::isMeshName)
                .toList();
        return Stream.concat(field.settings.files().stream(), Tiles.withoutLaterTiles(named).stream())
                .filter(MeshFinder::isMeshName)
                .map(path -> path.toAbsolutePath().normalize())
                .distinct()
                .toList();
    }

    private void consider(NetcdfInput file, @Nullable Positions own) {
        Positions centres = FilePositions.named(field, file, "glamt gphit", "lon_rho lat_rho", "nav_lon nav_lat");
        if (centres == null || (file.path().equals(field.file.path()) && own != null)) {
            return;
        }
        String letter = stagger.letter();
        Positions faces =
                stagger == Stagger.T ? centres : FilePositions.named(field, file, "glam" + letter + " gphi" + letter);
        Mesh.Part part = align(file.path(), own, centres, Objects.requireNonNullElse(faces, centres));
        if (part == null) {
            return;
        }
        parts.add(part);
        boolean marked = String.join(" ", field.variable.dimensions()).matches(".*(depth[uv]|xi_u|eta_v).*");
        if (own != null && !marked && agrees(own, centres, part, 0.1)) {
            stagger = Stagger.T;
            faces = centres;
        }
        IndexRange rowRange = new IndexRange(part.firstRow(), rows);
        IndexRange columnRange = new IndexRange(part.firstColumn(), columns);
        Positions offered = faces != null
                ? faces.part(rowRange, columnRange, 0, 0)
                : centres.part(rowRange, columnRange, stagger.rows / 2.0, stagger.columns / 2.0);
        if (best == null
                || (!best.isRegular()
                        && offered.known().count() + (faces == null ? 0 : 1)
                                > best.known().count())) {
            best = offered;
        }
    }

    /** Aligns the field in a mesh, which may have extra halo points or a larger area; null if the grids differ. */
    private Mesh.@Nullable Part align(Path path, @Nullable Positions own, Positions centres, Positions faces) {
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

    /** Whether over 95 % of sampled points match the mesh's to within {@code tolerance} times the grid spacing. */
    private boolean agrees(Positions own, Positions mesh, Mesh.Part part, double tolerance) {
        int every = Math.max(1, rows * columns / POINTS_COMPARED) | 1;
        int compared = 0;
        int close = 0;
        for (int point = 0; point < rows * columns; point += every) {
            int row = point / columns;
            int column = point % columns;
            int meshRow = row + part.firstRow();
            int meshColumn = column + part.firstColumn();
            if (own.has(row, column) && mesh.has(meshRow, meshColumn)) {
                double apart = mesh.distance(meshRow, meshColumn, own.lat(row, column), own.lon(row, column));
                close += apart <= tolerance * mesh.spacing(meshRow, meshColumn) ? 1 : 0;
                compared++;
            }
        }
        return compared > 0 && close / (double) compared > 0.95;
    }
}
