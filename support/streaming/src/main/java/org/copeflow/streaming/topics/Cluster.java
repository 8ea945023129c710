package org.copeflow.streaming.topics;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.copeflow.errors.InputException;
import org.jspecify.annotations.Nullable;

/** A Kafka cluster's address and the user's client settings, such as TLS and SASL. Errors omit the secrets. */
public final class Cluster {
    private static final String SECRET_KEY = ".*(password|jaas|secret|keystore\\.key|private\\.key).*";

    final String bootstrapServers;
    final Map<String, String> settings;

    public Cluster(String bootstrapServers, Map<String, String> settings) {
        this.bootstrapServers = bootstrapServers;
        this.settings = Map.copyOf(settings);
    }

    /** Reads client settings from a Java properties file; empty if the path is null. */
    public static Map<String, String> readSettings(@Nullable Path file) {
        Properties properties = new Properties();
        if (file != null) {
            try {
                properties.load(new StringReader(Files.readString(file).replace("\uFEFF", "")));
            } catch (IOException | IllegalArgumentException e) {
                throw new InputException(file + " cannot be read as a properties file in UTF-8; check --kafka-config.");
            }
        }
        return properties.stringPropertyNames().stream().collect(Collectors.toMap(key -> key, properties::getProperty));
    }

    /** One of the user's settings that is a whole number. */
    int number(String key, int byDefault) {
        try {
            return settings.containsKey(key)
                    ? Integer.parseInt(settings.getOrDefault(key, "").strip())
                    : byDefault;
        } catch (NumberFormatException e) {
            throw new InputException(key + " in --kafka-config must be a whole number.");
        }
    }

    /** Joins the messages of a cause chain. Kafka quotes settings that it cannot parse, so secrets are redacted. */
    String redactedMessage(Throwable error) {
        String text = Stream.iterate(error, Objects::nonNull, Throwable::getCause)
                .map(Throwable::getMessage)
                .filter(Objects::nonNull)
                .distinct()
                .collect(Collectors.joining(": "));
        for (String secret : secrets().toList()) {
            text = text.replaceAll("(?<!\\w)" + Pattern.quote(secret) + "(?!\\w)", "[hidden]");
        }
        return text;
    }

    /** The cause itself or, if the settings contain secrets, a redacted substitute that is safe to print. */
    Throwable redacted(Throwable cause) {
        return secrets().findAny().isEmpty() ? cause : new IllegalStateException(redactedMessage(cause));
    }

    private Stream<String> secrets() {
        return settings.entrySet().stream()
                .filter(each -> each.getKey().matches(SECRET_KEY))
                .flatMap(each -> Stream.concat(
                        Stream.of(each.getValue()), Pattern.compile("[^\\w-]+").splitAsStream(each.getValue())))
                .filter(word -> !word.isBlank())
                .sorted(Comparator.comparingInt(String::length).reversed());
    }
}
