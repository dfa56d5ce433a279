package io.github.camelrfid;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import io.github.camelrfid.component.RfidProtocol;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.internal.codec.FrameDecoder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds the floors that docs/architecture.md draws. */
class ArchitectureTest {
    private static final String BASE = "io.github.camelrfid.";

    /** From the top. A package may use those on lower floors, and none beside it. */
    private static final List<List<String>> FLOORS = List.of(
            List.of("component"),
            List.of("internal.camel"),
            List.of("internal.site", "internal.spool", "internal.format"),
            List.of("presence", "internal.delivery"),
            List.of("internal.protocol"),
            List.of("internal.reader"),
            List.of("internal.session"),
            List.of("internal.link"),
            List.of("event", "operation", "error"),
            List.of("gs1", "internal.text"));

    private static final JavaClasses CLASSES = new ClassFileImporter()
            .importUrl(TagId.class.getProtectionDomain().getCodeSource().getLocation());

    /** Each reader family is a room of its own. */
    private static String roomOf(JavaClass type) {
        String name = type.getBaseComponentType().getPackageName().substring(BASE.length());
        return name.startsWith("internal.protocol.")
                ? name.replaceFirst("^(internal\\.protocol\\.\\w+).*", "$1")
                : name.replaceFirst("^((internal\\.)?\\w+).*", "$1");
    }

    private static int floorOf(String room) {
        return IntStream.range(0, FLOORS.size())
                .filter(floor -> FLOORS.get(floor).contains(room.replaceFirst("(protocol)\\..*", "$1")))
                .findFirst()
                .orElseThrow(() -> new AssertionError("The package " + room + " is on no floor"));
    }

    @Test
    void aPackageUsesOnlyThoseBelowIt() {
        List<String> upward = new ArrayList<>();
        for (JavaClass type : CLASSES) {
            String room = roomOf(type);
            type.getDirectDependenciesFromSelf().stream()
                    .filter(use -> CLASSES.contain(
                            use.getTargetClass().getBaseComponentType().getName()))
                    .filter(use -> !roomOf(use.getTargetClass()).equals(room))
                    .filter(use -> floorOf(roomOf(use.getTargetClass())) <= floorOf(room))
                    .forEach(use -> upward.add(use.getDescription()));
        }

        assertThat(CLASSES.size()).isGreaterThan(100);
        assertThat(upward).isEmpty();
    }

    @Test
    void onlyTheTopTwoFloorsKnowCamel() {
        noClasses()
                .that()
                .resideOutsideOfPackages(BASE + "component..", BASE + "internal.camel..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.apache.camel..")
                .check(CLASSES);
    }

    @Test
    void theEpcCodecNeedsNothingOfOurs() {
        noClasses()
                .that()
                .resideInAPackage(BASE + "gs1..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage(BASE + "internal..")
                .check(CLASSES);
    }

    @Test
    void theSimulatorAndTheDeviceLibrariesAreKnownToTheLinksAlone() {
        noClasses()
                .that()
                .resideOutsideOfPackage(BASE + "internal.link..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(BASE + "simulator..", "com.fazecast..", "org.hid4java..")
                .check(CLASSES);
    }

    @Test
    void aFramerHasNoIoAndNoClock() {
        noClasses()
                .that()
                .areAssignableTo(FrameDecoder.class)
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("java.io..", "java.net..", "java.time..", "io.netty..", "org.slf4j..")
                .orShould()
                .callMethod(System.class, "nanoTime")
                .orShould()
                .callMethod(System.class, "currentTimeMillis")
                .check(CLASSES);
    }

    @Test
    void onlyTheListOfProtocolsUsesAFamily() {
        noClasses()
                .that()
                .resideOutsideOfPackage(BASE + "internal.protocol..")
                .and()
                .doNotBelongToAnyOf(RfidProtocol.class)
                .should()
                .dependOnClassesThat()
                .resideInAPackage(BASE + "internal.protocol..")
                .check(CLASSES);
    }

    /** The options' own texts may say which family has one. */
    @Test
    void noCodeOutsideItsFolderNamesAFamily() throws IOException {
        Pattern name = Pattern.compile(Stream.of(RfidProtocol.values())
                .map(RfidProtocol::name)
                .collect(Collectors.joining("|", "(?<!:)\\b(", ")\\b")));
        List<String> naming = new ArrayList<>();
        try (Stream<Path> files = Files.walk(Path.of("src", "main", "java"))) {
            for (Path file :
                    files.filter(each -> each.toString().endsWith(".java")).toList()) {
                String code = Files.readString(file).replaceAll("(?s)/\\*\\*.*?\\*/", "");
                if (!code.contains("package " + BASE + "internal.protocol.")
                        && name.matcher(code).find()) {
                    naming.add(file.getFileName().toString());
                }
            }
        }

        assertThat(naming).containsExactly("RfidProtocol.java");
    }
}
