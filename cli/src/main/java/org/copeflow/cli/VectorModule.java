package org.copeflow.cli;

/**
 * Adds the JDK's Vector API to this process, so that members can be stepped together. The usual way, {@code --add-modules},
 * makes Java print a warning on every command. The launcher instead exports the JDK's own loader of modules.
 */
public final class VectorModule {
    private static final String NAME = "jdk.incubator.vector";

    private VectorModule() {}

    /** Must come before any model is stepped. If it fails, members are stepped one by one, with the same results. */
    public static void load() {
        try {
            Class.forName("jdk.internal.module.Modules")
                    .getMethod("loadModule", String.class)
                    .invoke(null, NAME);
        } catch (ReflectiveOperationException notExportedOrAbsent) {
            // `check` says whether members are stepped together.
        }
    }
}
