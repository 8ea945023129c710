package org.copeflow.analysis.results;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;

class PrincipalComponentsTest {
    @Test
    void twoColumnsShareTheirCorrelation() {
        // a and b correlate at 0.8, so the components hold (1 + 0.8) / 2 and (1 - 0.8) / 2 of the variance.
        List<double[]> rows = List.of(
                new double[] {1, 7, 30},
                new double[] {2, 7, 20},
                new double[] {3, 7, 50},
                new double[] {4, 7, 40},
                new double[] {5, 7, 60});
        PrincipalComponents components = PrincipalComponents.of(List.of("a", "constant", "b"), rows);
        assertThat(components.explainedVariance()).containsExactly(new double[] {0.9, 0.1}, within(1e-12));
        assertThat(components.loadings()).containsOnlyKeys("a", "b");
        assertThat(components.loadings().get("b")[0]).isCloseTo(Math.sqrt(0.5), within(1e-12));
        assertThat(components.scores(rows.get(4))[0]).isCloseTo(Math.sqrt(0.5) * 4 / Math.sqrt(2.5), within(1e-12));
        assertThat(PrincipalComponents.of(List.of("a", "constant", "b"), rows.subList(0, 2)))
                .isNull();
    }
}
