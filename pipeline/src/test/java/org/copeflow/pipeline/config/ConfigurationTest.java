package org.copeflow.pipeline.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.copeflow.pipeline.config.toml.TomlEntry;
import org.copeflow.processor.ProcessorSettings.Member;
import org.copeflow.producer.settings.FieldRole;
import org.copeflow.producer.settings.FieldSettings;
import org.copeflow.producer.settings.Overlay;
import org.copeflow.producer.settings.ProducerSettings;
import org.copeflow.spacetime.Grid;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ConfigurationTest {
    private static final Path DEMO = Path.of("../examples/demo.toml");

    private static Configuration demo(String... overrides) {
        return new Configuration(DEMO, List.of(overrides), Map.of());
    }

    private static List<Double> exponents(Configuration configuration) {
        return configuration.processor().members().stream()
                .map(member -> member.parameters().number("mortality_exponent"))
                .toList();
    }

    @Test
    void aSpeciesOwnValueWinsButNotOverTheCommandLine(@TempDir Path directory) throws IOException {
        assertThat(exponents(demo("preset=none", "model=wilson"))).containsExactly(7.0, 4.1);
        Path file = Files.writeString(
                directory.resolve("z.toml"),
                Files.readString(DEMO)
                        + "[parameters]\nmortality_exponent = 5\nhelgolandicus.mortality_exponent = 3\n");
        assertThat(exponents(new Configuration(file, List.of(), Map.of()))).containsExactly(5.0, 3.0);
        assertThat(exponents(new Configuration(file, List.of("parameters.mortality_exponent=2"), Map.of())))
                .containsExactly(2.0, 2.0);
    }

    @Test
    void aPresetChoosesModelsAndYieldsToParameters() {
        List<Member> members = demo("parameters.adult_mortality=0.5", "parameters.helgolandicus.size_classes=2")
                .processor()
                .members();
        assertThat(members).map(member -> member.model().name()).containsExactly("speirs", "wilson");
        assertThat(members)
                .allMatch(member -> member.parameters().number("adult_mortality") == 0.5
                        && member.parameters().isOn("diapause_chain"));
        assertThat(members.get(1).fitted()).contains("FITTED", "except size_classes, adult_mortality");
        assertThat(demo("model=wilson").processor().members())
                .allMatch(member -> member.model().name().equals("wilson")
                        && member.parameters().isOn("diapause_chain"));
        assertThatThrownBy(() -> demo("parameters.finmarchicus.size_classes=2"))
                .hasMessageContaining("`copeflow models speirs`");
        assertThatThrownBy(() -> demo("model=bandara", "species=finmarchicus"))
                .hasMessageContaining("the preset has no values for finmarchicus in the model bandara");
    }

    @Test
    void overlaysKeepTheOrderInWhichTheyAreWritten(@TempDir Path directory) throws IOException {
        Configuration written =
                demo("forcing.u.overlays.wide.value=0", "forcing.u.overlays.fine={factor=2, box=[0, 1, 0, 1]}");
        assertThat(written.producer().overlays().get(FieldRole.U))
                .map(Overlay::name)
                .containsExactly("wide", "fine");
        Path file = Files.writeString(directory.resolve("resolved.toml"), written.resolved());
        assertThat(new Configuration(file, List.of(), Map.of()).resolved())
                .isEqualTo(written.resolved())
                .contains("overlay_order = [\"wide\", \"fine\"]");
    }

    @Test
    void aSetOptionReplacesWhatItExcludes() {
        ProducerSettings settings = demo("domain.station=[66, 2]", "time.end=2001-06-01", "forcing.temperature.value=5")
                .producer();
        assertThat(settings.space().grid()).isEqualTo(Grid.station(66, 2));
        assertThat(settings.time().end()).hasToString("2001-06-01");
        assertThat(settings.fields()).containsEntry(FieldRole.TEMPERATURE, new FieldSettings.Constant(5));
    }

    @Test
    void theResolvedConfigurationIsItselfAConfigurationOfTheSameRun(@TempDir Path directory) throws IOException {
        Configuration original =
                demo("parameters.density_dependence=1e-6", "forcing.temperature.variable='a \"b\" \\ c'");
        Path file = Files.writeString(directory.resolve("resolved.toml"), original.resolved());
        assertThat(original.resolved()).contains("transport.particles = 100");
        assertThat(new Configuration(file, List.of(), Map.of()).fingerprint())
                .isEqualTo(original.fingerprint())
                .isNotEqualTo(demo().fingerprint());
    }

    @Test
    void aFileExtendsAnotherWhosePathsStayItsOwn(@TempDir Path directory) throws IOException {
        Path child = Files.writeString(
                directory.resolve("child.toml"),
                "extends = " + TomlEntry.toml(DEMO.toAbsolutePath().toString()) + "\ntime.end = 2001-06-01\n");
        Configuration extended = new Configuration(child, List.of(), Map.of());
        assertThat(extended.fingerprint()).isEqualTo(demo("time.end=2001-06-01").fingerprint());
        assertThat(extended.producer().fields()).containsKey(FieldRole.BATHYMETRY);
        Files.writeString(child, "extends = 'child.toml'");
        assertThatThrownBy(() -> new Configuration(child, List.of(), Map.of()))
                .hasMessageContaining("the chain must end");
    }

    @Test
    void theManualListsEverySetting() throws IOException {
        List<String> rows = Settings.ALL.stream()
                .map(setting -> "| `" + setting.key() + "` | "
                        + (setting.defaultValue() == null
                                ? ""
                                : TomlEntry.toml(setting.defaultValue()).replaceFirst("\\.0$", ""))
                        + " | "
                        + setting.type().description() + " | " + setting.help() + " |")
                .toList();
        assertThat(Files.readString(Path.of("../docs/configuration.md"))).contains(String.join("\n", rows) + "\n\n");
    }
}
