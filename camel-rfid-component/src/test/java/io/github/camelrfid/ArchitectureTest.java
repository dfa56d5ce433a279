package io.github.camelrfid;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.equivalentTo;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import io.github.camelrfid.component.RfidProtocol;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.internal.codec.FrameDecoder;
import io.github.camelrfid.internal.concurrent.MonotonicClock;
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

/** Checks the layers that docs/architecture.md describes. */
class ArchitectureTest {
    private static final String BASE = "io.github.camelrfid.";

    /**
     * The packages of each layer, starting with the top layer. A package may use the packages of lower layers, but not
     * the other packages of its own layer.
     */
    private static final List<List<String>> LAYERS = List.of(
            List.of("component", "internal.backlog"),
            List.of("internal.options"),
            List.of("internal.camel"),
            List.of("internal.presence"),
            List.of("internal.spool", "internal.format"),
            List.of("presence", "internal.delivery"),
            List.of("internal.protocol"),
            List.of("internal.reader"),
            List.of("internal.session"),
            List.of("internal.codec", "internal.link"),
            List.of("event", "operation", "error"),
            List.of("gs1", "internal.text", "internal.concurrent"),
            List.of("internal.heap"));

    private static final JavaClasses CLASSES = new ClassFileImporter()
            .importUrl(TagId.class.getProtectionDomain().getCodeSource().getLocation());

    /**
     * Returns the name under which the class's package is listed as part of a layer. For example, a class in
     * {@code internal.spool.storage} gives {@code internal.spool}. The protocols are kept apart from each other, so a
     * class in {@code internal.protocol.llrp.driver} gives {@code internal.protocol.llrp}.
     */
    private static String topPackageOf(JavaClass type) {
        String name = type.getBaseComponentType().getPackageName().substring(BASE.length());
        return name.startsWith("internal.protocol.")
                ? name.replaceFirst("^(internal\\.protocol\\.\\w+).*", "$1")
                : name.replaceFirst("^((internal\\.)?\\w+).*", "$1");
    }

    private static int layerOf(String topPackage) {
        return IntStream.range(0, LAYERS.size())
                .filter(layer -> LAYERS.get(layer).contains(topPackage.replaceFirst("(protocol)\\..*", "$1")))
                .findFirst()
                .orElseThrow(() -> new AssertionError("The package " + topPackage + " is in no layer"));
    }

    @Test
    void aPackageUsesOnlyThoseBelowIt() {
        List<String> upward = new ArrayList<>();
        for (JavaClass type : CLASSES) {
            String topPackage = topPackageOf(type);
            type.getDirectDependenciesFromSelf().stream()
                    .filter(use -> CLASSES.contain(
                            use.getTargetClass().getBaseComponentType().getName()))
                    .filter(use -> !topPackageOf(use.getTargetClass()).equals(topPackage))
                    .filter(use -> layerOf(topPackageOf(use.getTargetClass())) <= layerOf(topPackage))
                    .forEach(use -> upward.add(use.getDescription()));
        }

        assertThat(CLASSES.size()).isGreaterThan(100);
        assertThat(upward).isEmpty();
    }

    @Test
    void noPackagesFormACycle() {
        slices().matching(BASE + "(**)").should().beFreeOfCycles().check(CLASSES);
    }

    @Test
    void elapsedTimeIsReadOnlyThroughTheClock() {
        noClasses()
                .should()
                .callMethod(System.class, "nanoTime")
                .check(CLASSES.that(not(equivalentTo(MonotonicClock.class))));
    }

    @Test
    void onlyTheTopLayersUseCamel() {
        noClasses()
                .that()
                .resideOutsideOfPackages(
                        BASE + "component..",
                        BASE + "internal.backlog..",
                        BASE + "internal.options..",
                        BASE + "internal.camel..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.apache.camel..")
                .check(CLASSES);
    }

    @Test
    void theEpcCodecUsesNoInternalClass() {
        noClasses()
                .that()
                .resideInAPackage(BASE + "gs1..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage(BASE + "internal..")
                .check(CLASSES);
    }

    @Test
    void theSimulatorAndTheDeviceLibrariesAreUsedOnlyByLinks() {
        noClasses()
                .that()
                .resideOutsideOfPackage(BASE + "internal.link..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(BASE + "simulator..", "com.fazecast..", "org.hid4java..")
                .check(CLASSES);
    }

    @Test
    void aFrameDecoderHasNoIoAndNoClock() {
        noClasses()
                .that()
                .areAssignableTo(FrameDecoder.class)
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("java.io..", "java.net..", "java.time..", "io.netty..", "org.slf4j..")
                .orShould()
                .dependOnClassesThat()
                .areAssignableTo(MonotonicClock.class)
                .orShould()
                .callMethod(System.class, "nanoTime")
                .orShould()
                .callMethod(System.class, "currentTimeMillis")
                .check(CLASSES);
    }

    @Test
    void onlyTheListOfProtocolsUsesAProtocol() {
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

    /**
     * Checks that shared code does not contain the name of a protocol, such as {@code llrp}. Javadoc is exempt, because
     * the Javadoc of an endpoint option must say which protocols support the option.
     */
    @Test
    void noCodeOutsideItsPackageNamesAProtocol() throws IOException {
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
