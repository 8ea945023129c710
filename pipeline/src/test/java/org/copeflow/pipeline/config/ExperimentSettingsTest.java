package org.copeflow.pipeline.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.copeflow.errors.InputException;
import org.copeflow.producer.settings.Adjustment;
import org.copeflow.producer.settings.FieldRole;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The settings of experiments, anomalies, edges, regions and origins. */
class ExperimentSettingsTest {
    private static Configuration demo(String... settings) {
        return new Configuration(Path.of("../examples/demo.toml"), List.of(settings), Map.of());
    }

    @Test
    void aSweepCrossesModelsOffsetsAndParameters() {
        Configuration sweep = demo(
                "species=finmarchicus",
                "sweep.model=['speirs','wilson']",
                "sweep.forcing.temperature.offset=[-1,0.5]",
                "sweep.adult_mortality=[0.02]");
        assertThat(sweep.members())
                .containsExactly(
                        "finmarchicus_speirs_muA0.02_temperature_offset_-1",
                                "finmarchicus_speirs_muA0.02_temperature_offset_0.5",
                        "finmarchicus_wilson_muA0.02_temperature_offset_-1",
                                "finmarchicus_wilson_muA0.02_temperature_offset_0.5");
        var last = sweep.processor().members().get(3);
        assertThat(last.model().name()).isEqualTo("wilson");
        assertThat(last.forcing()).isEqualTo("forcing.temperature.offset = 0.5");
    }

    @Test
    void aMembersOffsetReplacesTheRunsAndKeepsItsFactor() {
        Configuration run = demo(
                "forcing.temperature.offset=1",
                "forcing.temperature.factor=0.9",
                "members.warm.forcing.temperature.offset=2");
        assertThat(run.producer(run.processor().members().get(0).forcing()).adjustments())
                .containsExactly(Map.entry(FieldRole.TEMPERATURE, new Adjustment(0.9, 2)));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "members.warm.parameters.adult_mortality=0.02 | nearest valid key is 'members.warm.adult_mortality'",
                "members.warm.forcing.temprature.offset=2 | nearest valid key is 'members.warm.forcing.temperature.offset'",
                "members.warm.forcing.temperature.offset=hot | must be a number, or a list of twelve",
                "members.warm.forcing.temperature.files=a.nc | unknown key",
                "members.deep.forcing.bathymetry.offset=5 | members share the sea bed",
                "sweep.forcing.temperature.offset=2 | must be a list",
                "sweep.model=['wilson','nemuro'] | there is no model 'nemuro'",
                "forcing.temperature.anomalies.a.files=a.nc | baseline is missing",
                "forcing.temperature.anomalies.a.baseline=[2001,2002] | needs either files or table",
                "forcing.temperature.anomalies.a={files='a.nc', baseline=[2001,2002], apply='multiply'} | its ratios mean nothing",
                "forcing.temperature.anomalies.a={files='a.nc', baseline='none'} | need their unit stated",
                "forcing.chlorophyll.anomalies.a={files='a.nc', baseline='none'} | say what the changes are",
                "forcing.temperature.anomalies.a={table='a.csv', baseline='none', time_stamp='end'} | applies only to anomalies from files",
                "forcing.temperature.anomalies.a={files='a.nc', baseline=[1,2], fill=0} | unknown key",
                "domain={inflow='edge', parent='out'} | remove domain.inflow",
                "regions.a.box=[46,42,-66,-58] | must be [south, north, west, east]",
                "regions.a={box=[1,2,3,4], mask='m.nc'} | exactly one of box, polygon and mask",
                "regions.a={box=[1,2,3,4], value=1} | applies only with regions.a.mask",
                "regions.'=1+1'.box=[1,2,3,4] | must be named by a letter",
                "origins.seed=labrador | must name tables of [regions]",
                "origins.arrival_density=3 | no animals are followed"
            })
    void aMistakeIsNamed(String setting, String message) {
        assertThatThrownBy(() -> demo(setting))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }
}
