package io.github.camelrfid.cli.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelrfid.cli.error.CliException;
import io.github.camelrfid.cli.input.CsvInput.Row;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CsvInputTest {
    private static List<Row> rows(String text) {
        CsvInput csv = CsvInput.open(TextInput.of(text), row -> row.indexOf(List.of("epc")) >= 0, "Add the column epc");
        List<Row> rows = new ArrayList<>();
        for (Row row = csv.next(); row != null; row = csv.next()) {
            rows.add(row);
        }
        return rows;
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "epc,note\n0A,x y\n",
                "\uFEFF\"EPC\";\"Note\"\r\n\"0A\";\"x y\"",
                "epc\tnote\r0A\tx y\r",
                "epc | note\n 0A\u00A0| \"x y\" \n",
                "sep=:\nepc:note\n0A:x y\n",
                "Export of \"dock\", 2026\n\n,\nepc,note\n,\n\n0A,x y\n# end\n",
                "// Reader: dock\n// EPC, Note\n0A,x y\n// EPC, Note\n",
                "epc,note\n=\"0A\",x y\nepc,note\n\u001A"
            })
    void aFileGivesTheSameCellsHoweverItWasSaved(String text) {
        assertThat(rows(text)).map(Row::cells).containsExactly(List.of("0A", "x y"));
    }

    @Test
    void aRowKnowsTheLineOnWhichItStarts() {
        assertThat(rows("title\r\nepc,note\r\n01,\"two\r\nlines\"\r\n\r\n02\r\n03,,,"))
                .map(row -> row.line() + " " + row.cell(0) + " " + row.cell(1))
                .containsExactly("3 01 two\nlines", "6 02 ", "7 03 ");
    }

    @Test
    void aBadRowIsReportedWithItsLine() {
        assertThatThrownBy(() -> rows("epc,rssi\n01,-50\n02,-50,5\n")).hasMessageContainingAll("line 3", "3 cells");
        assertThatThrownBy(() -> rows("epc,note\n01,\"open\n02,x\n")).hasMessageContainingAll("line 2", "not closed");
        assertThatThrownBy(() -> rows("id,note\n01,x\n")).hasMessageContainingAll("no header", "Add the column epc");
    }

    @Test
    void inputPastALimitIsRefused() {
        assertThatThrownBy(() -> rows("epc\n\"" + "x\n".repeat(CsvInput.MAX_ROW_CHARS)))
                .hasMessageContainingAll("line 2", "65536 characters");
        assertThatThrownBy(() -> rows("x".repeat(CsvInput.MAX_ROW_CHARS + 1)))
                .hasMessageContainingAll("line 1", "65536 characters");
        assertThatThrownBy(() -> rows("title\n".repeat(CsvInput.MAX_TITLE_LINES) + "epc\n"))
                .hasMessageContaining("first 100 lines");
    }

    @Test
    void randomTextGivesRowsInOrderOrAClearError() {
        List<String> pieces = List.of("epc", ",", ";", "\t", "\"", "\n", "\n", "\r", " ", "0A", "sep=", "=\"", "//");
        Random random = new Random(1);
        int withRows = 0;
        for (int i = 0; i < 2000; i++) {
            StringBuilder text = new StringBuilder(i % 2 == 0 ? "epc,a,b\n" : "");
            random.ints(12, 0, pieces.size()).mapToObj(pieces::get).forEach(text::append);
            try {
                List<Long> lines = rows(text.toString()).stream().map(Row::line).toList();
                assertThat(lines).isSorted().doesNotHaveDuplicates();
                withRows += lines.isEmpty() ? 0 : 1;
            } catch (CliException e) {
                assertThat(e).hasMessageStartingWith("Cannot read the argument");
            }
        }
        assertThat(withRows).isGreaterThan(100);
    }
}
