package io.github.camelrfid.catalog;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.component.RfidComponent;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/**
 * Checks the native-image hints against the sources, because the build creates no native image.
 * {@link GeneratedFilesTest} checks the reflection hints.
 */
class NativeImageHintsTest {
    private static final String HINTS = "/META-INF/native-image/io.github.camelrfid/camel-rfid-component/";

    @Test
    void aClassWithStaticRandomnessIsInitialisedAtRunTime() throws IOException {
        Path sources = ProjectFiles.ROOT.resolve("camel-rfid-component/src/main/java");
        Pattern staticRandom = Pattern.compile("static [^;(){]*=[^;]*(Random\\b|randomUUID)");
        List<String> classes = new ArrayList<>();
        for (Path file : ProjectFiles.files()) {
            if (file.startsWith(sources)
                    && staticRandom.matcher(Files.readString(file)).find()) {
                classes.add(
                        sources.relativize(file).toString().replace(".java", "").replaceAll("[/\\\\]", "."));
            }
        }
        Properties hints = new Properties();
        try (InputStream text = RfidComponent.class.getResourceAsStream(HINTS + "native-image.properties")) {
            hints.load(text);
        }

        assertThat(classes).contains("io.github.camelrfid.event.EventId");
        assertThat(hints.getProperty("Args").split("[=,]", -1)).containsAll(classes);
    }

    @Test
    void theResourcesThatCamelAndTheSerialLibraryLookForAreIncluded() throws Exception {
        String included = String.join(
                "|",
                ProjectFiles.JSON
                        .readTree(RfidComponent.class.getResourceAsStream(HINTS + "resource-config.json"))
                        .findValuesAsText("pattern"));
        List<String> needed =
                new ArrayList<>(List.of("Linux/x86_64/libjSerialComm.so", "Windows/x86_64/jSerialComm.dll"));
        ProjectFiles.componentFiles().keySet().stream()
                .filter(name -> name.matches("META-INF/(services|io)/.*"))
                .forEach(needed::add);

        assertThat(needed).hasSizeGreaterThan(8).allSatisfy(name -> {
            assertThat(name).matches(included);
            assertThat(RfidComponent.class.getResource("/" + name)).isNotNull();
        });
    }
}
