package io.github.camelrfid.event;

import com.fasterxml.jackson.annotation.JsonValue;

/** The air protocol of a tag. {@link #toString()} returns the value used in JSON. */
public enum TagType {
    /** UHF: EPC Gen2, ISO 18000-63. */
    GEN2("gen2"),
    /** HF: ISO 15693 tags, such as ICODE and Tag-it. */
    ISO15693("iso15693"),
    /** HF: ISO 14443A cards, such as Mifare and NTAG. */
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
