package org.copeflow.pipeline.config.toml;

import java.util.regex.Matcher;
import org.jspecify.annotations.Nullable;

/** A key of the configuration. A star in the key stands for a name: a forcing field, or a set of observations. */
public record Setting<T>(
        String key, SettingType<T> type, @Nullable T defaultValue, String help) {

    /** This setting with its first star replaced by a name. */
    public Setting<T> of(String name) {
        return new Setting<>(key.replaceFirst("\\*", Matcher.quoteReplacement(name)), type, defaultValue, help);
    }
}
