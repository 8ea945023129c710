package org.copeflow.processor;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.copeflow.models.api.Ledger;
import org.copeflow.schemas.wire.LedgerLayout;
import org.copeflow.schemas.wire.LedgerRows;
import org.copeflow.spacetime.RunCalendar;

/** Turns the rows that a member's model adds into text, and hands them on in batches. */
final class LedgerBuffer {
    private final String member;
    private final RunCalendar calendar;
    private final Map<String, List<List<String>>> waiting = new LinkedHashMap<>();
    private final Map<String, Long> sent = new HashMap<>();

    LedgerBuffer(String member, RunCalendar calendar) {
        this.member = member;
        this.calendar = calendar;
    }

    static LedgerLayout layout(Ledger ledger) {
        return new LedgerLayout(
                ledger.name(),
                Stream.concat(Stream.of("date"), ledger.columns().stream().map(Ledger.Column::name))
                        .toList(),
                ledger.columns().stream()
                        .filter(Ledger.Column::analysed)
                        .map(Ledger.Column::name)
                        .toList());
    }

    void add(Ledger ledger, int day, List<?> cells) {
        if (cells.size() != ledger.columns().size()) {
            throw new IllegalArgumentException(
                    cells.size() + " cells for the " + ledger.columns().size() + " columns of " + ledger.name());
        }
        waiting.computeIfAbsent(ledger.name(), name -> new ArrayList<>())
                .add(Stream.concat(
                                Stream.of(calendar.date(day).toString()),
                                cells.stream().map(cell -> text(cell, day)))
                        .toList());
    }

    /** Numbers keep the seven digits of the NetCDF output. */
    private String text(Object cell, int day) {
        if (cell instanceof Ledger.DaysAgo ago) {
            return calendar.date(Math.toIntExact(day - ago.days())).toString();
        }
        if (cell instanceof Number number) {
            double value = number.doubleValue();
            return !Double.isFinite(value)
                    ? ""
                    : value == (double) number.longValue()
                            ? Long.toString(number.longValue())
                            : Float.toString(number.floatValue());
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
        waiting.forEach((name, rows) -> batches.add(
                new LedgerRows(member, name, sent.merge(name, (long) rows.size(), Long::sum) - rows.size(), rows)));
        waiting.clear();
        return batches;
    }
}
