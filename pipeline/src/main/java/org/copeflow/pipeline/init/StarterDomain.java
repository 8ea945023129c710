package org.copeflow.pipeline.init;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.copeflow.producer.gridded.FieldDescription.Coverage;
import org.copeflow.producer.regrid.Extent;
import org.copeflow.producer.settings.FieldRole;

/** The [domain] of a starter configuration: a grid inside every field's extent, or else a station. */
final class StarterDomain {
    private static final Extent NORTH_ATLANTIC = new Extent(30, 80, -80, 90);
    private static final List<Double> STEPS = List.of(0.05, 0.1, 0.25, 0.5, 1.0, 2.0);
    /** Few enough for a first run to take a minute or two. */
    private static final int MAX_CELLS = 20_000;

    final List<String> lines = new ArrayList<>();
    final List<String> guesses = new ArrayList<>();
    final boolean isStation;

    StarterDomain(Map<FieldRole, FileInspection.FoundField> fields, List<Double> station, boolean onAGrid) {
        List<Coverage> coverages = fields.values().stream()
                .flatMap(field -> field.description().coverage().stream())
                .toList();
        Extent box = coverages.stream()
                .map(Coverage::extent)
                .filter(extent -> extent.east() - extent.west() < 360)
                .reduce(StarterDomain::overlap)
                .orElse(NORTH_ATLANTIC);
        isStation = !station.isEmpty()
                || !onAGrid
                || coverages.isEmpty()
                || !grid(box, coverages.get(0).spacing());
        if (!station.isEmpty()) {
            lines.add("station = " + station);
        } else if (isStation) {
            Extent around = coverages.isEmpty() || box.equals(NORTH_ATLANTIC) ? new Extent(66, 66, 2, 2) : box;
            String place = pair((around.south() + around.north()) / 2, (around.west() + around.east()) / 2);
            lines.add("station = " + place + "  # A GUESS: latitude and longitude");
            guesses.add("The station at " + place + " is a guess; set it with --at."
                    + (onAGrid || coverages.isEmpty() ? "" : " To run on a grid, add a bathymetry or mesh file."));
        }
    }

    private static Extent overlap(Extent a, Extent b) {
        double turn = 360 * Math.rint((a.west() + a.east() - b.west() - b.east()) / 720);
        return new Extent(
                Math.max(a.south(), b.south()),
                Math.min(a.north(), b.north()),
                Math.max(a.west(), b.west() + turn),
                Math.min(a.east(), b.east() + turn));
    }

    /** Adds the finest grid that the data support, and says whether there is room for one. */
    private boolean grid(Extent box, double spacing) {
        double aspect = Math.abs(box.south() + box.north()) > 90 ? 2 : 1;
        double area = (box.north() - box.south()) * (box.east() - box.west()) / aspect;
        double step = STEPS.stream()
                .filter(each -> each >= Math.min(0.9 * spacing, 1) && area / (each * each) <= MAX_CELLS)
                .findFirst()
                .orElse(2.0);
        double[] lat = inwards(box.south(), box.north(), step);
        double[] lon = inwards(box.west(), box.east(), aspect * step);
        if (lat[1] <= lat[0] || lon[1] <= lon[0]) {
            return false;
        }
        lines.add("lat = " + pair(lat[0], lat[1])
                + (box.equals(NORTH_ATLANTIC) ? "  # the files are global; this is the North Atlantic" : ""));
        lines.add("lon = " + pair(lon[0], lon[1]));
        lines.add("resolution = " + pair(step, aspect * step) + "  # degrees of latitude and longitude");
        if (step >= 1) {
            lines.addAll(List.of(
                    "",
                    "[transport]",
                    "release = \"spread\"          # so that slow currents count in cells this large"));
        }
        return true;
    }

    private static double[] inwards(double low, double high, double step) {
        return new double[] {step * Math.ceil(low / step), step * Math.floor(high / step)};
    }

    private static String pair(double first, double second) {
        return List.of(Math.rint(1000 * first) / 1000, Math.rint(1000 * second) / 1000)
                .toString();
    }
}
