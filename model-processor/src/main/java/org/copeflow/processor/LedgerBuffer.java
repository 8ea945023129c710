package org.copeflow.processor;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.copeflow.models.api.Ledger;
import org.copeflow.schemas.wire.LedgerLayout;
import org.copeflow.schemas.wire.LedgerRows;
import org.copeflow.spacetime.RunCalendar;

/** Formats the rows that a model adds to its ledgers (output tables), and buffers them until they are sent. */
final class LedgerBuffer {
    private final String member;
    private final RunCalendar calendar;
    private final Map<String, List<List<String>>> pending = new LinkedHashMap<>();
    private final Map<String, Long> sent = new HashMap<>();

    LedgerBuffer(String member, RunCalendar calendar) {
        this.member = member;
        this.calendar = calendar;
    }

    static LedgerLayout layout(Ledger ledger) {
        List<String> columns = new ArrayList<>(List.of("date"));
        ledger.columns().forEach(column -> columns.add(column.name()));
        var analysed = ledger.columns().stream().filter(Ledger.Column::analysed).map(Ledger.Column::name);
        return new LedgerLayout(ledger.name(), columns, analysed.toList());
    }

    void add(Ledger ledger, int day, List<?> cells) {
        if (cells.size() != ledger.columns().size()) {
            throw new IllegalArgumentException(
                    cells.size() + " cells for the " + ledger.columns().size() + " columns of " + ledger.name());
        }
        List<String> row = new ArrayList<>(List.of(calendar.date(day).toString()));
        cells.forEach(cell -> row.add(text(cell, day)));
        pending.computeIfAbsent(ledger.name(), name -> new ArrayList<>()).add(row);
    }

    /** Formats a cell. Fractions are rounded to single precision, like the NetCDF output. */
    private String text(Object cell, int day) {
        if (cell instanceof Ledger.DaysAgo ago) {
            return calendar.date(Math.toIntExact(day - ago.days())).toString();
        }
        if (cell instanceof Number number) {
            double value = number.doubleValue();
            if (!Double.isFinite(value)) {
                return "";
            }
            long whole = number.longValue();
            return value == (double) whole ? Long.toString(whole) : Float.toString(number.floatValue());
        }
        return cell.toString();
    }

    Map<String, Long> rowsSent() {
        return new TreeMap<>(sent);
    }

    void resume(Map<String, Long> rowsSent) {
        sent.putAll(rowsSent);
    }

    List<LedgerRows> drain() {
        List<LedgerRows> batches = new ArrayList<>();
        pending.forEach((name, rows) -> batches.add(
                new LedgerRows(member, name, sent.merge(name, (long) rows.size(), Long::sum) - rows.size(), rows)));
        pending.clear();
        return batches;
    }
}
