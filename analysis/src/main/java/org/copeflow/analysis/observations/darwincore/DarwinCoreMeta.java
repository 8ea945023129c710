package org.copeflow.analysis.observations.darwincore;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.copeflow.errors.InputException;
import org.copeflow.tables.Table;
import org.copeflow.tables.TextFile;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/** An archive's meta.xml, which declares each table's file, the term of each column, and default values. */
record DarwinCoreMeta(Path file, Element root) {
    /** Parses the meta.xml in a table's directory; empty if there is none, or it is not Darwin Core's. */
    static Optional<DarwinCoreMeta> beside(Path table) {
        Path file = table.resolveSibling("meta.xml");
        if (!Files.isRegularFile(file)) {
            return Optional.empty();
        }
        String text = TextFile.read(file);
        if (!text.contains("rs.tdwg.org/dwc")) {
            return Optional.empty();
        }
        try {
            DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultNSInstance();
            factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
            DocumentBuilder parser = factory.newDocumentBuilder();
            // The default handler prints as well as throws.
            parser.setErrorHandler(new DefaultHandler());
            return Optional.of(new DarwinCoreMeta(
                    file, parser.parse(new InputSource(new StringReader(text))).getDocumentElement()));
        } catch (ParserConfigurationException | SAXException | IOException e) {
            throw new InputException(
                    file + " cannot be read as XML (" + e.getMessage() + "); correct it, or remove it.", e);
        }
    }

    boolean declares(Path table) {
        return descendants(root, "location")
                .anyMatch(each -> each.getTextContent().strip().equals(String.valueOf(table.getFileName())));
    }

    DarwinCoreArchive read() {
        return new DarwinCoreArchive(
                table("Occurrence")
                        .orElseThrow(() -> new InputException(file + " declares no occurrences; download them too.")),
                table("Event").orElse(null),
                table("ExtendedMeasurementOrFact")
                        .or(() -> table("MeasurementOrFacts?"))
                        .orElse(null));
    }

    /** GBIF's downloads declare their occurrences twice: interpreted, as the core, and then verbatim. */
    private Optional<Table> table(String rowType) {
        return Stream.concat(descendants(root, "core"), descendants(root, "extension"))
                .filter(part -> part.getAttribute("rowType").matches(".*/" + rowType))
                .findFirst()
                .map(this::table);
    }

    private Table table(Element part) {
        List<String> locations = descendants(part, "location")
                .map(each -> each.getTextContent().strip())
                .toList();
        if (locations.size() != 1 || !locations.get(0).matches("[^/\\\\:]+")) {
            throw new InputException(
                    file + " puts one table in " + locations + "; give each one file, beside meta.xml.");
        }
        Map<String, Table.DeclaredColumn> columns = new LinkedHashMap<>();
        Stream.of("id", "coreid", "field")
                .flatMap(tag -> descendants(part, tag))
                .forEach(field -> {
                    String name = field.hasAttribute("term")
                            ? field.getAttribute("term").replaceFirst(".*[/#]", "")
                            : "id";
                    columns.putIfAbsent(
                            Table.key(name),
                            new Table.DeclaredColumn(name, number(field, "index", -1), field.getAttribute("default")));
                });
        String separator = part.hasAttribute("fieldsTerminatedBy")
                ? part.getAttribute("fieldsTerminatedBy").replace("\\t", "\t")
                : ",";
        if (!separator.matches("[,;|\t]") || columns.isEmpty()) {
            throw new InputException(file + " must give " + locations.get(0)
                    + " its fields, and a comma, semicolon, bar or tab between them; correct it, or remove it.");
        }
        return Table.read(
                file.resolveSibling(locations.get(0)),
                separator.charAt(0),
                number(part, "ignoreHeaderLines", 0),
                List.copyOf(columns.values()));
    }

    private int number(Element element, String attribute, int absent) {
        String text = element.getAttribute(attribute).strip();
        if (!text.matches("\\d{0,6}")) {
            throw new InputException(file + ": " + attribute + " is '" + text + "'; make it a whole number.");
        }
        return text.isEmpty() ? absent : Integer.parseInt(text);
    }

    private static Stream<Element> descendants(Element parent, String tag) {
        NodeList found = parent.getElementsByTagNameNS("*", tag);
        return IntStream.range(0, found.getLength()).mapToObj(i -> (Element) found.item(i));
    }
}
