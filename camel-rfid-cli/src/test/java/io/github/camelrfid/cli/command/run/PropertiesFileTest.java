package io.github.camelrfid.cli.command.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PropertiesFileTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "C:\\rfid\\tags",
                "C:\\users\\me\\",
                "file:D:\\new",
                ".\\tags",
                "data\\spool",
                "\\\\server\\share",
                "{{base}}\\tags"
            })
    void aWindowsPathKeepsItsBackslashes(String path) throws IOException {
        assertThat(PropertiesFile.parse("dir = " + path + "\nnext=1\n")).isEqualTo(Map.of("dir", path, "next", "1"));
    }

    @Test
    void correctEscapesKeepTheirMeaning() throws IOException {
        assertThat(PropertiesFile.parse("dir=C\\:\\\\rfid\\\\x\nspool=C:\\\\tags\ntext=a\\tb\\u00E4,\\\n  c\n"))
                .isEqualTo(Map.of("dir", "C:\\rfid\\x", "spool", "C:\\tags", "text", "a\tbä,c"));
    }

    @Test
    void anAmbiguousBackslashInAPathIsNamed() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> PropertiesFile.parse("spoolDirectory=data\\tags"))
                .withMessageContaining("backslash");
    }

    @Test
    void randomTextIsParsedOrRefusedBecauseOfABackslash() throws IOException {
        Random random = new Random(19);
        List<String> pieces = List.of("dir", "=", ":", " ", "\\", "\\", "C:", "u", "t", "00E4", "\n", "#", "$1", ".");
        int refused = 0;
        for (int i = 0; i < 5000; i++) {
            String text = random.ints(random.nextInt(12), 0, pieces.size())
                    .mapToObj(pieces::get)
                    .collect(Collectors.joining());
            try {
                assertThat(PropertiesFile.parse("first=1\n" + text)).containsEntry("first", "1");
            } catch (IllegalArgumentException e) {
                assertThat(e).hasMessageContaining("backslash");
                refused++;
            }
        }
        assertThat(refused).isBetween(1, 1000);
    }
}
