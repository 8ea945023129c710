package org.copeflow.sink.files;

import java.util.LinkedHashMap;
import java.util.Map;
import org.copeflow.schemas.wire.ResultHeader;
import org.copeflow.schemas.wire.Schedule;
import org.copeflow.spacetime.Grid;
import org.copeflow.spacetime.RunCalendar;
import org.copeflow.streaming.StreamHeaders;

/** A result file's global CF and ACDD attributes. None has the wall-clock time, so equal runs give equal files. */
final class GlobalAttributes {
    private GlobalAttributes() {}

    static Map<String, Object> of(ResultHeader header, Grid grid) {
        Schedule schedule = header.getSchedule();
        RunCalendar calendar = StreamHeaders.calendar(schedule);
        Map<String, String> provenance = new LinkedHashMap<>();
        header.getProvenance().forEach(fact -> provenance.put(fact.getName(), fact.getText()));
        String idealised = provenance.get("idealised_forcing");
        Map<String, Object> attributes = new LinkedHashMap<>();
        attributes.put("Conventions", "CF-1.8, ACDD-1.3");
        String fitted = provenance.containsKey("fitted_parameters") ? ", with fitted parameters" : "";
        String title = "Copeflow " + header.getModel() + " model of " + header.getSpecies() + fitted;
        String summary = "Modelled copepod populations after "
                + (provenance.containsKey("spin_up_tolerance") ? "at most " : "") + schedule.getSpinUpYears()
                + " years of spin-up."
                + " Each record is the mean of the end-of-day states within its time bounds."
                + (schedule.getClimatological() ? " The forcing is climatological, so the year is nominal." : "");
        if (idealised != null) {
            title += ", with idealised forcing";
            summary += " These inputs are idealised, not observed or simulated: " + idealised + ".";
        }
        attributes.put("title", title);
        attributes.put("summary", summary);
        attributes.put("keywords", "copepod, zooplankton, population model, " + header.getSpecies());
        attributes.put("history", "written by Copeflow");
        attributes.put("model", header.getModel());
        attributes.put("species", header.getSpecies());
        attributes.put("member", header.getMember());
        attributes.put("geospatial_lat_min", grid.south());
        attributes.put("geospatial_lat_max", grid.south() + grid.rows() * grid.latStep());
        attributes.put("geospatial_lon_min", grid.west());
        attributes.put("geospatial_lon_max", grid.west() + grid.columns() * grid.lonStep());
        attributes.put("time_coverage_start", calendar.date(0) + "T00:00:00Z");
        attributes.put("time_coverage_end", calendar.date(schedule.getDays()) + "T00:00:00Z");
        attributes.putAll(provenance);
        return attributes;
    }
}
