package org.copeflow.spacetime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.copeflow.errors.InputException;

class TimeUnitsTest {
    private static final List<String> UNITS = List.of("seconds", "minutes", "hours", "days");
    private static final int[] SECONDS = {1, 60, 3600, 86_400};
    private static final List<String> FORMS = List.of(
            "uuuu-MM-dd HH:mm:ss", "uuuu-M-d H:m:s", "uuuu-MM-dd'T'HH:mm:ss'Z'", "uuuu-MMM-dd HH:mm:ss.0 'UTC'");

    @Property(seed = "6", tries = 300)
    void anyOriginAndCountGiveTheInstantThatTheJdkGives(
            @ForAll @IntRange(min = -700_000, max = 50_000) int originDay,
            @ForAll @IntRange(max = 86_399) int originSecond,
            @ForAll @IntRange(min = -5000, max = 100_000) int count,
            @ForAll @IntRange(max = 3) int unit,
            @ForAll @IntRange(max = 3) int form) {
        LocalDateTime origin = LocalDate.ofEpochDay(originDay).atStartOfDay().plusSeconds(originSecond);
        String units =
                UNITS.get(unit) + " since " + origin.format(DateTimeFormatter.ofPattern(FORMS.get(form), Locale.US));
        CfCalendar calendar = CfCalendar.PROLEPTIC_GREGORIAN;
        assertThat(calendar.timestamp(TimeUnits.parse(units, calendar).instant(count)))
                .isEqualTo(
                        origin.plusSeconds((long) count * SECONDS[unit]).format(DateTimeFormatter.ISO_LOCAL_DATE_TIME));
    }

    @Property(seed = "7", tries = 200)
    void singlePrecisionSecondsStillGiveTheirWholeHour(@ForAll @IntRange(min = 700_000, max = 1_800_000) int hours) {
        TimeUnits units = TimeUnits.parse("seconds since 1900-01-01", CfCalendar.STANDARD);
        assertThat(units.roundestInstant((float) (3600.0 * hours)))
                .isCloseTo(units.instant(3600.0 * hours), within(1e-8));
    }

    @Property(seed = "8", tries = 200)
    void anythingElseIsRefusedAsBadInput(@ForAll String text) {
        assertThatThrownBy(() -> TimeUnits.parse("days since x" + text, CfCalendar.STANDARD))
                .isInstanceOf(InputException.class);
    }
}
