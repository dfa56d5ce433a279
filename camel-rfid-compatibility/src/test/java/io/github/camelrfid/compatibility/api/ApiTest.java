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

/** Holds all that is public to docs/api.txt. */
class ApiTest {
    private static final Listing LISTING = new Listing(Path.of("../docs/api.txt"));
    private static final Set<String> CURRENT = new TreeSet<>();

    @BeforeAll
    static void gather(@TempDir Path spool) throws Exception {
        JavaFacts.of(RfidComponent.class).tell(CURRENT::add);
        JavaFacts.of(Simulator.class).tell(CURRENT::add);
        CatalogFacts.tell(CURRENT::add);
        EndpointFacts.tell(CURRENT::add);
        MonitoringFacts.tell(CURRENT::add, spool);
        CommandLineFacts.tell(CURRENT::add);
        if (Boolean.getBoolean("regenerate")) {
            LISTING.add(CURRENT);
        }
    }

    @Test
    void nothingThatIsListedHasGone() throws IOException {
        List<String> gone = LISTING.gone(CURRENT);

        assertThat(gone)
                .withFailMessage("Users rely on these. Bring them back:%n%s", String.join("\n", gone))
                .isEmpty();
    }

    @Test
    void allThatIsPublicIsListed() throws IOException {
        List<String> unlisted = LISTING.unlisted(CURRENT);

        assertThat(unlisted)
                .withFailMessage(
                        "These are new. Hide them, or promise them for good with: mvn test -pl camel-rfid-compatibility -am -Dregenerate%n%s",
                        String.join("\n", unlisted))
                .isEmpty();
    }

    @Test
    void theComponentHasAtMostFortyPublicTypes() throws Exception {
        assertThat(JavaFacts.of(RfidComponent.class).types())
                .contains(RfidComponent.class)
                .hasSizeLessThanOrEqualTo(40);
    }

    @ParameterizedTest
    @ValueSource(classes = {RfidComponent.class, Simulator.class})
    void noSignatureNamesATypeThatIsNotPublic(Class<?> member) throws Exception {
        JavaFacts library = JavaFacts.of(member);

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
        for (Class<?> type : JavaFacts.of(member).handWritten()) {
            Path source = Path.of(
                    "../camel-rfid-" + module,
                    "src/main/java",
                    type.getNestHost().getName().replace('.', '/') + ".java");
            // Only annotations may stand between the comment and the declaration.
            String documented = "\\*/\\s*(@[^;{]*)?public [a-z ]+ " + type.getSimpleName() + "\\b";

            assertThat(Files.readString(source))
                    .withFailMessage("%s has no Javadoc", type)
                    .containsPattern(documented);
        }
    }
}
