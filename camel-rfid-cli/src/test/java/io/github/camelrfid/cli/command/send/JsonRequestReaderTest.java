package io.github.camelrfid.cli.command.send;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelrfid.cli.CliRun;
import io.github.camelrfid.cli.input.TextInput;
import io.github.camelrfid.error.InvalidRequestException;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JsonRequestReaderTest {
    /**
     * In the input column, ~ stands for a line break. Each request is a JSON object with one field, n. The expected
     * column lists the value of n for each accepted request, and ! for each rejected request.
     */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {'n':1}~~{'n':2}                                     | 1 2
            [{'n':1},{'n':2}]                                    | 1 2
            [~ {~  'n': 1,~  'x': [~   {'y':{}}~  ]~ },~ {'n':2}~] | 1 2
            {~  'n': 1~}~{~  'n': 2~}                            | 1 2
            {'n':1,~ 'x':2}~{'n':2}                              | 1 2
            {'n':1} {'n':2},~{'n':3},                            | 1 2 3
            [{'n':1}]~[{'n':2}]~[]                               | 1 2
            `# one~{'n':1} # two`                                | 1
            {'n':1,'x':'}\\'{'}~{'n':2}                          | 1 2
            // one~{'n':1} // two~/*~{'n':2}~*/ {'n':3}          | 1 3
            /{'n':1}~{'n':2}~/* {'n':3}                          | ! 2
            {'n':1~{'n':2}                                       | ! 2
            {'n':1,~{'n':2}                                      | ! 2
            {'n':'cut~{'n':2}                                    | ! 2
            {'n':[~{'n':2}                                       | ! 2
            {'n':1~words~{'n':2}                                 | ! ! 2
            {'n':1},'x':2}~{'n':2}                               | ! 2
            {'n':1}}~{'n':2}                                     | ! 2
            {'n':1,'n':3}~{'n':2}                                | ! 2
            [1,2]~'text'~7~null~]~{'n':2}                        | ! ! ! ! ! 2
            [{'n':1},7,'a,b',[8,9],{'n':2}]                      | 1 ! ! ! 2
            [~ {'n':1,~ {'n':2}~]                                | ! 2
            [{'n':1},{'n':2}                                     | 1 2 !
            {'n':1,'x':'longer than the limit of this test, which is sixty characters'} {'n':3}~{'n':2} | ! 2
            """)
    void aMalformedRequestDoesNotAffectOtherRequests(String text, String expected) {
        JsonRequestReader file =
                new JsonRequestReader(TextInput.of(CliRun.json(text).replace('~', '\n')), 60);

        assertThat(Stream.generate(file::next)
                        .takeWhile(Objects::nonNull)
                        .limit(20)
                        .map(JsonRequestReaderTest::outcome))
                .containsExactly(expected.split(" "));
    }

    @Test
    void anErrorNamesItsLineInTheFile() {
        JsonRequestReader.Request entry =
                new JsonRequestReader(TextInput.of("\r\n\r\n{\r\n\r\n  \"n\": x\r\n}"), 60).next();

        assertThatThrownBy(entry::parse).hasMessageContainingAll("request on line 3", "in line 5");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {"n":1,}         | there is a trailing comma
            {"n":[1,]}       | there is a trailing comma
            {"n":1 /* a */}  | no comments
            {'n':1}          | straight double quotes
            {“n”:1}          | straight double quotes
            """)
    void aCommonSyntaxMistakeIsExplained(String text, String message) {
        assertThatThrownBy(new JsonRequestReader(TextInput.of(text), 60).next()::parse)
                .hasMessageContainingAll(message, "(at character ");
    }

    private static String outcome(JsonRequestReader.Request entry) {
        try {
            return String.valueOf(entry.parse().get("n"));
        } catch (InvalidRequestException e) {
            return "!";
        }
    }
}
