package org.copeflow.models.basin.simd;

import java.lang.reflect.Constructor;

/**
 * The only entry point to the classes that use the Vector API. It loads them by reflection, because the JVM may lack
 * that incubator module; scalar code then gives the same results.
 */
public final class VectorSupport {
    /** The floats in the widest vector of any processor that is supported. */
    public static final int MOST_FLOATS = 16;

    /** The floats in this processor's vectors, or 1 if they cannot be used. */
    private static final int FLOATS = find();

    private VectorSupport() {}

    private static int find() {
        try {
            Class<?> shapes = Class.forName("jdk.incubator.vector.VectorShape");
            Object shape = shapes.getMethod("preferredShape").invoke(null);
            // Without vectors of 128 bits the API is emulated, and far slower than plain loops.
            return shape.toString().matches("S_(128|256|512)_BIT")
                    ? (int) shapes.getMethod("vectorBitSize").invoke(shape) / Float.SIZE
                    : 1;
        } catch (ReflectiveOperationException | LinkageError absent) {
            return 1;
        }
    }

    public static boolean isPresent() {
        return FLOATS > 1;
    }

    public static int floats() {
        return FLOATS;
    }

    /** Whether vector code also gets compiled. It does not if the JVM is held to its quick compiler, or to none. */
    public static boolean isCompiled() {
        String mode = System.getProperty("java.vm.info", "");
        return isPresent() && !mode.contains("emulated-client") && !mode.contains("interpreted");
    }

    /** An instance of the vector class of some name, which lies in the package of its supertype and has one constructor. */
    public static <T> T create(Class<T> supertype, String name, Object... arguments) {
        try {
            Constructor<?> constructor =
                    Class.forName(supertype.getPackageName() + "." + name).getDeclaredConstructors()[0];
            constructor.setAccessible(true);
            return supertype.cast(constructor.newInstance(arguments));
        } catch (ReflectiveOperationException e) {
            throw new LinkageError(name + " cannot be made", e);
        }
    }
}
