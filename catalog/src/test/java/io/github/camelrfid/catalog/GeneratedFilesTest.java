package io.github.camelrfid.catalog;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import io.github.camelrfid.component.RfidProtocol;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Checks that the committed generated files match the component. With {@code -Dregenerate}, it rewrites them. */
class GeneratedFilesTest {
    private static final String META_INF = "camel-rfid-component/src/main/resources/META-INF/";

    @TestFactory
    Stream<DynamicTest> aGeneratedFileIsCurrent() throws Exception {
        Map<String, String> files = new LinkedHashMap<>();
        files.put("catalog/rfid.json", ProjectFiles.catalogEntryText());
        files.put("catalog/rfid-spool.json", ProjectFiles.catalogEntryText("rfid-spool"));
        files.put(
                "docs/options.md",
                OptionsPageGenerator.of(ProjectFiles.catalogEntry(), ProjectFiles.catalogEntry("rfid-spool")));
        files.put(
                META_INF + "spring-configuration-metadata.json",
                pretty(SpringMetadataGenerator.of(ProjectFiles.catalogEntry())));
        files.put(
                META_INF + "native-image/io.github.camelrfid/camel-rfid-component/reflect-config.json",
                ReflectionHintsGenerator.text());
        for (RfidProtocol protocol : RfidProtocol.values()) {
            files.put(
                    "catalog/schemas/" + protocol + "-config.schema.json", pretty(ConfigSchemaGenerator.of(protocol)));
        }
        try (Stream<Path> kamelets = Files.list(ProjectFiles.ROOT.resolve("catalog/kamelets"))) {
            for (Path kamelet :
                    kamelets.filter(file -> file.toString().endsWith(".yaml")).toList()) {
                files.put(
                        "catalog/kamelets/" + kamelet.getFileName(),
                        Files.readString(kamelet)
                                .replaceFirst(
                                        "(?s)(\\sprotocol:\\R.*?enum: )\\[.*?]",
                                        "$1" + List.of(RfidProtocol.values())));
            }
        }
        return files.entrySet().stream()
                .map(file -> DynamicTest.dynamicTest(file.getKey(), () -> check(file.getKey(), file.getValue())));
    }

    private static void check(String name, String current) throws IOException {
        Path file = ProjectFiles.ROOT.resolve(name);
        if (Boolean.getBoolean("regenerate")) {
            Files.createDirectories(file.getParent());
            Files.writeString(file, current);
        }
        assertThat(file)
                .as("%s is stale. Run: mvn test -pl catalog -am -Dregenerate", name)
                .usingCharset(UTF_8)
                .hasContent(current);
    }

    private static String pretty(Object value) throws IOException {
        DefaultPrettyPrinter printer = new DefaultPrettyPrinter(
                Separators.createDefaultInstance().withObjectFieldValueSpacing(Separators.Spacing.AFTER));
        printer.indentObjectsWith(new DefaultIndenter("  ", "\n"));
        return ProjectFiles.JSON.writer(printer).writeValueAsString(value) + "\n";
    }
}
