package org.copeflow.spacetime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class GridTest {
    @Test
    void aPositionIsFoundInAnyLongitudeConvention() {
        Grid acrossTheDateLine = new Grid(40, 170, 1, 2, 10, 20);
        assertThat(acrossTheDateLine.cellAt(41.5, -175)).isEqualTo(27).isEqualTo(acrossTheDateLine.cellAt(41.5, 185));
        assertThat(acrossTheDateLine.cellAt(41.5, 169)).isEqualTo(-1);
        assertThat(acrossTheDateLine.cellAt(39.5, 175)).isEqualTo(-1);
    }

    @Test
    void cellAreasAddUpToTheEarth() {
        double area = DoubleStream.of(
                        Sea.everywhere(new Grid(-90, 0, 1, 2, 180, 180)).areas())
                .sum();
        assertThat(area).isCloseTo(4 * Math.PI * 6371e3 * 6371e3, withinPercentage(0.01));
    }

    @Test
    void cellsThatTouchOnlyAtACornerAreSeparateBasins() {
        assertThat(new Sea(new Grid(0, 0, 1, 1, 2, 3), new int[] {0, 4, 5}).basins())
                .containsExactly(0, 1, 1);
    }
}
