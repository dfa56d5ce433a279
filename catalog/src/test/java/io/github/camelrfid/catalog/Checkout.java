package io.github.camelrfid.catalog;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.github.camelrfid.component.RfidComponent;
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

/** The files of the checkout and of the component's jar. */
final class Checkout {
    static final Path ROOT = Path.of("..").toAbsolutePath().normalize();
    static final ObjectMapper JSON = new ObjectMapper();

    private Checkout() {}

    /** The catalog entry as Camel's generator has written it into the component. */
    static String entryText() {
        try (InputStream entry =
                RfidComponent.class.getResourceAsStream("/META-INF/io/github/camelrfid/component/rfid.json")) {
            return new String(entry.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static JsonNode entry() {
        try {
            return JSON.readTree(entryText());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The component's jar or folder of classes: each file's name, and its bytes as characters. */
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

    /** Without what builds and tools have left. */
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
