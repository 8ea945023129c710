package org.copeflow.producer.papers;

import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.copeflow.errors.InputException;
import org.copeflow.producer.series.FieldSource;
import org.copeflow.producer.series.Timeline;
import org.copeflow.producer.settings.FieldRole;
import org.copeflow.spacetime.CfCalendar;
import org.copeflow.spacetime.Sea;

/** One field of a paper's idealised year, evaluated from a formula at evenly spaced times. */
final class FormulaSource implements FieldSource {
    /** Gives a field as a function of depth, for a year counted from the run's first and the days since 1 January. */
    interface Formula {
        DoubleUnaryOperator at(int year, double day);
    }

    /** The years that a run touches; {@code years} is 0 if the forcing is the same in every year. */
    record Span(String paper, int firstYear, int years) {
        FormulaSource profile(FieldRole role, int perDay, Formula formula) {
            return new FormulaSource(role, this, perDay, true, formula);
        }

        FormulaSource scalar(FieldRole role, int perDay, ToDoubleBiFunction<Integer, Double> ofYearAndDay) {
            return new FormulaSource(
                    role, this, perDay, false, (year, day) -> z -> ofYearAndDay.applyAsDouble(year, day));
        }
    }

    private final FieldRole role;
    private final Span span;
    private final int perDay;
    private final boolean hasLevels;

    private final Formula formula;
    private final Timeline timeline;
    private boolean runningDailyMean;

    private FormulaSource(FieldRole role, Span span, int perDay, boolean hasLevels, Formula formula) {
        this.role = role;
        this.span = span;
        this.perDay = perDay;
        this.hasLevels = hasLevels;

        this.formula = formula;
        int start = CfCalendar.NOLEAP.monthStart(span.firstYear(), 1);
        double[] times = IntStream.range(0, Math.max(1, span.years()) * 365 * perDay)
                .mapToDouble(i -> start + i / (double) perDay)
                .toArray();
        timeline = span.years() == 0
                ? Timeline.climatology(CfCalendar.NOLEAP, times, 0)
                : Timeline.dated(CfCalendar.NOLEAP, times, Double.NaN, Double.NaN, 0);
    }

    static Map<FieldRole, FieldSource> byRole(FormulaSource... sources) {
        return Stream.of(sources).collect(Collectors.toMap(source -> source.role, source -> source));
    }

    FormulaSource asRunningDailyMean() {
        runningDailyMean = true;
        return this;
    }

    @Override
    public boolean isRunningDailyMean() {
        return runningDailyMean;
    }

    @Override
    public Timeline timeline() {
        return timeline;
    }

    @Override
    public String description() {
        return "the idealised year of " + span.paper();
    }

    @Override
    public boolean isIdealised() {
        return true;
    }

    @Override
    public boolean hasLevels() {
        return hasLevels;
    }

    @Override
    public Reader on(Sea sea, Supplier<float[]> depths) {
        float[] wanted = hasLevels ? depths.get() : new float[sea.size()];
        return record -> {
            DoubleUnaryOperator profile =
                    formula.at(record / (365 * perDay), record % (365 * perDay) / (double) perDay);
            float[] values = new float[wanted.length];
            for (int i = 0; i < values.length; i++) {
                values[i] = (float) profile.applyAsDouble(wanted[i]);
                if (!role.quantity().isPlausible(values[i])) {
                    throw new InputException(description() + " has a " + role.key() + " of "
                            + role.quantity().outOfRange(values[i])
                            + "; check [forcing.options] and the station's latitude.");
                }
                values[i] = (float) role.quantity().clamp(values[i]);
            }
            return values;
        };
    }
}
