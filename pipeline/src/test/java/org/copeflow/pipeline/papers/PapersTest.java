package org.copeflow.pipeline.papers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import org.copeflow.pipeline.Runs;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * The papers' experiments through the whole pipeline. With -Dcopeflow.papers=all the long ones run too, and with
 * -Dcopeflow.papers=write the tables in docs/models/papers.md are rewritten as well.
 */
@Tag("long")
class PapersTest {
    private static final String MODE = System.getProperty("copeflow.papers", "");

    @TempDir
    Path scratch;

    private static void settle(String name, Scorecard card) throws IOException {
        if (MODE.equals("write")) {
            Path page = Runs.ROOT.resolve("docs/models/papers.md");
            String table = "<!-- " + name + " -->\n" + card.markdown() + "<!-- end -->";
            Files.writeString(
                    page,
                    Files.readString(page)
                            .replaceFirst("(?s)<!-- " + name + " -->.*?<!-- end -->", Matcher.quoteReplacement(table)));
        }
        assertThat(card.broken()).isEmpty();
    }

    private static void onlyWhenAsked() {
        assumeTrue(!MODE.isEmpty(), "Skipped because it takes minutes; examples/papers/compare runs it");
    }

    @Test
    void brennan() throws IOException {
        settle("brennan", new BrennanTargets(scratch).score());
    }

    @Test
    void bandara() throws IOException {
        settle("bandara", BandaraTargets.deterministic(scratch));
    }

    @Test
    @Timeout(value = 75, unit = TimeUnit.MINUTES) // CI runs it at a low priority, beside its other checks
    void bandarasOtherExperiments() throws IOException {
        onlyWhenAsked();
        settle("bandara-stochastic", BandaraTargets.stochastic(scratch));
    }

    @Test
    void terui() throws IOException {
        settle("terui", TeruiTargets.score(scratch));
    }
}
