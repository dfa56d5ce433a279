package io.github.camelrfid.catalog;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.github.camelrfid.component.RfidComponent;
import io.github.camelrfid.internal.backlog.RfidSpoolComponent;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URISyntaxException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Reads the files of the source checkout and of the component's jar. */
final class ProjectFiles {
    static final Path ROOT = Path.of("..").toAbsolutePath().normalize();
    static final ObjectMapper JSON = new ObjectMapper();

    private ProjectFiles() {}

    /** Returns the catalog entry that Camel's generator wrote into the component. */
    static String catalogEntryText() {
        return catalogEntryText("rfid");
    }

    static String catalogEntryText(String scheme) {
        Class<?> component = scheme.equals("rfid") ? RfidComponent.class : RfidSpoolComponent.class;
        String folder = "/META-INF/" + component.getPackageName().replace('.', '/');
        try (InputStream entry = component.getResourceAsStream(folder + "/" + scheme + ".json")) {
            return new String(entry.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static JsonNode catalogEntry() {
        return catalogEntry("rfid");
    }

    static JsonNode catalogEntry(String scheme) {
        try {
            return JSON.readTree(catalogEntryText(scheme));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /**
     * Returns the name and content of each file in the component's jar or class directory. The content is a string with
     * one character for each byte, so that binary files can be searched too.
     */
    static Map<String, String> componentFiles() throws IOException, URISyntaxException {
        Path place = Path.of(RfidComponent.class
                .getProtectionDomain()
                .getCodeSource()
                .getLocation()
                .toURI());
        Map<String, String> contents = new TreeMap<>();
        try (FileSystem jar = Files.isDirectory(place) ? null : FileSystems.newFileSystem(place)) {
            Path root = jar == null ? place : jar.getPath("/");
            try (Stream<Path> files = Files.walk(root)) {
                for (Path file : files.filter(Files::isRegularFile).toList()) {
                    contents.put(
                            root.relativize(file).toString().replace('\\', '/'), Files.readString(file, ISO_8859_1));
                }
            }
        }
        return contents;
    }

    /** Returns all files of the checkout, except those in build output and hidden directories. */
    static List<Path> files() throws IOException {
        List<Path> files = new ArrayList<>();
        collect(ROOT, files);
        return files;
    }

    private static void collect(Path folder, List<Path> files) throws IOException {
        try (Stream<Path> children = Files.list(folder)) {
            for (Path child : children.sorted().toList()) {
                if (!Files.isDirectory(child)) {
                    files.add(child);
                } else if (!child.getFileName().toString().matches("target|node_modules|\\..*")) {
                    collect(child, files);
                }
            }
        }
    }
}
