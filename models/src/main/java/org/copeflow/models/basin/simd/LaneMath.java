package org.copeflow.models.basin.simd;

/**
 * Scalar exp and log, built only from basic arithmetic and bit operations. A vector lane that does the same operations
 * in the same order gets bit-identical results on any CPU, which {@link Math#exp} does not guarantee.
 */
public final class LaneMath {
    /** Adding this rounds a double to a whole number, and leaves that number in its low bits. */
    public static final double ROUNDER = 0x1.8p52;

    public static final float FLOAT_ROUNDER = 0x1.8p23f;
    public static final int MANTISSA_BITS = 52;
    public static final int FLOAT_MANTISSA_BITS = 23;
    public static final double LN_2 = 0.6931471805599453;
    public static final double PER_LN_2 = 1 / LN_2;

    /** Exponents are clamped to this magnitude, so that results and their products stay finite and are not denormal. */
    public static final double MAX_EXPONENT = 60;

    public static final float MAX_FLOAT_EXPONENT = 25;

    /** The same limit for {@link #halvings}. */
    public static final float MOST_HALVINGS = 36;

    /** The argument of a logarithm is clamped to at least this. */
    public static final float MIN_POSITIVE = 1e-30f;

    public static final long SQRT_HALF_BITS = Double.doubleToRawLongBits(Math.sqrt(0.5));

    public static final int FLOAT_SQRT_HALF_BITS = Float.floatToRawIntBits((float) Math.sqrt(0.5));

    // Polynomial coefficients of 2^-x, from the first power on. D1 is the Taylor coefficient, so that small mortalities
    // are accurate. The others are a minimax fit between -1/2 and 1/2, with a relative error of 1e-7.
    public static final float D1 = (float) -LN_2;
    public static final float D2 = 0.24022281f;
    public static final float D3 = -0.0555056f;
    public static final float D4 = 0.009669708f;
    public static final float D5 = -0.0013300263f;

    private LaneMath() {}

    /** Returns exp(-exponent), with a relative error of 3e-7 between -1 and 1, and 3e-6 beyond. */
    public static float decay(float exponent) {
        float most = MAX_FLOAT_EXPONENT;
        return twoToTheMinus((exponent > most ? most : exponent < -most ? -most : exponent) * (float) PER_LN_2);
    }

    /** Returns 2^-count, for a count of 0 or more. */
    public static float halvings(float count) {
        return twoToTheMinus(count > MOST_HALVINGS ? MOST_HALVINGS : count);
    }

    private static float twoToTheMinus(float x) {
        float whole = x + FLOAT_ROUNDER;
        float r = x - (whole - FLOAT_ROUNDER);
        // In pairs of terms, which the processor can work on at once (Estrin's scheme).
        float square = r * r;
        float high = (r * D5 + D4) * square + (r * D3 + D2);
        float series = high * square + r * D1 + 1;
        return Float.intBitsToFloat(
                Float.floatToRawIntBits(series) - (Float.floatToRawIntBits(whole) << FLOAT_MANTISSA_BITS));
    }

    /** The natural logarithm, with a relative error of 3e-7, or an absolute one of 1e-7 near 1. */
    public static float log(float value) {
        int bits = Float.floatToRawIntBits(value < MIN_POSITIVE ? MIN_POSITIVE : value);
        int power = (bits - FLOAT_SQRT_HALF_BITS) >> FLOAT_MANTISSA_BITS;
        float mantissa = Float.intBitsToFloat(bits - (power << FLOAT_MANTISSA_BITS));
        float s = (mantissa - 1) / (mantissa + 1);
        float z = s * s;
        return (((z * (2f / 7) + 2f / 5) * z + 2f / 3) * z + 2) * s + power * (float) LN_2;
    }

    /** The exponential, with a relative error of 1e-11. */
    public static double exp(double exponent) {
        double x = exponent > MAX_EXPONENT ? MAX_EXPONENT : exponent < -MAX_EXPONENT ? -MAX_EXPONENT : exponent;
        double whole = x * PER_LN_2 + ROUNDER;
        double r = x - (whole - ROUNDER) * LN_2;
        double tail = (((r * (1.0 / 362880) + 1.0 / 40320) * r + 1.0 / 5040) * r + 1.0 / 720) * r + 1.0 / 120;
        double series = ((((tail * r + 1.0 / 24) * r + 1.0 / 6) * r + 1.0 / 2) * r + 1) * r + 1;
        return Double.longBitsToDouble(
                Double.doubleToRawLongBits(series) + (Double.doubleToRawLongBits(whole) << MANTISSA_BITS));
    }

    /** The natural logarithm, with an error of 1e-12. */
    public static double log(double value) {
        long bits = Double.doubleToRawLongBits(value < MIN_POSITIVE ? MIN_POSITIVE : value);
        long power = (bits - SQRT_HALF_BITS) >> MANTISSA_BITS;
        double mantissa = Double.longBitsToDouble(bits - (power << MANTISSA_BITS));
        double s = (mantissa - 1) / (mantissa + 1);
        double z = s * s;
        double series =
                (((((z * (2.0 / 13) + 2.0 / 11) * z + 2.0 / 9) * z + 2.0 / 7) * z + 2.0 / 5) * z + 2.0 / 3) * z + 2;
        return series * s + power * LN_2;
    }
}
