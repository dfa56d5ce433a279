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

/** Runs Maven with a temporary local repository that initially contains none of this project's artifacts. */
final class MavenRunner implements AutoCloseable {
    static final String VERSION = System.getProperty("camel-rfid.version");
    private static final Path OWN_GROUP_PATH = Path.of("io", "github", "camelrfid");

    private final Path repository;

    MavenRunner() throws IOException {
        repository = Files.createTempDirectory(Path.of("target").toAbsolutePath(), "repository");
        linkThirdPartyArtifacts(Path.of(System.getProperty("maven.repository")));
    }

    /**
     * Creates symbolic links from the temporary Maven repository to the third-party directories of the user's local
     * repository, so that those artifacts are not downloaded again.
     */
    private void linkThirdPartyArtifacts(Path userRepository) throws IOException {
        Path folder = Path.of("");
        for (Path step : OWN_GROUP_PATH) {
            Files.createDirectories(repository.resolve(folder));
            for (String name : Objects.requireNonNullElse(
                    userRepository.resolve(folder).toFile().list(), new String[0])) {
                Path child = folder.resolve(name);
                if (!name.equals(step.toString()) && Files.isDirectory(userRepository.resolve(child))) {
                    Files.createSymbolicLink(repository.resolve(child), userRepository.resolve(child));
                }
            }
            folder = folder.resolve(step);
        }
    }

    Path installed(String artifactId, String suffix) {
        return repository
                .resolve(OWN_GROUP_PATH)
                .resolve(artifactId)
                .resolve(VERSION)
                .resolve(artifactId + "-" + VERSION + suffix);
    }

    /** Runs a build, asserts that it succeeds, and returns its output. */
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

    /**
     * Runs a command, asserts that it succeeds, and returns its output. The timeout allows for downloading
     * dependencies.
     */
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

    /** Deletes the symbolic links, so that cleaning {@code target} cannot follow them into the user's repository. */
    @Override
    public void close() throws IOException {
        try (Stream<Path> files = Files.walk(repository)) {
            for (Path link : files.filter(Files::isSymbolicLink).toList()) {
                Files.delete(link);
            }
        }
    }
}
