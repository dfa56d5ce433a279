package io.github.camelrfid.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.simulator.TcpServer;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.jar.JarFile;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Runs {@code mvn install} on a copy of this project, and then builds and runs separate test projects that depend on
 * the installed artifacts. The logs are written to {@code target}.
 */
@EnabledOnOs({OS.LINUX, OS.MAC})
class InstalledArtifactsIT {
    private static final Path CHECKOUT = Path.of("..").toAbsolutePath().normalize();
    private static final String PACKAGE = "io/github/camelrfid/compatibility/";

    private static MavenRunner maven;

    @TempDir
    Path project;

    @BeforeAll
    static void install(@TempDir Path copy) throws Exception {
        maven = new MavenRunner();
        copy(CHECKOUT, copy);
        maven.run(
                copy,
                "install",
                "--projects=camel-rfid-cli,camel-rfid-examples/support",
                "--also-make",
                "-Dquick",
                "-DskipLint",
                "-Dmaven.test.skip",
                "-Dmaven.javadoc.skip=false");
    }

    @AfterAll
    static void close() throws IOException {
        maven.close();
    }

    @ParameterizedTest
    @CsvSource({
        "camel-rfid-component, camel-rfid-component, .jar",
        "camel-rfid-component, camel-rfid-component, -sources.jar",
        "camel-rfid-component, camel-rfid-component, -javadoc.jar",
        "camel-rfid-simulator, camel-rfid-simulator, .jar",
        "camel-rfid-simulator, camel-rfid-simulator, -sources.jar",
        "camel-rfid-simulator, camel-rfid-simulator, -javadoc.jar",
        "catalog, camel-rfid-catalog, .jar"
    })
    void aSecondBuildInAnotherDirectoryIsIdentical(String folder, String artifactId, String suffix) throws IOException {
        Path second = maven.installed(artifactId, suffix);

        assertSameBytes(CHECKOUT.resolve(folder).resolve("target").resolve(second.getFileName()), second);
    }

    @Test
    void theCliJarIsReproducibleAndSelfContained() throws Exception {
        Files.copy(maven.installed("camel-rfid-cli", ".jar"), project.resolve("rfid.jar"));
        Files.writeString(project.resolve("routes.yaml"), """
                - from:
                    uri: kamelet:rfid-reads-source?protocol=mm&transport=sim
                    steps:
                      - log: "${body}"
                """);

        assertSameBytes(CHECKOUT.resolve("camel-rfid-cli/target/rfid.jar"), project.resolve("rfid.jar"));
        assertThat(java("-jar", "rfid.jar", "watch", "rfid:mm:sim", "--count=4", "--seconds=120"))
                .contains("3034257BF7194E4000001A85");
        assertThat(java("-jar", "rfid.jar", "run", "routes.yaml", "--seconds=1"))
                .contains("Running 1 route");
    }

    @Test
    void theSourcesJarIsCompleteAndTheJavadocCoversOnlyTheApi() throws IOException {
        assertThat(checksums(maven.installed("camel-rfid-component", "-sources.jar")))
                .containsKeys(
                        "io/github/camelrfid/event/TagEvent.java",
                        "io/github/camelrfid/internal/session/LinkSession.java");
        assertThat(checksums(maven.installed("camel-rfid-component", "-javadoc.jar"))
                        .keySet())
                .anyMatch(name -> name.endsWith("io/github/camelrfid/event/TagEvent.html"))
                .noneMatch(name -> name.contains("/internal/"));
    }

    @Test
    void theBundleRequiresNoOptionalDependency() throws IOException {
        try (JarFile jar =
                new JarFile(maven.installed("camel-rfid-component", ".jar").toFile())) {
            String imports = jar.getManifest().getMainAttributes().getValue("Import-Package");

            assertThat(imports.replaceAll("\"[^\"]*\"", "").split(",", -1))
                    .filteredOn(clause -> !clause.contains("resolution:=optional"))
                    .isNotEmpty()
                    .allMatch(clause -> clause.matches(
                            "(org.apache.camel|io.netty|org.slf4j|com.fasterxml.jackson|com.fazecast|javax|jdk)\\b.*"));
        }
    }

    /** The Kamelet tests are skipped on 4.22.3, because camel-kamelet was not available in that version. */
    @ParameterizedTest
    @CsvSource({"4.14.0, -Pkamelets", "4.18.0, -Pkamelets", "4.22.3, -DexcludedGroups=kamelets"})
    void theJarWorksOnCamel(String version, String kamelets) throws Exception {
        createProject("full", "test", "CamelVersionChecks");

        assertThat(maven.run(
                        project,
                        "test",
                        "-Dtest=CamelVersionChecks",
                        "-Dcamel.version=" + version,
                        kamelets,
                        "-DargLine=-XX:TieredStopAtLevel=1"))
                .containsPattern("Tests run: [1-9]\\d+, Failures: 0, Errors: 0, Skipped: 0");
    }

    @ParameterizedTest
    @ValueSource(strings = {"4.14.0", "4.22.3"})
    void aMinimalProjectKeepsItsCamelVersionAndRuns(String version) throws Exception {
        createProject("lean", "main", "MinimalDependenciesApplication");
        maven.run(
                project,
                "compile",
                "dependency:build-classpath",
                "-Dmdep.outputFile=classpath",
                "-Dcamel.version=" + version);
        String classPath = Files.readString(project.resolve("classpath"));
        List<String> jars = Stream.of(classPath.split(File.pathSeparator))
                .map(jar -> Path.of(jar).getFileName().toString())
                .toList();

        assertThat(jars)
                .filteredOn(jar -> jar.matches("camel-(?!rfid-component|netty).*"))
                .isNotEmpty()
                .allMatch(jar -> jar.endsWith("-" + version + ".jar"));
        assertThat(jars)
                .allMatch(jar -> jar.matches(
                        "(camel|netty|jackson|commons-pool2|jSerialComm|jspecify|slf4j-api|jakarta)[-.].*"));

        Gen2Tag tag = Gen2Tag.of("3034257BF7194E4000001A85");
        try (TcpServer reader = new MmReader().add(tag).serveTcp()) {
            assertThat(java(
                            "-cp",
                            "target/classes" + File.pathSeparator + classPath,
                            PACKAGE + "MinimalDependenciesApplication",
                            reader.uri()))
                    .contains("urn:epc:id:sgtin:0614141.812345.6789")
                    .contains("needs the artifact io.github.camelrfid:camel-rfid-simulator")
                    .contains("needs the artifact org.hid4java:hid4java")
                    .contains("needs the artifact org.xerial:sqlite-jdbc")
                    .doesNotContain("NoClassDefFoundError");
        }
        assertThat(tag.memory(Gen2Tag.Bank.USER)).startsWith("CAFE");
    }

    @Test
    void aCopyOfTheSpringBootExamplePassesOnTheNextMajorVersion() throws Exception {
        copy(CHECKOUT.resolve("camel-rfid-examples/spring-boot"), project);

        assertThat(maven.run(project, "verify", "-Dspring-boot.version=4.1.3", "-Dcamel.version=4.22.3"))
                .containsPattern("Tests run: [1-9]\\d*, Failures: 0, Errors: 0, Skipped: 0");
        assertThat(project.resolve("target/application.log")).content().contains("Apache Camel 4.22.3");
    }

    private static void assertSameBytes(Path first, Path second) throws IOException {
        assertThat(checksums(first))
                .as("The entries of %s. If a source has been removed since an earlier build, run mvn clean", first)
                .containsExactlyInAnyOrderEntriesOf(checksums(second));
        assertThat(Files.mismatch(first, second)).isEqualTo(-1);
    }

    private static Map<String, Long> checksums(Path file) throws IOException {
        try (JarFile jar = new JarFile(file.toFile())) {
            return jar.stream()
                    .collect(Collectors.toMap(ZipEntry::getName, ZipEntry::getCrc, (a, b) -> a, LinkedHashMap::new));
        }
    }

    private String java(String... arguments) throws IOException, InterruptedException {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        return MavenRunner.execute(
                project,
                Stream.concat(Stream.of(java, "-XX:TieredStopAtLevel=1"), Stream.of(arguments))
                        .toList());
    }

    private void createProject(String pom, String kind, String type) throws IOException {
        Files.copy(Path.of("src/test/projects", pom + ".xml"), project.resolve("pom.xml"));
        Path sources = Files.createDirectories(project.resolve("src/" + kind + "/java/" + PACKAGE));
        Files.copy(Path.of("src/test/java", PACKAGE, type + ".java"), sources.resolve(type + ".java"));
    }

    private static void copy(Path from, Path to) throws IOException {
        Files.createDirectories(to);
        try (Stream<Path> children = Files.list(from)) {
            for (Path child : children.toList()) {
                String name = child.getFileName().toString();
                if (Files.isRegularFile(child)) {
                    Files.copy(child, to.resolve(name));
                } else if (Files.isDirectory(child) && !name.equals("target") && !name.equals(".git")) {
                    copy(child, to.resolve(name));
                }
            }
        }
    }
}
