package org.copeflow.analysis.experiments;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.copeflow.analysis.results.OutputRecord;
import org.copeflow.analysis.results.ResultMetadata;
import org.copeflow.analysis.results.StoredResult;
import org.copeflow.errors.InputException;
import org.copeflow.spacetime.CalendarDate;
import org.copeflow.spacetime.Grid;
import org.copeflow.spacetime.Region;
import org.copeflow.spacetime.RunCalendar;
import org.copeflow.spacetime.Sea;

/** The sea cells and records that two results share. It presents the records of both on those cells, at B's times. */
final class Overlap {
    private static final double SAME_DEGREES = 1e-6;

    final ResultMetadata runA;
    final ResultMetadata runB;
    final List<Region> regions;

    /** What was left out or assumed, as sentences. */
    final List<String> notes = new ArrayList<>();

    /** Whether both have exactly the shared cells, so that their totals over the domain can be compared. */
    final boolean sameSea;

    private final StoredResult a;
    private final StoredResult b;

    /** For each shared cell, its sea cell in each result. */
    private final int[] cellsA;

    private final int[] cellsB;

    /** The indices of B's shared records, with those of A's. */
    private final SortedMap<Integer, Integer> records = new TreeMap<>();

    Overlap(StoredResult a, StoredResult b) {
        this.a = a;
        this.b = b;
        if (!a.run.units().equals(b.run.units())) {
            throw refusal(
                    "count animals in " + a.run.units() + " and in " + b.run.units() + "; compare models of one kind");
        }
        Sea sea = sharedSea(a.run.sea(), b.run.sea());
        cellsA = cellsIn(a.run.sea(), sea);
        cellsB = cellsIn(b.run.sea(), sea);
        sameSea = sea.size() == a.run.sea().size() && sea.size() == b.run.sea().size();
        if (!sameSea) {
            notes.add("Only the " + sea.size() + " sea cells that both have are compared.");
        }
        pairRecords();
        runA = onSea(a.run, sea);
        runB = onSea(b.run, sea);
        regions = sharedRegions();
    }

    private InputException refusal(String problem) {
        return new InputException(a.file.path() + " and " + b.file.path() + " " + problem + ".");
    }

    private ResultMetadata onSea(ResultMetadata own, Sea sea) {
        return new ResultMetadata(
                own.member(), own.species(), sea, b.run.calendar(), own.climatological(), own.stages(), own.units());
    }

    private Sea sharedSea(Sea seaA, Sea seaB) {
        Grid ofA = seaA.grid();
        Grid ofB = seaB.grid();
        if (ofA.isStation() && ofB.isStation()) {
            if (!ofA.equals(ofB)) {
                notes.add("A is at " + seaA.position(0) + ", and B at " + seaB.position(0) + ".");
            }
            return seaB;
        }
        if (Math.abs(ofA.latStep() - ofB.latStep()) > SAME_DEGREES
                || Math.abs(ofA.lonStep() - ofB.lonStep()) > SAME_DEGREES
                || Math.abs(Math.IEEEremainder(ofA.south() - ofB.south(), ofB.latStep())) > SAME_DEGREES
                || Math.abs(Math.IEEEremainder(Math.IEEEremainder(ofA.west() - ofB.west(), 360), ofB.lonStep()))
                        > SAME_DEGREES) {
            throw refusal(
                    "have cells that do not line up; run both at one domain.resolution, with edges on the same lines");
        }
        int[] shared = IntStream.range(0, seaB.size())
                .filter(cell -> cellAt(seaA, seaB.lat(cell), seaB.lon(cell)) != Sea.LAND)
                .toArray();
        if (shared.length == 0) {
            throw refusal("have no sea in common; compare runs whose domains overlap");
        }
        int[] rows = IntStream.range(0, ofB.rows())
                .filter(row -> ofA.cellAt(ofB.lat(row), seaB.lon(shared[0])) >= 0)
                .toArray();
        int[] columns = IntStream.range(0, ofB.columns())
                .filter(column -> ofA.cellAt(seaB.lat(shared[0]), ofB.lon(column)) >= 0)
                .toArray();
        Grid grid = new Grid(
                ofB.south() + rows[0] * ofB.latStep(),
                ofB.west() + columns[0] * ofB.lonStep(),
                ofB.latStep(),
                ofB.lonStep(),
                rows.length,
                columns[columns.length - 1] + 1 - columns[0]);
        return new Sea(
                grid,
                IntStream.of(shared)
                        .map(cell -> grid.cellAt(seaB.lat(cell), seaB.lon(cell)))
                        .toArray());
    }

    private static int cellAt(Sea sea, double lat, double lon) {
        int cell = sea.grid().isStation() ? 0 : sea.grid().cellAt(lat, lon);
        return cell < 0 ? Sea.LAND : sea.seaCell(cell);
    }

    private static int[] cellsIn(Sea own, Sea shared) {
        return IntStream.range(0, shared.size())
                .map(cell -> cellAt(own, shared.lat(cell), shared.lon(cell)))
                .toArray();
    }

    /** Pairs records by date or, if the runs have no date in common, in order. */
    private void pairRecords() {
        List<OutputRecord> ofA = a.outputRecords().toList();
        List<OutputRecord> ofB = b.outputRecords().toList();
        RunCalendar inA = a.run.calendar();
        RunCalendar inB = b.run.calendar();
        Map<CalendarDate, Integer> starts = IntStream.range(0, ofA.size())
                .boxed()
                .collect(Collectors.toMap(i -> inA.date(ofA.get(i).firstDay), i -> i));
        for (int i = 0; i < ofB.size(); i++) {
            Integer match = starts.get(inB.date(ofB.get(i).firstDay));
            if (match != null && areAlike(ofA.get(match), ofB.get(i))) {
                records.put(i, match);
            }
        }
        if (records.isEmpty()
                && ofA.size() == ofB.size()
                && IntStream.range(0, ofA.size()).allMatch(i -> areAlike(ofA.get(i), ofB.get(i)))) {
            IntStream.range(0, ofA.size()).forEach(i -> records.put(i, i));
            notes.add("The runs have no date in common, so A from " + inA.start() + " is compared with B from "
                    + inB.start() + ", at B's times.");
        } else if (records.isEmpty()) {
            throw refusal(
                    "have no record in common; give both the same output.every, and the same dates or the same number of years");
        } else if (records.size() < Math.max(ofA.size(), ofB.size())) {
            notes.add("Only the " + records.size() + " records that both have are compared, of A's " + ofA.size()
                    + " and B's " + ofB.size() + ".");
        }
    }

    /** Whether two records cover the same part of their years. Weeks count from 1 January, so a leap day shifts their dates. */
    private boolean areAlike(OutputRecord ofA, OutputRecord ofB) {
        RunCalendar inA = a.run.calendar();
        RunCalendar inB = b.run.calendar();
        BiPredicate<Integer, Integer> sameDay = (dayA, dayB) -> inA.dayOfYear(dayA) == inB.dayOfYear(dayB)
                || (inA.date(dayA).month() == inB.date(dayB).month()
                        && inA.date(dayA).day() == inB.date(dayB).day());
        return sameDay.test(ofA.firstDay, ofB.firstDay)
                && (ofA.days == ofB.days
                        || (Math.abs(ofA.days - ofB.days) <= 6
                                && sameDay.test(ofA.firstDay + ofA.days, ofB.firstDay + ofB.days)));
    }

    /** B's regions, and those of A's that have other names, cut to the shared cells. */
    private List<Region> sharedRegions() {
        Map<String, Region> byName = new LinkedHashMap<>();
        b.regions().forEach(region -> byName.put(region.name(), cut(region, cellsB)));
        a.regions().forEach(region -> byName.putIfAbsent(region.name(), cut(region, cellsA)));
        List<Region> shared = byName.values().stream()
                .filter(region -> region.cells().length > 0)
                .toList();
        for (StoredResult each : List.of(a, b)) {
            if (!sameSea || !Region.areSame(each.regions(), shared)) {
                each.requireAbundance("to compare it over other cells or regions than its own");
            }
        }
        return shared;
    }

    private static Region cut(Region region, int[] ownCells) {
        return new Region(
                region.name(),
                IntStream.range(0, ownCells.length)
                        .filter(cell -> Arrays.binarySearch(region.cells(), ownCells[cell]) >= 0)
                        .toArray());
    }

    /** Visits each pair of records in order of time. Only one pair's values are in memory at once. */
    void forEach(BiConsumer<OutputRecord, OutputRecord> pairs) {
        boolean sameCells = sameSea && Arrays.equals(cellsA, cellsB);
        records.forEach((inB, inA) -> {
            OutputRecord ofA = a.outputRecord(inA);
            OutputRecord ofB = b.outputRecord(inB);
            if (sameCells && ofA.firstDay == ofB.firstDay && ofA.days == ofB.days) {
                pairs.accept(ofA, ofB);
            } else {
                pairs.accept(onShared(a, ofA, cellsA, runA, ofB), onShared(b, ofB, cellsB, runB, ofB));
            }
        });
    }

    private static OutputRecord onShared(
            StoredResult result, OutputRecord record, int[] cells, ResultMetadata run, OutputRecord dates) {
        int own = result.run.sea().size();

        return new OutputRecord(
                run,
                dates.firstDay,
                dates.days,
                name -> result.file
                        .variable(name)
                        .flatMap(variable -> record.values(name).map(values -> {
                            if (!variable.dimensions().contains("lat")) {
                                return values;
                            }
                            float[] shared = new float[values.length / own * cells.length];
                            for (int i = 0; i < shared.length; i++) {
                                shared[i] = values[i / cells.length * own + cells[i % cells.length]];
                            }
                            return shared;
                        })));
    }
}
