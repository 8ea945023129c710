package org.copeflow.sink;

import java.util.List;
import org.copeflow.analysis.observations.ObservationSettings;

/** The members that the sink expects, the files to score them against, and the fingerprint of the run's settings. */
public record SinkSettings(List<String> members, List<ObservationSettings> observations, String fingerprint) {}
