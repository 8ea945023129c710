package org.copeflow.tables;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.copeflow.errors.InputException;
import org.copeflow.spacetime.CfCalendar;
import org.copeflow.spacetime.TimeUnits;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Seeded mutations of valid input must give a value or an InputException, never another exception or a hang. */
@Timeout(60)
class FuzzTest {
    private static final String MARKS = "0123456789999-+.,;:/ \t\n\"'#()°eETZNW\u2212\0";

    @TempDir
    Path directory;

    private final SplittableRandom random = new SplittableRandom(13);

    private String damaged(String text) {
        StringBuilder changed = new StringBuilder(text);
        for (int edits = random.nextInt(1, 4); edits > 0 && !changed.isEmpty(); edits--) {
            int at = random.nextInt(changed.length());
            String mark = String.valueOf(MARKS.charAt(random.nextInt(MARKS.length())));
            switch (random.nextInt(4)) {
                case 0 -> changed.deleteCharAt(at);
                case 1 -> changed.insert(at, mark.repeat(random.nextInt(1, 12)));
                case 2 -> changed.setLength(at);
                default -> changed.replace(at, at + 1, mark);
            }
        }
        return changed.toString();
    }

    private void assertReadOrRefused(String good, int tries, Consumer<String> parser) {
        parser.accept(good);
        for (int i = 0; i < tries; i++) {
            String text = damaged(good);
            try {
                parser.accept(text);
            } catch (RuntimeException e) {
                assertThat(e).as(text).isInstanceOf(InputException.class).hasMessageEndingWith(".");
            }
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "days since 2001-01-01 00:00:00",
                "months since 1-1-1T12:30:15.5+03:30",
                "hours since 1950-JAN-01",
                "day as %Y%m%d.%f"
            })
    void timeUnits(String good) {
        List<Double> values = List.of(20010131.5, -20010131.0, 1e300, 0.0, 99999999.0, Double.NaN);
        assertReadOrRefused(good, 3000, text -> {
            CfCalendar calendar = List.of(CfCalendar.values()).get(random.nextInt(CfCalendar.values().length));
            double value = text.equals(good)
                    ? (good.contains("%") ? 20010130.5 : 3)
                    : values.get(random.nextInt(values.size()));
            assertThat(calendar.timestamp(TimeUnits.parse(text, calendar).instant(value)))
                    .contains("T");
        });
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "2001-02-03T22:00:00-03:30",
                "13/01/2001 4:05",
                "Feb 1, 2001",
                "3-March-2001",
                "20010203",
                "36925.5"
            })
    void dates(String good) {
        assertReadOrRefused(
                good,
                3000,
                text -> assertThat(DateColumn.parse(List.of(text), null, row -> "here"))
                        .hasSize(1));
    }

    @ParameterizedTest
    @ValueSource(strings = {"-1.5e3", "1,234,567.5", "4 158", "0,25"})
    void numbers(String good) {
        assertReadOrRefused(
                good,
                3000,
                text -> assertThat(NumberColumn.parse(List.of(text), false, () -> Stream.of(text), row -> "here")[0])
                        .isNotInfinite());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "title\ndate,lat,x (m)\n2001-01-13,66°30'N,1.5\n2001-01-14,60.5,\"2\"\n",
                "\"date\";lat;x\n13.01.2001;60,5;1,5\n#\n"
            })
    void tables(String good) {
        assertReadOrRefused(good, 1000, text -> {
            Table table = Table.read(write(text), "date");
            assertThat(table.dates("date"))
                    .hasSameSizeAs(table.latitudes("lat"))
                    .hasSameSizeAs(table.metres("x"));
        });
    }

    private Path write(String text) {
        try {
            return Files.writeString(directory.resolve("site.csv"), text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
