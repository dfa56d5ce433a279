package io.github.camelrfid.catalog;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.github.camelrfid.component.RfidComponent;
import io.github.camelrfid.internal.backlog.RfidSpoolComponent;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.regex.Pattern;
import org.apache.camel.catalog.CamelCatalog;
import org.apache.camel.catalog.DefaultCamelCatalog;
import org.apache.camel.catalog.EndpointValidationResult;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Validates the component's catalog entry and all documented URIs with Camel's catalog API, as an IDE does. */
class CatalogTest {
    /**
     * Matches an {@code rfid:} or {@code rfid-spool:} URI in a text. It also matches {@code {{reader}}?options},
     * because the example projects use that placeholder for the reader's URI. It does not match the name of a data
     * type, such as {@code rfid:epcis}.
     */
    private static final Pattern URI_IN_TEXT = Pattern.compile(
            "(?:(?<![\\w:.-])(?:rfid:[\\w{}]+:|rfid-spool:(?=[\\w/]))|\\{\\{reader}}(?=\\?))[^\\s\"'`|\\\\]*");

    private static final Pattern PLACEHOLDER = Pattern.compile("\\{\\{.*?}}|\\$\\{.*?}|\\$\\w+|<\\w+>|%[sd]|\\.\\.\\.");
    private static final CamelCatalog CATALOG = new DefaultCamelCatalog();

    @BeforeAll
    static void addTheComponent() {
        CATALOG.addComponent("rfid", RfidComponent.class.getName(), ProjectFiles.catalogEntryText());
        CATALOG.addComponent(
                "rfid-spool", RfidSpoolComponent.class.getName(), ProjectFiles.catalogEntryText("rfid-spool"));
    }

    @Test
    void everyUriInTheDocsAndExamplesIsValid() throws IOException {
        List<String> errors = new ArrayList<>();
        int count = 0;
        for (Path file : ProjectFiles.files()) {
            String name = ProjectFiles.ROOT.relativize(file).toString().replace('\\', '/');
            if (name.matches(".*\\.(md|yaml|properties)|camel-rfid-(examples|cli)/.*\\.java")
                    && !name.contains("/test/")) {
                for (String uri : urisIn(Files.readString(file))) {
                    count++;
                    validationError(uri).ifPresent(error -> errors.add(name + ": " + uri + "\n" + error));
                }
            }
        }

        assertThat(count).isGreaterThan(50);
        assertThat(errors).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            from("rfid:mm:tcp:dock-1?repeatAftre=5s")          | repeatAftre
            `rfid:{{protocol}}:sim?timeout={{t}}&emit=tags`    | tags
            .to("{{reader}}?opperation=write")                 | opperation
            rfid watch rfid:mn:tcp:dock-1.                     | mn
            (rfid:mm:udp:dock-1)                               | udp
            rfid:mm:sim?minRssi=strong                         | strong
            from("rfid-spool:data/erp?batchSise=5")            | batchSise
            """)
    void aMisspeltUriIsRejected(String text, String word) {
        assertThat(urisIn(text))
                .singleElement()
                .satisfies(uri -> assertThat(validationError(uri).orElseThrow()).contains(word));
    }

    @Test
    void everyOptionAndHeaderIsDescribedAndGrouped() {
        for (String part : List.of("properties", "componentProperties", "headers")) {
            assertThat(ProjectFiles.catalogEntry().get(part).properties())
                    .isNotEmpty()
                    .allSatisfy(item -> {
                        assertThat(item.getValue().path("description").asText())
                                .as(item.getKey())
                                .hasSizeGreaterThan(10);
                        assertThat(item.getValue().path("group").asText())
                                .as(item.getKey())
                                .isNotEmpty();
                    });
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"properties", "componentProperties"})
    void passwordsAndKeysAreMarkedSecret(String part) {
        JsonNode options = ProjectFiles.catalogEntry().get(part);
        List<String> secret = options.propertyStream()
                .filter(option -> option.getValue().get("secret").asBoolean())
                .map(Map.Entry::getKey)
                .toList();

        assertThat(secret).contains("accessPassword", "killPassword", "mifareKeySecret");
        assertThat(options.propertyStream()
                        .map(Map.Entry::getKey)
                        .filter(name -> name.matches(".*(Password|Secret|Key)")))
                .isEqualTo(secret);
    }

    @Test
    void theJarHasTheDescriptorThatToolsLookFor() throws IOException {
        List<Properties> descriptors = new ArrayList<>();
        for (URL url : Collections.list(
                getClass().getClassLoader().getResources("META-INF/services/org/apache/camel/component.properties"))) {
            try (InputStream text = url.openStream()) {
                descriptors.add(new Properties());
                descriptors.get(descriptors.size() - 1).load(text);
            }
        }

        assertThat(descriptors)
                .filteredOn(descriptor -> descriptor.get("components").equals("rfid rfid-spool"))
                .singleElement()
                .satisfies(descriptor -> assertThat(descriptor)
                        .containsEntry("artifactId", "camel-rfid-component")
                        .containsEntry(
                                "version",
                                ProjectFiles.catalogEntry()
                                        .at("/component/version")
                                        .asText()));
    }

    private static List<String> urisIn(String text) {
        return URI_IN_TEXT
                .matcher(text.replace("{{?", "{{").replace("&amp;", "&"))
                .results()
                .map(found -> found.group().replaceFirst("^\\{\\{reader}}", "rfid:mm:sim"))
                .map(uri -> uri.replaceFirst("(?<!\\.\\.)[.,;:)*]+$", ""))
                .filter(uri -> !uri.matches("rfid:\\w+")
                        && !uri.toLowerCase(Locale.ROOT).startsWith("rfid:protocol:transport"))
                .toList();
    }

    /**
     * Validates a URI with Camel's catalog, and returns the error, if any. The catalog does not accept placeholders in
     * the URI's path. A placeholder for the protocol is therefore replaced with "mm", and one for the transport with
     * "tcp".
     */
    private static Optional<String> validationError(String written) {
        String uri = PLACEHOLDER
                .matcher(written)
                .replaceAll("{{x}}")
                .replaceFirst("^rfid:(\\{\\{x}}|[A-Z]+):", "rfid:mm:")
                .replaceFirst("^(rfid:\\w+):(\\{\\{x}}|[A-Z]+)", "$1:tcp")
                .replaceAll("[?&]\\{\\{x}}(?=&|$)", "");
        EndpointValidationResult result = CATALOG.validateEndpointProperties(uri);
        return result.isSuccess() && result.getUnknownComponent() == null && result.getIncapable() == null
                ? Optional.empty()
                : Optional.of(String.valueOf(result.summaryErrorMessage(false, true, true)));
    }
}
