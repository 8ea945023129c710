package org.copeflow.errors;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InputErrorsTest {
    @Test
    void addingALocationKeepsWhetherAnErrorIsRetryable() {
        InputException located =
                InputException.retryable("it is truncated.", new IOException()).at("a.nc");
        assertThat(located).hasMessage("a.nc: it is truncated.").hasRootCauseInstanceOf(IOException.class);
        assertThat(located.isRetryable()).isTrue();
        assertThat(new InputException("it is wrong.", new IOException())
                        .at("a.nc")
                        .isRetryable())
                .isFalse();
    }

    @ParameterizedTest
    @CsvSource({"temprature, temperature", "FOOOD, food", "flood, food", "floot, floor", "SALINTY, Salinity"})
    void theNearestNameIsSuggestedWhateverItsCase(String typed, String expected) {
        assertThat(Spelling.nearest(typed, List.of("temperature", "food", "floor", "Salinity")))
                .isEqualTo(expected);
    }

    @Test
    void changedRemovedAndAddedSettingsAreNamedButTheirOrderIsIgnored() {
        assertThat(SettingsDiff.between(List.of("a = 1", "b = 2"), List.of("b = 2", "a = 1")))
                .isEmpty();
        assertThat(SettingsDiff.between(List.of("a = 1", "b = 2"), List.of("a = 3", "c = x = y")))
                .hasValue("a was 1 and is now 3, b was 2 and is now not set, c was not set and is now x = y");
    }

    @Test
    void onlyFiveDifferencesAreListed() {
        List<String> seven =
                IntStream.rangeClosed(1, 7).mapToObj(i -> "k" + i + " = 0").toList();
        assertThat(SettingsDiff.between(List.of(), seven).orElseThrow())
                .endsWith("k5 was not set and is now 0, and 2 more");
    }

    @Test
    void onlyWorkLargerThanTheHeapIsRefused() {
        double heap = (double) Runtime.getRuntime().maxMemory();
        HeapLimit.requireHeap(heap, "the grid", "use a coarser one");
        assertThatThrownBy(() -> HeapLimit.requireHeap(2 * heap, "the grid", "use a coarser one"))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("the grid needs about", "use a coarser one, or set COPEFLOW_OPTS=-Xmx");
    }
}
