package org.copeflow.producer.settings;

/** Where one field comes from. */
public sealed interface FieldSettings
        permits FieldSettings.Constant,
                FieldSettings.Generated,
                FieldSettings.IfPresent,
                FieldSettings.MeanYear,
                NetcdfFiles {
    /** The same idealised value everywhere and always, in the field's own unit. */
    record Constant(double value) implements FieldSettings {}

    /** A named idealised field. */
    record Generated(String generator) implements FieldSettings {}

    /** Dated files, averaged by calendar month over some years into a climatology. */
    record MeanYear(NetcdfFiles files, int firstYear, int lastYear) implements FieldSettings {}

    /** Files that need not hold the field at all. */
    record IfPresent(NetcdfFiles files) implements FieldSettings {}
}
