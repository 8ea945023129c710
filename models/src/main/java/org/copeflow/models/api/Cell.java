package org.copeflow.models.api;

/** The centre of a sea cell, or a station, in degrees north and east, and its area in m2. */
public record Cell(double lat, double lon, double area) {}
