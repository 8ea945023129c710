package org.copeflow.models.basin.simd;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class LaneMathTest {
    @Test
    void expAndLogHaveTheirStatedAccuracy() {
        new SplittableRandom(2).doubles(10_000, -20, 20).forEach(x -> {
            assertThat(LaneMath.exp(x) / Math.exp(x)).isCloseTo(1, within(2e-11));
            assertThat(LaneMath.log(Math.exp(x))).isCloseTo(x, within(1e-12));
            assertThat(LaneMath.decay((float) x) / Math.exp(-(float) x))
                    .isCloseTo(1, within(Math.abs(x) < 1 ? 3e-7 : 3e-6));
            assertThat((double) LaneMath.log((float) Math.exp(x)))
                    .isCloseTo(x, within(3e-7 * Math.max(1, Math.abs(x))));
        });
        assertThat(LaneMath.decay(0)).isEqualTo(1);
        assertThat(LaneMath.exp(0)).isEqualTo(1);
    }
}
