package org.copeflow.netcdf;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.copeflow.errors.InputException;
import org.jspecify.annotations.Nullable;
import ucar.nc2.NetcdfFile;
import ucar.nc2.ncml.NcMLReader;

/** Opens NcML files. NetCDF-Java expands external entities (XXE), so a DOCTYPE is refused, also in nested NcML. */
final class Ncml {
    private Ncml() {}

    static NetcdfFile open(Path path) throws IOException {
        refuseDoctype(path.toAbsolutePath().normalize(), new HashSet<>());
        try (InputStream text = Files.newInputStream(path)) {
            return NcMLReader.readNcML(
                    new InputStreamReader(text, StandardCharsets.UTF_8), "file:" + path.toAbsolutePath(), null);
        }
    }

    private static void refuseDoctype(Path path, Set<Path> seen) throws IOException {
        if (!seen.add(path)) {
            return;
        }
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        try (InputStream text = Files.newInputStream(path)) {
            XMLStreamReader xml = factory.createXMLStreamReader(text);
            while (xml.hasNext()) {
                int event = xml.next();
                if (event == XMLStreamConstants.DTD) {
                    throw new InputException(
                            path + " has a DOCTYPE, which could make it read other files; remove that line.");
                }
                String location =
                        event == XMLStreamConstants.START_ELEMENT ? xml.getAttributeValue(null, "location") : null;
                if (location != null) {
                    Path target = path.resolveSibling(location.replaceFirst("^file:", ""));
                    for (Path named : ncmlAt(target.normalize(), xml.getAttributeValue(null, "suffix"))) {
                        refuseDoctype(named, seen);
                    }
                }
            }
        } catch (XMLStreamException e) {
            throw new IOException(String.valueOf(e.getMessage()).replace('\n', ' '), e);
        }
    }

    /** The NcML files at a location: a file, or a directory that an aggregation scans, optionally by suffix. */
    private static List<Path> ncmlAt(Path location, @Nullable String suffix) throws IOException {
        if (!Files.exists(location)) {
            return List.of();
        }
        String ending = suffix != null && Files.isDirectory(location) ? suffix : "";
        try (Stream<Path> files = Files.walk(location)) {
            return files.filter(Files::isRegularFile)
                    .filter(file -> file.toString().matches("(?i).*\\.(nc|x)ml"))
                    .filter(file -> file.toString().endsWith(ending))
                    .toList();
        }
    }
}
