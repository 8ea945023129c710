package org.copeflow.sink.skill;

import java.util.List;
import java.util.Locale;
import java.util.SortedMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One member scored on one quantity of one file. Every sample is among the n pairs, or counted under a reason.
 *
 * @param raw on animals per m2; null without enough data
 * @param log on log10(x + 1); null without enough data
 */
public record Skill(
        String member,
        String observations,
        String quantity,
        List<String> modelStages,
        boolean withDiapausers,
        String conversion,
        String matchedBy,
        int n,
        SortedMap<String, Integer> excluded,
        @Nullable Scores raw,
        @Nullable Scores log) {

    static final String NOT_ENOUGH = "not enough data";

    String exclusions() {
        return excluded.entrySet().stream()
                .map(each -> each.getValue() + " " + each.getKey())
                .collect(Collectors.joining("; "));
    }

    public String sentence() {
        String start = "Skill of " + member + " against " + observations + " (" + quantity + ", by " + matchedBy
                + "): n = " + n + ", ";
        if (log == null) {
            return start + NOT_ENOUGH + (excluded.isEmpty() ? "" : " (" + exclusions() + ")");
        }
        Double r = log.r();
        return start
                + String.format(
                        Locale.ROOT,
                        "on logs r = %s, RMSE = %.2f, bias = %+.2f",
                        r == null ? "undefined" : String.format(Locale.ROOT, "%.2f", r),
                        log.rmse(),
                        log.bias());
    }
}
