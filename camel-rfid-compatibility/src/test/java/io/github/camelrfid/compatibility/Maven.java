package io.github.camelrfid.compatibility;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Runs Maven as on a machine that has never had our artifacts, with a local repository under target. */
final class Maven implements AutoCloseable {
    static final String VERSION = System.getProperty("camel-rfid.version");
    private static final Path OURS = Path.of("io", "github", "camelrfid");

    private final Path repository;

    Maven() throws IOException {
        repository = Files.createTempDirectory(Path.of("target").toAbsolutePath(), "repository");
        linkAllButOurs(Path.of(System.getProperty("maven.repository")));
    }

    /** Others' artifacts are not downloaded again: their folders are links into the usual local repository. */
    private void linkAllButOurs(Path usual) throws IOException {
        Path folder = Path.of("");
        for (Path step : OURS) {
            Files.createDirectories(repository.resolve(folder));
            for (String name :
                    Objects.requireNonNullElse(usual.resolve(folder).toFile().list(), new String[0])) {
                Path child = folder.resolve(name);
                if (!name.equals(step.toString()) && Files.isDirectory(usual.resolve(child))) {
                    Files.createSymbolicLink(repository.resolve(child), usual.resolve(child));
                }
            }
            folder = folder.resolve(step);
        }
    }

    Path installed(String artifactId, String ending) {
        return repository
                .resolve(OURS)
                .resolve(artifactId)
                .resolve(VERSION)
                .resolve(artifactId + "-" + VERSION + ending);
    }

    /** What the build printed. It must succeed. */
    String run(Path project, String... arguments) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("maven.home"), "bin", "mvn").toString(),
                "--batch-mode",
                "--no-transfer-progress",
                "-Dmaven.repo.local=" + repository,
                "-Dcamel-rfid.version=" + VERSION));
        if (Files.isRegularFile(Path.of(System.getProperty("maven.settings", "")))) {
            command.add("--settings=" + System.getProperty("maven.settings"));
        }
        command.addAll(List.of(arguments));
        return execute(project, command);
    }

    /** What the command printed. It must succeed, and has time for a first download of its dependencies. */
    static String execute(Path folder, List<String> command) throws IOException, InterruptedException {
        Path log = Files.createTempFile(Path.of("target"), "run", ".log");
        ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
        builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
        builder.environment().merge("MAVEN_OPTS", "-XX:TieredStopAtLevel=1", (own, added) -> own + " " + added);
        Process process =
                builder.redirectErrorStream(true).redirectOutput(log.toFile()).start();
        try {
            boolean succeeded = process.waitFor(15, TimeUnit.MINUTES) && process.exitValue() == 0;
            String printed = Files.readString(log, ISO_8859_1);
            assertThat(succeeded)
                    .withFailMessage("%s failed:%n%s", command, printed)
                    .isTrue();
            return printed;
        } finally {
            process.descendants().forEach(ProcessHandle::destroyForcibly);
            process.destroyForcibly();
        }
    }

    /** The links go, so that no tool that cleans target can follow them. */
    @Override
    public void close() throws IOException {
        try (Stream<Path> files = Files.walk(repository)) {
            for (Path link : files.filter(Files::isSymbolicLink).toList()) {
                Files.delete(link);
            }
        }
    }
}
