package org.copeflow.sink.skill;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Writes skill.csv and skill.json. */
public final class SkillFiles {
    private static final int FORMAT_VERSION = 1;

    record Document(int formatVersion, List<Skill> skill) {}

    private SkillFiles() {}

    public static void write(List<Skill> skills, Path csv, Path json) {
        try (CsvWriter writer =
                CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(csv)) {
            writer.writeRecord(
                    "member",
                    "observations",
                    "quantity",
                    "scale",
                    "n",
                    "r",
                    "rmse",
                    "bias",
                    "mean_observed",
                    "mean_model",
                    "matched_by",
                    "excluded",
                    "note");
            for (Skill skill : skills) {
                writer.writeRecord(row(skill, "raw", skill.raw()));
                writer.writeRecord(row(skill, "log", skill.log()));
            }
            new ObjectMapper()
                    .setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
                    .writerWithDefaultPrettyPrinter()
                    .writeValue(json.toFile(), new Document(FORMAT_VERSION, skills));
        } catch (IOException e) {
            throw new UncheckedIOException("cannot write " + csv + " and " + json + "; check the free space.", e);
        }
    }

    private static List<String> row(Skill skill, String scale, @Nullable Scores scores) {
        List<String> row =
                new ArrayList<>(List.of(skill.member(), skill.observations(), skill.quantity(), scale, "" + skill.n()));
        row.addAll(
                scores == null
                        ? Collections.nCopies(5, "")
                        : List.of(
                                Objects.toString(scores.r(), ""),
                                "" + scores.rmse(),
                                "" + scores.bias(),
                                "" + scores.meanObserved(),
                                "" + scores.meanModel()));
        String note =
                scores == null ? Skill.NOT_ENOUGH : scores.r() == null ? "r is undefined: one side is constant" : "";
        row.addAll(List.of(skill.matchedBy(), skill.exclusions(), note));
        return row;
    }
}
