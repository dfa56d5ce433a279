package io.github.camelrfid.compatibility.api;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.component.RfidComponent;
import io.github.camelrfid.simulator.Simulator;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Compares the public API with {@code docs/api.txt}, which has one entry, such as a method or an option, per line. */
class ApiTest {
    private static final PublicApiListFile LISTING = new PublicApiListFile(Path.of("../docs/api.txt"));
    private static final Set<String> CURRENT = new TreeSet<>();

    @BeforeAll
    static void collectCurrentApi(@TempDir Path spool) throws Exception {
        PublicJavaTypeLister.of(RfidComponent.class).collect(CURRENT::add);
        PublicJavaTypeLister.of(Simulator.class).collect(CURRENT::add);
        PublicOptionAndSchemaLister.collect(CURRENT::add);
        PublicUriAndOperationLister.collect(CURRENT::add);
        PublicMonitoringNameLister.collect(CURRENT::add, spool);
        PublicCliCommandLister.collect(CURRENT::add);
        if (Boolean.getBoolean("regenerate")) {
            LISTING.add(CURRENT);
        }
    }

    @Test
    void everyListedEntryStillExists() throws IOException {
        List<String> missing = LISTING.missing(CURRENT);

        assertThat(missing)
                .withFailMessage(
                        "These API facts no longer hold. Users rely on them, so restore them:%n%s",
                        String.join("\n", missing))
                .isEmpty();
    }

    @Test
    void thePublicApiIsListedCompletely() throws IOException {
        List<String> unlisted = LISTING.unlisted(CURRENT);

        assertThat(unlisted)
                .withFailMessage(
                        "These API facts are new. Make them non-public, or add them to the API permanently with: mvn test -pl camel-rfid-compatibility -am -Dregenerate%n%s",
                        String.join("\n", unlisted))
                .isEmpty();
    }

    @Test
    void theComponentHasAtMostFortyPublicTypes() throws Exception {
        assertThat(PublicJavaTypeLister.of(RfidComponent.class).types())
                .contains(RfidComponent.class)
                .hasSizeLessThanOrEqualTo(40);
    }

    @ParameterizedTest
    @ValueSource(classes = {RfidComponent.class, Simulator.class})
    void noSignatureNamesATypeThatIsNotPublic(Class<?> member) throws Exception {
        PublicJavaTypeLister library = PublicJavaTypeLister.of(member);

        assertThat(library.ownTypesInSignatures())
                .isNotEmpty()
                .isSubsetOf(library.types().stream().map(Class::getName).toList());
    }

    @ParameterizedTest
    @CsvSource({
        "io.github.camelrfid.component.RfidComponent, component",
        "io.github.camelrfid.simulator.Simulator, simulator"
    })
    void eachPublicTypeHasJavadoc(Class<?> member, String module) throws Exception {
        for (Class<?> type : PublicJavaTypeLister.of(member).handWritten()) {
            Path source = Path.of(
                    "../camel-rfid-" + module,
                    "src/main/java",
                    type.getNestHost().getName().replace('.', '/') + ".java");
            // This pattern matches the end of a Javadoc comment, any annotations, and then the type's declaration.
            String documented = "\\*/\\s*(@[^;{]*)?public [a-z ]+ " + type.getSimpleName() + "\\b";

            assertThat(Files.readString(source))
                    .withFailMessage("%s has no Javadoc", type)
                    .containsPattern(documented);
        }
    }
}
