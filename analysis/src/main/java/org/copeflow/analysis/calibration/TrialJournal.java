package org.copeflow.analysis.calibration;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.copeflow.errors.InputException;
import org.copeflow.errors.SettingsDiff;
import org.copeflow.files.OutputFiles;

/** The journal of a calibration's trials, calibration.json, which is rewritten atomically after each generation. */
public final class TrialJournal {
    public static final String NAME = "calibration.json";

    /** The cost of parameters that the model refuses, or with which it overflows. */
    public static final double FAILED = 1000;

    private static final int FORMAT_VERSION = 1;
    private static final ObjectMapper JSON =
            new ObjectMapper().setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE);

    public record Trial(List<Double> values, double cost) {}

    /** The file's JSON form. The identity has a line for each setting or input that affects the costs. */
    record Stored(int formatVersion, List<String> identity, List<String> parameters, List<Trial> trials) {}

    private final Path file;
    private final Stored stored;

    /** Opens the directory's journal to resume it, or starts an empty one if there is none or {@code overwrite}. */
    public TrialJournal(Path directory, List<String> identity, CalibrationSettings settings, boolean overwrite) {
        file = directory.resolve(NAME);
        List<String> names = settings.parameters().stream()
                .map(CalibrationSettings.Range::name)
                .toList();
        stored = new Stored(FORMAT_VERSION, identity, names, new ArrayList<>());
        if (overwrite || !Files.exists(file)) {
            return;
        }
        String remedy = "; choose another --out, or add --overwrite to start again.";
        Stored old = read(file, remedy);
        SettingsDiff.between(old.identity, identity).ifPresent(difference -> {
            throw new InputException(file + " belongs to another calibration: " + difference + remedy);
        });
        stored.trials.addAll(old.trials);
    }

    private static Stored read(Path file, String remedy) {
        Stored old;
        try {
            old = JSON.readValue(file.toFile(), Stored.class);
        } catch (IOException e) {
            throw new InputException(file + " is damaged, or from a newer Copeflow" + remedy, e);
        }
        if (old.formatVersion != FORMAT_VERSION) {
            throw new InputException(
                    file + " is of format " + old.formatVersion + ", which this Copeflow cannot read" + remedy);
        }
        return old;
    }

    /** The best parameter values by name, from a journal or the directory that contains it. */
    public static Map<String, Double> bestValues(Path path) {
        Path file = Files.isDirectory(path) ? path.resolve(NAME) : path;
        String remedy = "; set calibration.start_from to the output directory of an earlier calibration.";
        if (!Files.exists(file)) {
            throw new InputException(file + " does not exist" + remedy);
        }
        Stored old = read(file, remedy);
        if (old.trials.isEmpty()) {
            throw new InputException(file + " has no trials" + remedy);
        }
        List<Double> values = best(old.trials).values;
        return IntStream.range(0, values.size()).boxed().collect(Collectors.toMap(old.parameters::get, values::get));
    }

    public List<Trial> trials() {
        return Collections.unmodifiableList(stored.trials);
    }

    public Trial best() {
        return best(stored.trials);
    }

    static Trial best(List<Trial> trials) {
        return Collections.min(trials, Comparator.comparingDouble(Trial::cost));
    }

    public void add(List<Trial> generation) {
        stored.trials.addAll(generation);
        try {
            OutputFiles.replace(
                    file, partial -> JSON.writerWithDefaultPrettyPrinter().writeValue(partial.toFile(), stored));
        } catch (IOException e) {
            throw OutputFiles.failure(file, e);
        }
    }
}
