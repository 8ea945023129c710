package org.copeflow.processor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.copeflow.spacetime.Grid;
import org.copeflow.spacetime.Sea;
import org.junit.jupiter.api.Test;

class AnnualMeansTest {
    /** Two boxes of two cells each. */
    private final AnnualMeans means = new AnnualMeans(Sea.everywhere(new Grid(50, -10, 5, 5, 1, 4)));

    private AnnualMeans.Change year(double... abundance) {
        means.add(abundance, 365);
        return means.endYear();
    }

    @Test
    void aPoorSeaThatIsStillFillingCountsAsMuchAsARichOne() {
        year(1000, 1000, 40, 40);
        AnnualMeans.Change change = year(1000, 1000, 50, 50);
        assertThat(change.size()).isCloseTo(0.2, within(1e-12));
        assertThat(change.position()).isEqualTo("55.00N 5.00E");
    }

    @Test
    void aShiftWithinABoxAndAFadingTraceCountForLittle() {
        year(1500, 500, 0.02, 0.02);
        assertThat(year(500, 1500, 0.01, 0.01).size()).isCloseTo(0.001, within(1e-12));
    }

    @Test
    void anOverflowIsNeverSteady() {
        year(1, 1, Double.POSITIVE_INFINITY, 1);
        assertThat(year(1, 1, Double.POSITIVE_INFINITY, 1).size()).isNaN();
    }
}
