package org.copeflow.analysis.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class TableDataTest {
    @Test
    void plottedValuesAreRoundedAsDecimalArithmeticWouldRoundThem() {
        Random random = new Random(1);
        DoubleStream anySize =
                DoubleStream.generate(() -> random.nextGaussian() * Math.pow(10, random.nextInt(-40, 40)));
        DoubleStream edges = DoubleStream.of(0, 1, -1000, 9999.6, Math.nextDown(0.001), Double.MIN_VALUE);
        DoubleStream.concat(edges, anySize.limit(10_000))
                .forEach(value -> assertThat(TableData.rounded(value))
                        .isEqualTo(new BigDecimal(value, new MathContext(4)).doubleValue()));
    }
}
