package org.copeflow.models.basin.speirs;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Constructor;
import org.copeflow.models.basin.BatchFrame;
import org.copeflow.models.basin.CellKernel;
import org.jspecify.annotations.Nullable;

/**
 * The only entry point to the classes that use the Vector API. It loads them by reflection, because the JVM may lack
 * that incubator module; members are then stepped one by one, with the same results.
 */
final class VectorSupport {
    private static final @Nullable Constructor<? extends CellKernel> SPEIRS = find();

    private VectorSupport() {}

    private static @Nullable Constructor<? extends CellKernel> find() {
        try {
            // Without vectors of 128 bits the API is emulated, and far slower than plain loops.
            Object shape = Class.forName("jdk.incubator.vector.VectorShape")
                    .getMethod("preferredShape")
                    .invoke(null);
            return shape.toString().matches("S_(128|256|512)_BIT")
                    ? Class.forName(VectorSupport.class.getPackageName() + ".SpeirsVectorKernel")
                            .asSubclass(CellKernel.class)
                            .getDeclaredConstructor(BatchFrame.class, SpeirsLanes.class)
                    : null;
        } catch (ReflectiveOperationException | LinkageError absent) {
            return null;
        }
    }

    static boolean isPresent() {
        return SPEIRS != null;
    }

    static CellKernel speirsKernel(BatchFrame batch, SpeirsLanes lanes) {
        try {
            return requireNonNull(SPEIRS).newInstance(batch, lanes);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("the vector kernel cannot be made", e);
        }
    }
}
