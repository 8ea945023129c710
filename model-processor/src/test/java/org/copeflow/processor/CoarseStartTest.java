package org.copeflow.processor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.copeflow.spacetime.Grid;
import org.copeflow.spacetime.Sea;
import org.junit.jupiter.api.Test;

class CoarseStartTest {
    /** From the west: sea, three cells of land, and sea. */
    private static final Sea COARSE = new Sea(new Grid(50, -4, 1, 2, 1, 5), new int[] {0, 4});

    @Test
    void aCellTakesTheOneAroundItOrBesideItAndOtherwiseStartsEmpty() {
        // In another convention of longitude.
        CoarseStart start = new CoarseStart(COARSE, Sea.everywhere(new Grid(50, 356, 1, 1, 1, 10)), "coarse");
        assertThat(start.sources).containsExactly(0, 0, 0, 0, Sea.LAND, Sea.LAND, 1, 1, 1, 1);
        assertThat(start.description(3))
                .contains("1.00 by 2.00 degrees", "2 cells were not beside its sea", "last 3 days");
    }

    @Test
    void aFinerRunOrOneThatDoesNotCoverTheDomainIsRefused() {
        assertThatThrownBy(() -> new CoarseStart(COARSE, Sea.everywhere(new Grid(50, -4, 1, 5, 1, 2)), "out"))
                .hasMessageContaining("out has cells of 1.00 by 2.00 degrees, finer than");
        assertThatThrownBy(() -> new CoarseStart(COARSE, Sea.everywhere(new Grid(50, -4, 1, 1, 2, 1)), "out"))
                .hasMessageContaining("does not reach 51.50N 3.50W");
    }
}
