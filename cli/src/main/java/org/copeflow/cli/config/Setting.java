package org.copeflow.cli.config;

import org.jspecify.annotations.Nullable;

/** A key of the configuration. A star in the key stands for a name: a forcing field, or a set of observations. */
record Setting<T>(String key, Type<T> type, @Nullable T byDefault, String help) {

    /** This setting under one name. */
    Setting<T> of(String name) {
        return new Setting<>(key.replace("*", name), type, byDefault, help);
    }
}
