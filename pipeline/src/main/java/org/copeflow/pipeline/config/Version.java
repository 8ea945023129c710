package org.copeflow.pipeline.config;

import com.google.common.io.Resources;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;

/** The version that Maven built. */
public final class Version {
    private Version() {}

    public static String number() {
        try {
            return Resources.toString(
                            Resources.getResource(Version.class, "/copeflow-version.txt"), StandardCharsets.UTF_8)
                    .strip();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
