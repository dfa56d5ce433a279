package io.github.camelrfid.benchmarks.load;

import static java.util.Objects.requireNonNullElse;

import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.camel.util.FileUtil;

/** A PostgreSQL server with default settings, on loopback and in a temporary directory. */
public final class LocalPostgreSql implements Closeable {
    /** PostgreSQL refuses to run as root. If the benchmark runs as root, it starts PostgreSQL as this user. */
    private static final String UNPRIVILEGED_USER = "nobody";

    private final boolean root = System.getProperty("user.name").equals("root");
    private final Path programs;
    private final Path directory;

    public LocalPostgreSql(Path programs) throws IOException {
        this.programs = programs;
        this.directory = Files.createTempDirectory("rfid-postgresql");
    }

    /** Returns the directory of {@code initdb}, which is on the PATH or where Debian installs it. */
    public static Optional<Path> findPrograms() {
        List<Path> candidates = new ArrayList<>();
        Stream.of(System.getenv("PATH").split(File.pathSeparator)).map(Path::of).forEach(candidates::add);
        for (File version : requireNonNullElse(new File("/usr/lib/postgresql").listFiles(), new File[0])) {
            candidates.add(version.toPath().resolve("bin"));
        }
        return candidates.stream()
                .filter(path -> Files.isExecutable(path.resolve("initdb")))
                .findFirst();
    }

    /** Creates and starts the server, and returns its JDBC URL. Further parameters can be appended with {@code &}. */
    public String start() throws IOException {
        if (root) {
            Files.setOwner(
                    directory,
                    directory.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName(UNPRIVILEGED_USER));
        }
        int port;
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
        run("initdb", "--no-sync", "--auth=trust", "--username=rfid", "--encoding=UTF8", "--no-locale");
        run("pg_ctl", "--log=server.log", "--options=-h 127.0.0.1 -p " + port + " -k ''", "start");
        return "jdbc:postgresql://127.0.0.1:" + port + "/postgres?user=rfid";
    }

    private void run(String program, String... arguments) throws IOException {
        List<String> command = new ArrayList<>(root ? List.of("runuser", "-u", UNPRIVILEGED_USER, "--") : List.of());
        command.addAll(List.of(programs.resolve(program).toString(), "--pgdata=data"));
        command.addAll(List.of(arguments));
        Path output = directory.resolve(program + ".log");
        Process process = new ProcessBuilder(command)
                .directory(directory.toFile())
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        if (process.onExit().join().exitValue() != 0) {
            throw new IOException(program + " failed: " + Files.readString(output));
        }
    }

    @Override
    public void close() throws IOException {
        if (Files.exists(directory.resolve("data/postmaster.pid"))) {
            run("pg_ctl", "--mode=immediate", "stop");
        }
        FileUtil.removeDir(directory.toFile());
    }
}
