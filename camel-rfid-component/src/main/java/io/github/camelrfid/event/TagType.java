package io.github.camelrfid.event;

import com.fasterxml.jackson.annotation.JsonValue;

/** The air protocol of a tag. Its text is the JSON value. */
public enum TagType {
    /** UHF: EPC Gen2, ISO 18000-63. */
    GEN2("gen2"),
    /** HF labels, such as ICODE and Tag-it. */
    ISO15693("iso15693"),
    /** HF cards, such as Mifare and NTAG. */
    ISO14443A("iso14443a");

    private final String text;

    TagType(String text) {
        this.text = text;
    }

    @JsonValue
    @Override
    public String toString() {
        return text;
    }
}
