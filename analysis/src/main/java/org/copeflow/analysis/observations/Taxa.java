package org.copeflow.analysis.observations;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Maps the taxon names and numbers in a table to the species that can be scored. */
public final class Taxa {
    /** The name for Calanus that were not identified to species. */
    public static final String GENUS = "calanus";

    /** The CPR's taxon numbers. Taxon 1 is Calanus I-IV, which the survey does not identify to species. */
    public static final Map<String, String> CPR_TAXA =
            Map.of("1", GENUS, "40", "finmarchicus", "41", "helgolandicus", "42", "glacialis", "44", "hyperboreus");

    /** A genus or its initial, the species or its first letters, and perhaps an author, as in "(Gunnerus, 1770)". */
    private static final Pattern NAME = Pattern.compile(
            "(?:calanus|neocalanus|[cn]\\.?)?[ _]*([a-z]{3,})\\.?(?: \\(?\\p{L}+,? \\d{4}\\)?| \\(\\p{L}{4,}\\))?");

    private static final List<String> KNOWN =
            List.of("finmarchicus", "helgolandicus", "glacialis", "hyperboreus", "cristatus");

    private Taxa() {}

    /** The distinct species among some results of {@link #species(String)}, in order of appearance. */
    public static List<String> identified(List<String> taxa) {
        return taxa.stream()
                .filter(name -> !name.isEmpty() && !name.equals(GENUS))
                .distinct()
                .toList();
    }

    /** The species of each row. Calanus names that are not recognised are not scored, and are added to the notes. */
    public static List<String> species(List<String> taxa, List<String> notes) {
        Map<String, String> known = new TreeMap<>();
        List<String> species = taxa.stream()
                .map(taxon -> known.computeIfAbsent(taxon, Taxa::species))
                .toList();
        known.entrySet()
                .removeIf(each -> !each.getValue().isEmpty()
                        || !each.getKey().matches("(?is)(calanus|c\\.)[ _].*|.*(finm|helgo).*"));
        if (!known.isEmpty()) {
            notes.add("taxa not scored: " + String.join(", ", known.keySet()));
        }
        return species;
    }

    /**
     * The first species mentioned in an unrecognised name such as "C. finmarchicus/glacialis", or empty. The animals
     * may belong to that species, so their sample cannot be scored for it.
     */
    public static String mentioned(String taxon) {
        String plain = taxon.toLowerCase(Locale.ROOT);
        return KNOWN.stream()
                .filter(known -> plain.contains(known)
                        && (known.equals("finmarchicus") || plain.matches("(?s)(.*[^a-z])?(calanus|c\\.).*")))
                .findFirst()
                .orElse("");
    }

    /** The specific name; {@link #GENUS} for Calanus not identified to species, and empty for other taxa. */
    public static String species(String taxon) {
        String plain = taxon.toLowerCase(Locale.ROOT).replaceFirst("\\.0+$| spp?\\.?$| leach,? 1816$", "");
        if (plain.equals(GENUS) || KNOWN.contains(plain)) {
            return plain;
        }
        Matcher name = NAME.matcher(plain);
        return KNOWN.stream()
                .filter(known -> name.matches() && known.startsWith(name.group(1)))
                .findFirst()
                .orElse(CPR_TAXA.getOrDefault(plain, ""));
    }
}
