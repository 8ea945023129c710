package org.copeflow.tables;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.copeflow.errors.InputException;
import org.copeflow.spacetime.CalendarDate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class TableTest {
    private static final String CLEAN = "date,deep_temperature\n2001-01-13,1.25\n2001-02-01,-0.5\n2001-02-02,\n";

    @TempDir
    Path directory;

    private Table read(String text, String encoding) throws IOException {
        return Table.read(Files.write(directory.resolve("site.csv"), text.getBytes(encoding)), "date");
    }

    @Test
    void aSpreadsheetsErrorInTheFirstColumnIsNoComment() throws IOException {
        Table table = read("count,date\n1,2001-01-01\n#DIV/0!,2001-01-02\n", "UTF-8");
        assertThatThrownBy(() -> table.numbers("count")).hasMessageContainingAll("line 3", "#DIV/0!");
    }

    static Stream<Arguments> waysOfSaving() {
        return Stream.of(
                Arguments.of(CLEAN, "UTF-8"),
                Arguments.of("\uFEFF" + CLEAN.replace("\n", "\r\n"), "UTF-8"),
                Arguments.of(CLEAN.replace(',', '\t'), "UTF-16"),
                Arguments.of(CLEAN, "UTF-16LE"),
                Arguments.of("Température, côte\n\n" + CLEAN + ",\n# end\n", "windows-1252"),
                Arguments.of(CLEAN.replace(',', ';').replace('.', ','), "UTF-8"),
                Arguments.of(
                        "\"Date\", Deep Temperature \n13/01/2001,\"1,25\"\n01/02/2001,\"\u22120,5\"\n02/02/2001,NA\n",
                        "UTF-8"),
                Arguments.of("date,deep_temperature\n1/13/2001,1.25\n2/1/2001,-5e-1\n2/2/2001,NaN\n", "UTF-8"),
                Arguments.of(
                        "date,deep_temperature\n13-Jan-2001,1.25\n\"Feb 1, 2001\",-.5\n2001-02-01T22:00:00-03:30,\n",
                        "UTF-8"));
    }

    @ParameterizedTest
    @MethodSource("waysOfSaving")
    void howeverItWasSavedTheValuesAreTheSame(String text, String encoding) throws IOException {
        Table table = read(text, encoding);
        assertThat(Arrays.toString(table.numbers("deep_temperature"))).isEqualTo("[1.25, -0.5, NaN]");
        assertThat(table.dates("date").stream().map(date -> date.orElseThrow().toString()))
                .containsExactly("2001-01-13", "2001-02-01", "2001-02-02");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "title/date,x/2001-01-01,1/2001-01-02,warm | line 4, column x: 'warm' is not a number",
                "date,x/01.02.2001,1 | line 2, column date: '01.02.2001' may be day/month or month/day",
                "date,x/2001-13-01,1 | line 2, column date: '2001-13-01' is not a date",
                "date,x/2001-01-01,\"1,234\" | may mark decimals or thousands",
                "date;x/2001-01-01;1.234 | may mark decimals or thousands",
                "date,x/2001-01-01,1,5 | line 2: 3 values under 2 column names",
                "date,x,X/2001-01-01,1,2 | 2 columns named 'x'",
                "date,y/2001-01-01,1 | no column 'x'; its columns are date, y",
                "date,x | has a header but no rows",
                "1,2/3,4 | no header row"
            })
    void whatIsWrongOrAmbiguousIsRefusedByPlace(String lines, String message) {
        assertThatThrownBy(() -> {
                    Table table = read(lines.replace('/', '\n'), "UTF-8");
                    table.dates("date");
                    table.numbers("x");
                })
                .isInstanceOf(InputException.class)
                .hasMessageContaining("site.csv")
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "date,x/36925,4 158 | 4158",
                "date,x,lat/36925,\"1,783\",60.5 | 1783",
                "date,x/36925.25,\"1,783,000\" | 1783000",
                "date;x;lat/36925;1.783;60,5 | 1783",
                "date;x/36925;1.783,5 | 1783.5",
                "date;x;lat/36925;1.783;60.5 | 1.783",
                "date;x;lat/36925;1,783;60,5 | 1.783"
            })
    void thousandsAndExcelsDatesAreReadWhereTheTableSettlesThem(String lines, double x) throws IOException {
        Table table = read(lines.replace('/', '\n'), "UTF-8");
        assertThat(table.numbers("x")).containsExactly(x);
        assertThat(table.dates("date").get(0).orElseThrow()).hasToString("2001-02-03");
        assertThat(table.assumptions()).anyMatch(text -> text.contains("Excel"));
    }

    @Test
    void aPointBesideDecimalCommasIsNotTakenForADecimalOne() throws IOException {
        Table table = read("date\tlat\tn\n\t60,5\t1.234\n", "UTF-8");
        assertThatThrownBy(() -> table.numbers("n")).hasMessageContaining("may mark decimals or thousands");
    }

    @Test
    void aHemisphereMayBeInTheCellOrInTheHeader() throws IOException {
        Table table = read("date;lat;Lon (°W);note\n;66.5N;2;\n;66°30'S;2.5E;\n;N 66 30 00;2 30 W;\n", "UTF-8");
        assertThat(table.latitudes("lat")).containsExactly(66.5, -66.5, 66.5);
        assertThat(table.longitudes("lon", false)).containsExactly(-2, 2.5, -2.5);
        assertThat(table.unusedColumns()).containsExactly("date", "note");
        assertThatThrownBy(() -> table.latitudes("lon")).hasMessageContaining("'2.5E' is not a position");
    }

    @Property(seed = "9", tries = 100)
    void aColumnOfDatesInAnyOneFormIsReadBack(
            @ForAll @IntRange(min = -25_000, max = 25_000) int first, @ForAll @IntRange(max = 5) int form) {
        var format = DateTimeFormatter.ofPattern(
                List.of("uuuu-MM-dd", "uuuuMMdd", "d/M/uuuu", "MM/dd/uuuu", "d MMM uuuu", "MMMM d, uuuu")
                        .get(form),
                Locale.US);
        List<LocalDate> days = LocalDate.ofEpochDay(first)
                .datesUntil(LocalDate.ofEpochDay(first + 20L))
                .toList();
        assertThat(DateColumn.parse(days.stream().map(format::format).toList(), null, row -> ""))
                .isEqualTo(days.stream()
                        .map(day -> Optional.of(CalendarDate.parse(day.toString())))
                        .toList());
    }

    @Test
    void aTablePastTheLimitIsRefusedUnread() throws IOException {
        Path file = directory.resolve("huge.csv");
        try (FileChannel sparse = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
            sparse.write(ByteBuffer.allocate(1), 600L << 20);
        }
        assertThatThrownBy(() -> Table.read(file, "date"))
                .hasMessageContaining("has 600 MB, and the limit for a text file is 500 MB");
    }

    @Property(seed = "3", tries = 300)
    void anyNumberSurvivesEitherDecimalMark(@ForAll double number, @ForAll boolean comma) {
        String text = Double.toString(number);
        assertThat(NumberColumn.parse(List.of(comma ? text.replace('.', ',') : text), comma, Stream::empty, row -> ""))
                .containsExactly(number);
    }
}
