package io.github.camelrfid.internal.format;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class EpcisVocabularyTest {
    private static final List<String> PIECES = List.of(
            "arrived:",
            "departed:",
            "receiving",
            "urn:epcglobal:cbv:bizstep:",
            "urn:epc:id:sgln:",
            "0614141.07346.0",
            "https://",
            "id.gs1.org/414/",
            "0614141073467",
            "x",
            ":",
            ",",
            " ",
            "%",
            "[",
            "é");

    private static List<String> randomTexts() {
        Random random = new Random(19);
        return random.ints(3000, 0, 5)
                .mapToObj(count -> random.ints(count, 0, PIECES.size())
                        .mapToObj(PIECES::get)
                        .collect(Collectors.joining()))
                .toList();
    }

    @Test
    void randomTextGivesKnownTermsOrUrisOrAnErrorThatNamesTheField() {
        for (String text : randomTexts()) {
            try {
                assertThat(EpcisVocabulary.BIZ_STEP.parseByEventType(text).values())
                        .allMatch(term -> EpcisVocabulary.BIZ_STEP.terms().contains(term)
                                || URI.create(term).isAbsolute());
            } catch (IllegalArgumentException e) {
                assertThat(e).as(text).hasMessageContaining("bizStep");
            }
        }
    }

    @Test
    void aRandomReadPointGivesAUriOrAnErrorThatNamesTheField() {
        for (String text : randomTexts()) {
            try {
                assertThat(URI.create(EpcisAndCloudEventUris.requireReadPoint(text))
                                .isAbsolute())
                        .isTrue();
            } catch (IllegalArgumentException e) {
                assertThat(e).as(text).hasMessageStartingWith("readPoint");
            }
        }
    }
}
