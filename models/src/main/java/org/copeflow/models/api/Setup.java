package org.copeflow.models.api;

import java.util.List;

/** What a simulation starts from. */
public record Setup(String species, Parameters parameters, List<Cell> cells, Workers workers) {}
