package io.github.camelrfid.internal.link.serial;

import com.fazecast.jSerialComm.SerialPort;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Loads jSerialComm. Call {@link #load} before any use of {@link SerialPort}.
 *
 * <p>By default, jSerialComm unpacks its native library to a fixed path in the shared temporary folder, lets all users
 * write to the file, and loads whatever it finds there at the next start. This class unpacks the library into a
 * {@link NativeLibraryFolder} instead. On Windows the temporary folder belongs to one user, so the default stays.
 */
public final class SerialLibraryLoader {
    private static final Logger LOG = LoggerFactory.getLogger(SerialLibraryLoader.class);

    private static final String LIBRARY_PATH = "jSerialComm.library.path";
    private static final String APPLICATION_ID = "fazecast.jSerialComm.appid";

    /**
     * A relative path that leads to the file system's root from any folder up to 64 levels deep. At the root, each
     * further {@code ../} has no effect.
     */
    private static final String UP_TO_ROOT = "../".repeat(64);

    /**
     * Maps a word in the system property {@code os.name} to the folder in jSerialComm's jar that holds the native
     * libraries for that operating system.
     */
    private static final Map<String, String> SYSTEMS =
            Map.of("linux", "Linux", "mac", "OSX", "freebsd", "FreeBSD", "openbsd", "OpenBSD", "sunos", "Solaris");

    /**
     * The CPU architectures whose native libraries are unpacked. All are unpacked, because jSerialComm finds the right
     * library by trying to load each.
     */
    private static final List<String> ARCHITECTURES = List.of(
            "x86_64 x86 amd64 aarch64 arm64 armv5 armv6hf armv7hf armv8_32 armv8_64 ppc64le sparcv8plus_32 sparcv9_64"
                    .split(" ", -1));

    private static boolean loaded;

    private SerialLibraryLoader() {}

    /** Loads the library once. If that fails, this method or the first use of a port throws a {@link LinkageError}. */
    public static synchronized void load() {
        if (!loaded) {
            SerialShutdownHookBlocker.installDuring(
                    File.separatorChar == '\\' ? SerialPort::getVersion : SerialLibraryLoader::loadPrivately);
            loaded = true;
        }
    }

    private static void loadPrivately() {
        Optional<NativeLibraryFolder> folder = findFolder();
        Map<String, String> properties = new HashMap<>();
        if (System.getProperty(LIBRARY_PATH, "").isEmpty()) {
            folder.flatMap(SerialLibraryLoader::unpack).ifPresent(path -> properties.put(LIBRARY_PATH, path + "/"));
        }
        // jSerialComm always deletes old files in <temporary folder>/jSerialComm/<application id>. It also unpacks its
        // library there if loading from the library path fails. Other users could tamper with that folder. An
        // application id that starts with ../ makes the path lead to the current user's private folder instead. If
        // there is no private folder, the path leads below /dev/null, where nothing can be created.
        Path fallback = folder.map(NativeLibraryFolder::path)
                .orElse(Path.of("/dev/null"))
                .resolve(UUID.randomUUID().toString());
        properties.put(APPLICATION_ID, UP_TO_ROOT + fallback);
        try {
            initialiseWith(properties);
        } finally {
            delete(fallback);
        }
    }

    private static Optional<NativeLibraryFolder> findFolder() {
        List<Path> parents = Stream.of("java.io.tmpdir", "user.home")
                .map(property -> Path.of(System.getProperty(property, "/tmp")))
                .sorted(Comparator.comparing(NativeLibraryFolder::isReplaceableIn))
                .toList();
        for (Path parent : parents) {
            try {
                return Optional.of(NativeLibraryFolder.in(parent));
            } catch (IOException | UnsupportedOperationException e) {
                LOG.info("Cannot keep the native serial library in {}: {}", parent, e.toString());
            }
        }
        return Optional.empty();
    }

    /**
     * Unpacks the native libraries, and returns their folder. The folder's name contains a checksum of the libraries,
     * so that programs with different versions can run at once.
     */
    private static Optional<Path> unpack(NativeLibraryFolder folder) {
        try {
            Map<String, byte[]> libraries = readLibraries();
            CRC32 checksum = new CRC32();
            libraries.values().forEach(checksum::update);
            String version = "jSerialComm-" + Long.toHexString(checksum.getValue());
            for (Map.Entry<String, byte[]> library : libraries.entrySet()) {
                folder.store(version + library.getKey(), library.getValue());
            }
            return Optional.of(folder.path().resolve(version));
        } catch (IOException e) {
            LOG.warn("Cannot unpack the native serial library into {}: {}", folder.path(), e.toString());
            return Optional.empty();
        }
    }

    /** Returns the libraries for this operating system, by resource name. */
    private static Map<String, byte[]> readLibraries() throws IOException {
        String osName = System.getProperty("os.name", "").toLowerCase(Locale.ROOT);
        Map<String, byte[]> libraries = new TreeMap<>();
        for (Map.Entry<String, String> system : SYSTEMS.entrySet()) {
            if (osName.contains(system.getKey())) {
                String file = system.getValue().equals("OSX") ? "libjSerialComm.jnilib" : "libjSerialComm.so";
                for (String architecture : ARCHITECTURES) {
                    String name = "/" + system.getValue() + "/" + architecture + "/" + file;
                    try (InputStream resource = SerialPort.class.getResourceAsStream(name)) {
                        if (resource != null) {
                            libraries.put(name, resource.readAllBytes());
                        }
                    }
                }
            }
        }
        return libraries;
    }

    /**
     * Sets the given system properties, initialises jSerialComm, and restores the old values. jSerialComm reads the
     * properties only in its static initialiser.
     */
    private static void initialiseWith(Map<String, String> properties) {
        Map<String, Optional<String>> before = new HashMap<>();
        properties.forEach((name, value) -> before.put(name, Optional.ofNullable(System.setProperty(name, value))));
        try {
            LOG.debug("Initialised jSerialComm {}", SerialPort.getVersion());
        } finally {
            before.forEach((name, value) ->
                    value.ifPresentOrElse(old -> System.setProperty(name, old), () -> System.clearProperty(name)));
        }
    }

    private static void delete(Path folder) {
        if (Files.isDirectory(folder)) {
            try (Stream<Path> paths = Files.walk(folder)) {
                for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
                    Files.delete(path);
                }
            } catch (IOException e) {
                LOG.debug("Cannot delete {}", folder, e);
            }
        }
    }
}
