package org.copeflow.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import org.copeflow.models.api.Model;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReferenceTest {
    @Test
    void theManualListsEveryParameter() throws IOException {
        String page = Files.readString(Cli.ROOT.resolve("docs/models/parameters.md"));
        for (Model model : Model.available()) {
            assertThat(page)
                    .contains(ModelsCommand.parameterRows(model).stream()
                            .skip(1)
                            .map(row -> "| " + String.join(" | ", row) + " |\n")
                            .collect(Collectors.joining()));
        }
    }

    @Test
    void modelsAndCheckPrintToStandardOutput(@TempDir Path scratch) {
        assertThat(Cli.succeed(scratch, "models").out()).contains("speirs:", "wilson:", "finmarchicus, helgolandicus");
        assertThat(Cli.succeed(scratch, "models", "wilson").out()).containsPattern("mortality_exponent +z +7 / 4.1");
        assertThat(Cli.succeed(scratch, "check", Cli.ROOT.resolve("examples/demo.toml"))
                        .out())
                .contains("sea cells", "idealised spring-bloom", "cell-years", "MB of heap");
    }
}
