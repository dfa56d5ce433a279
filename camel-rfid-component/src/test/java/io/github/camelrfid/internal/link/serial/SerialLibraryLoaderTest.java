package io.github.camelrfid.internal.link.serial;

import static io.github.camelrfid.testing.CamelRfidExtension.SGTIN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fazecast.jSerialComm.SerialPort;
import io.github.camelrfid.internal.link.RecordingLinkListener;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.ChildJvm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Tests where the native serial library is unpacked, and that the library's shutdown hook does not close open ports.
 */
@EnabledOnOs(value = OS.LINUX, disabledReason = "it uses /proc and pseudo-terminals")
@Tag("slow")
class SerialLibraryLoaderTest {
    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    @TempDir
    Path folder;

    private Path temporary;
    private Path home;

    @BeforeEach
    void createFolders() throws IOException {
        temporary = withMode(Files.createDirectory(folder.toRealPath().resolve("tmp")), "rwxr-xr-x");
        home = withMode(Files.createDirectory(folder.toRealPath().resolve("home")), "rwxr-xr-x");
    }

    private static Path withMode(Path path, String mode) throws IOException {
        return Files.setPosixFilePermissions(path, PosixFilePermissions.fromString(mode));
    }

    /** Loads the library in a new JVM, kills that JVM, and returns the path of the native library that was loaded. */
    private Path load(Object libraryPath) throws IOException {
        try (ChildJvm child = new ChildJvm(folder, 32, Loader.class, temporary, home, libraryPath)) {
            assertThat(child.awaitLine("properties:")).isEqualTo("[" + libraryPath + "] null");
            return Path.of(child.awaitLine("loaded:"));
        }
    }

    private static List<Path> contents(Path root) throws IOException {
        try (Stream<Path> paths = Files.walk(root)) {
            return paths.skip(1).sorted().toList();
        }
    }

    @Test
    void theLibraryIsPrivateAndASecondStartRepairsItAndAddsNoFiles() throws IOException {
        Path library = load("");
        List<Path> files = contents(temporary);
        Files.writeString(library, "damaged");

        assertThat(load("")).isEqualTo(library);
        assertThat(contents(temporary)).isEqualTo(files).contains(library);
        assertThat(contents(home)).isEmpty();
        for (Path path : files) {
            assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(path)))
                    .as("%s", path)
                    .endsWith("------");
        }
    }

    @Test
    void theUsersLibraryPathIsUsedAndACopyInTheSharedFolderIsNot() throws IOException {
        Path library = load("");
        Path own = Files.createDirectory(folder.toRealPath().resolve("own"));
        Path ownCopy = Files.copy(library, own.resolve(library.getFileName()));
        Path shared = Files.createDirectories(temporary.resolve("jSerialComm").resolve(Loader.version()));
        Files.copy(library, shared.resolve(library.getFileName()));
        List<Path> files = contents(temporary);

        assertThat(load(own)).isEqualTo(ownCopy);
        assertThat(load("")).isEqualTo(library);
        assertThat(load(own.resolve("missing")).toString())
                .startsWith(temporary.resolve(".camel-rfid-").toString());
        assertThat(contents(temporary)).isEqualTo(files);
    }

    @Test
    void theHomeFolderIsPreferredToATemporaryFolderInWhichOthersCanRename() throws IOException {
        withMode(temporary, "rwxrwxrwx");

        assertThat(load("")).startsWith(home);
    }

    @Test
    void aFolderThatOthersCanWriteOrThatIsALinkIsRefused() throws IOException {
        Path path = withMode(NativeLibraryFolder.in(temporary).path(), "rwxrwxrwx");
        assertThatThrownBy(() -> NativeLibraryFolder.in(temporary)).hasMessageContaining("mode 700");
        assertThat(load("")).startsWith(home);

        Files.delete(path);
        Files.createSymbolicLink(path, NativeLibraryFolder.in(home).path());
        assertThatThrownBy(() -> NativeLibraryFolder.in(temporary)).hasMessageContaining("mode 700");
    }

    /**
     * Loads the library in a child JVM. The arguments are the temporary folder, the home folder and the library path.
     */
    static final class Loader {
        static String version() {
            SerialLibraryLoader.load();
            return SerialPort.getVersion();
        }

        public static void main(String[] arguments) throws IOException {
            System.setProperty("java.io.tmpdir", arguments[0]);
            System.setProperty("user.home", arguments[1]);
            System.setProperty("jSerialComm.library.path", arguments[2]);
            SerialLibraryLoader.load();
            System.out.println("properties: [" + System.getProperty("jSerialComm.library.path") + "] "
                    + System.getProperty("fazecast.jSerialComm.appid"));
            Files.readAllLines(Path.of("/proc/self/maps")).stream()
                    .filter(line -> line.contains("libjSerialComm"))
                    .forEach(line -> System.out.println("loaded: " + line.substring(line.indexOf('/'))));
            ChildJvm.awaitParent();
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aPortOutlivesTheLibrarysShutdownHookAndDoesNotKeepTheJvmAlive(boolean applicationLoadsFirst) throws Exception {
        Path port = fixture.closeAfterTest(new MmReader()
                        .add(Gen2Tag.of(SGTIN))
                        .readContinuously(true)
                        .openPty())
                .path();

        try (ChildJvm child = new ChildJvm(folder, 32, ExitWithOpenPortMain.class, port, applicationLoadsFirst, home)) {
            child.finish();

            assertThat(child.output()).contains("still reading").doesNotContain("Exception");
        }
    }

    /**
     * A program that exits while a serial port is open, and reads from the port after jSerialComm's shutdown hook has
     * ended.
     */
    static final class ExitWithOpenPortMain {
        public static void main(String[] arguments) {
            System.setProperty("user.home", arguments[2]);
            CompletableFuture<Thread> libraryHook = new CompletableFuture<>();
            Thread applicationHook = new Thread() {
                @Override
                public synchronized void start() {
                    libraryHook.complete(Thread.currentThread());
                }
            };
            boolean applicationLoadsFirst = Boolean.parseBoolean(arguments[1]);
            if (applicationLoadsFirst) {
                SerialPort.addShutdownHook(applicationHook);
            }
            RecordingLinkListener events = new RecordingLinkListener();
            new SerialSpec(arguments[0], SerialSettings.of(9600), new ModemLines(ModemLines.Rts.ON, true))
                    .newLink(RecordingLinkListener.newThreads())
                    .open(events);
            events.opened.join();
            if (!applicationLoadsFirst) {
                SerialPort.addShutdownHook(applicationHook);
            }
            Runtime.getRuntime().addShutdownHook(new Thread(() -> {
                CamelRfidExtension.awaitUntil(
                        () -> libraryHook.isDone() && !libraryHook.join().isAlive());
                events.received.clear();
                CamelRfidExtension.awaitUntil(() -> events.received.size() > 1);
                System.out.println("still reading");
            }));
            System.exit(0);
        }
    }
}
