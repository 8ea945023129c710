package org.copeflow.analysis.observations;

import java.util.List;
import java.util.Map;
import org.copeflow.analysis.observations.ObservationSettings.Gear;
import org.copeflow.analysis.observations.ObservationSettings.Mapping;
import org.copeflow.spacetime.Box;

/** Builds a {@link Mapping} from only the settings that a test cares about. */
public final class MappingBuilder {
    private Map<String, String> columns = Map.of();
    private String sheet;
    private String species;
    private String units;
    private Gear gear;
    private Double layerMetres;
    private Boolean positiveWest;
    private Boolean dayFirst;
    private List<Double> position = List.of();
    private Map<String, Double> rejectAbove = Map.of();
    private Map<String, Box> regions = Map.of();

    public MappingBuilder columns(Map<String, String> columns) {
        this.columns = columns;
        return this;
    }

    public MappingBuilder sheet(String sheet) {
        this.sheet = sheet;
        return this;
    }

    public MappingBuilder species(String species) {
        this.species = species;
        return this;
    }

    public MappingBuilder units(String units) {
        this.units = units;
        return this;
    }

    public MappingBuilder gear(Gear gear) {
        this.gear = gear;
        return this;
    }

    public MappingBuilder layerMetres(Double layerMetres) {
        this.layerMetres = layerMetres;
        return this;
    }

    public MappingBuilder positiveWest(boolean positiveWest) {
        this.positiveWest = positiveWest;
        return this;
    }

    public MappingBuilder dayFirst(boolean dayFirst) {
        this.dayFirst = dayFirst;
        return this;
    }

    public MappingBuilder position(List<Double> position) {
        this.position = position;
        return this;
    }

    public MappingBuilder rejectAbove(Map<String, Double> rejectAbove) {
        this.rejectAbove = rejectAbove;
        return this;
    }

    public MappingBuilder regions(Map<String, Box> regions) {
        this.regions = regions;
        return this;
    }

    public Mapping build() {
        return new Mapping(
                columns,
                sheet,
                species,
                units,
                gear,
                layerMetres,
                positiveWest,
                dayFirst,
                position,
                rejectAbove,
                regions);
    }
}
