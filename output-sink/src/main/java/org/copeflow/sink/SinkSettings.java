package org.copeflow.sink;

import java.util.List;
import org.copeflow.analysis.observations.ObservationSettings;

/** Where results go, and what they are scored against. */
public record SinkSettings(List<String> members, List<ObservationSettings> observations, String fingerprint) {}
