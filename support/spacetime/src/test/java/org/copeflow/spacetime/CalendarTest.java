package org.copeflow.spacetime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.time.LocalDate;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.copeflow.errors.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CalendarTest {
    @Property(seed = "1", tries = 500)
    void everyDayNumberHasOneDate(@ForAll CfCalendar calendar, @ForAll @IntRange(min = -2000, max = 900_000) int day) {
        assertThat(calendar.dayNumber(calendar.date(day))).isEqualTo(day);
        assertThat(calendar.date(day + 1)).isGreaterThan(calendar.date(day));
    }

    @Property(seed = "2", tries = 500)
    void gregorianDatesAreThoseOfTheJdk(@ForAll @IntRange(min = -700_000, max = 200_000) int sinceEpoch) {
        CfCalendar calendar = CfCalendar.PROLEPTIC_GREGORIAN;
        LocalDate date = LocalDate.ofEpochDay(sinceEpoch);
        assertThat(calendar.date(calendar.monthStart(1970, 1) + sinceEpoch))
                .isEqualTo(new CalendarDate(date.getYear(), date.getMonthValue(), date.getDayOfMonth()));
    }

    @ParameterizedTest
    @CsvSource({
        "hours since 1-1-1 00:00:0.0, standard, 17067072, 1948-01-01, 0",
        "days since 1582-10-04, gregorian, 1, 1582-10-15, 0",
        "days since 1900-02-28, julian, 1, 1900-02-29, 0",
        "days since 2000-02-28T12:00:00Z, noleap, 1, 2000-03-01, 0.5",
        "days since 2001-02-28, all_leap, 1, 2001-02-29, 0",
        "seconds since 1900-01-01 00:00:00, 360_day, -59050944000, 0001-07-01, 0",
        "months since 1960-01-01, 360_day, 13.5, 1961-02-16, 0",
        "minutes since 2001-01-01 06:00 +06:00, standard, 720, 2001-01-01, 0.5",
        "hour since 0000-01-01 00:00:00, standard, 366, 0000-01-16, 0.25"
    })
    void timeCoordinatesGiveTheRightInstant(String units, String name, double value, String date, double timeOfDay) {
        CfCalendar calendar = CfCalendar.named(name);
        assertThat(TimeUnits.parse(units, calendar).instant(value))
                .isCloseTo(calendar.dayNumber(CalendarDate.parse(date)) + timeOfDay, within(1e-6));
    }

    @Test
    void unknownCalendarsAndUnitsAreRefused() {
        assertThatThrownBy(() -> CfCalendar.named("lunar"))
                .hasMessageContaining("lunar")
                .hasMessageContaining("360_day");
        assertThatThrownBy(() -> TimeUnits.parse("second", CfCalendar.NOLEAP)).isInstanceOf(InputException.class);
        assertThatThrownBy(() -> TimeUnits.parse("years since 2000-01-01", CfCalendar.NOLEAP))
                .isInstanceOf(InputException.class);
    }

    @ParameterizedTest
    @CsvSource({"noleap, 2001, 52, 8", "standard, 2000, 52, 9", "360_day, 2001, 51, 10"})
    void theLastWeekOfAYearTakesTheDaysLeftOver(String calendar, int year, int weeks, int lastLength) {
        RunCalendar run = RunCalendar.of(calendar, year + "-01-01");
        int[] starts = IntStream.iterate(0, day -> day < run.anniversary(1), day -> run.nextInterval(day, 7))
                .toArray();
        assertThat(starts).hasSize(weeks);
        assertThat(run.anniversary(1) - starts[weeks - 1]).isEqualTo(lastLength);
        assertThat(run.nextInterval(starts[weeks - 1] + lastLength - 1, 7)).isEqualTo(run.anniversary(1));
    }

    @Test
    void aRunFromALeapDayHasItsAnniversaryOnTheFirstOfMarch() {
        RunCalendar run = RunCalendar.of("standard", "2000-02-29");
        assertThat(run.date(run.nextAnniversary(0))).hasToString("2001-03-01");
    }
}
