package org.copeflow.analysis.observations;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * An observed quantity: a set of developmental stages that are counted together, or the egg production rate.
 *
 * @param bits a bit mask: from the lowest, C1 to C5, females, males, and the egg production rate
 */
public record StageGroup(String name, int bits) {
    private static final List<String> MODEL_STAGES = List.of("C1", "C2", "C3", "C4", "C5", "adult");
    private static final List<String> NUMERALS = List.of("i", "ii", "iii", "iv", "v", "vi");
    private static final String STAGE = "c? ?(vi|iv|v|i{1,3}|[1-6])";
    private static final Pattern RANGE =
            Pattern.compile("(?:copepodites? ?)?" + STAGE + "(?: ?(?:-|to) ?" + STAGE + ")?");

    /** The late stages, which nearly every survey counts. */
    public static final StageGroup LATE = new StageGroup("C5 and adults", 0b1110000);

    public static final StageGroup TOTAL = new StageGroup("all copepodites", 0b1111111);
    public static final StageGroup EARLY = new StageGroup("C1 to C4", 0b1111);

    /** The youngest copepodites, which show when a generation was born. */
    public static final StageGroup YOUNG = new StageGroup("C1 to C3", 0b111);

    public static final StageGroup EGG_RATE = new StageGroup("egg production rate", 1 << 7);
    public static final StageGroup FEMALES = new StageGroup("females", 1 << 5);
    public static final StageGroup MALES = new StageGroup("males", 1 << 6);

    /** The single stages: C1 to C5, and adults. */
    public static final List<StageGroup> STAGES = IntStream.range(0, 6)
            .mapToObj(stage -> new StageGroup(MODEL_STAGES.get(stage), stage < 5 ? 1 << stage : 0b11 << 5))
            .toList();

    /** The quantities that every run is scored on, most important first. */
    public static final List<StageGroup> SCORED = Stream.of(
                    List.of(LATE, TOTAL, EARLY), STAGES, List.of(EGG_RATE, YOUNG))
            .flatMap(List::stream)
            .toList();

    /** The quantities by their keys in a column mapping. */
    public static final Map<String, StageGroup> BY_MEANING = byMeaning();

    private static Map<String, StageGroup> byMeaning() {
        Map<String, StageGroup> meanings = new LinkedHashMap<>();
        STAGES.forEach(stage -> meanings.put(stage.name, stage));
        meanings.put("female", FEMALES);
        meanings.put("male", MALES);
        meanings.put("C1_to_C3", YOUNG);
        meanings.put("C1_to_C4", EARLY);
        meanings.put("C5_and_adults", LATE);
        meanings.put("total", TOTAL);
        meanings.put("egg_rate", EGG_RATE);
        return Collections.unmodifiableMap(meanings);
    }

    /** Finds one of {@link #SCORED} by name, or parses a range of stages such as "C4 to adult". */
    public static Optional<StageGroup> named(String name) {
        List<Integer> ends =
                Stream.of(name.split(" to ", -1)).map(MODEL_STAGES::indexOf).toList();
        boolean isRange = ends.size() == 2 && ends.get(0) >= 0 && ends.get(0) < ends.get(1);
        StageGroup run = isRange ? new StageGroup(name, mask(ends.get(0), ends.get(1))) : null;
        return SCORED.stream()
                .filter(each -> each.name.equals(name) || (run != null && each.bits == run.bits))
                .findFirst()
                .or(() -> Optional.ofNullable(run));
    }

    /** The bit mask for text such as "copepodite V-VI", "C4" or "female"; 0 for eggs and nauplii, -1 if unknown. */
    public static int bitsOf(String text) {
        String plain = text.toLowerCase(Locale.ROOT)
                .replaceFirst("^c[1-6]: ", "")
                .replaceAll("copepodids?", "copepodite")
                .replaceAll(" ?(stages?|\\bst\\.)", "")
                .replaceFirst("(?<=[5v])( ?[+&] ?| plus | and )(?=c? ?(6|vi)$|adults?$)", "-")
                .replaceFirst("(-| to )adults?$", "-6")
                .replace('–', '-')
                .strip();
        Matcher range = RANGE.matcher(plain);
        if (range.matches()) {
            int last = index(Objects.requireNonNullElse(range.group(2), range.group(1)));
            return mask(Math.min(index(range.group(1)), last), last);
        }
        return switch (plain.replaceFirst("^(adults?|(copepodites? ?)?c? ?(6|vi)) ?(?=[fm])", "")
                .replaceFirst("s$", "")) {
            case "f", "af", "female" -> FEMALES.bits;
            case "m", "am", "male" -> MALES.bits;
            case "adult" -> FEMALES.bits | MALES.bits;
            case "total", "all" -> TOTAL.bits;
            default -> plain.matches("egg.*|naupli.*|n ?[1-6iv]+") ? 0 : -1;
        };
    }

    private static int mask(int first, int last) {
        return STAGES.subList(first, last + 1).stream()
                .mapToInt(StageGroup::bits)
                .sum();
    }

    private static int index(String stage) {
        return Character.isDigit(stage.charAt(0)) ? stage.charAt(0) - '1' : NUMERALS.indexOf(stage);
    }

    /** The names of the model's stages that sum to this group. */
    public List<String> stages() {
        return STAGES.stream()
                .filter(stage -> (stage.bits & bits) != 0)
                .map(StageGroup::name)
                .toList();
    }

    /** The model's output variables that this quantity is computed from. */
    public List<String> variables() {
        return isRate() ? List.of("egg_production_rate") : List.of("abundance", "diapause_abundance");
    }

    public boolean isRate() {
        return equals(EGG_RATE);
    }
}
