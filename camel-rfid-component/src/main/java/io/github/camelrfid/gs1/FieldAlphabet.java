package io.github.camelrfid.gs1;

import java.util.BitSet;

/** The sets of characters that the fields of an EPC may contain. */
@SuppressWarnings("ImmutableEnumChecker") // Only the constructor sets bits.
enum FieldAlphabet {
    DIGITS("0123456789", "digits"),
    TEXT(
            "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz!\"%&'()*+,-./:;<=>?_",
            "letters, digits and !\"%&'()*+,-./:;<=>?_"),
    PART("0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ#-/", "capitals, digits and #-/"),
    CAGE("0123456789ABCDEFGHJKLMNPQRSTUVWXYZ", "digits and capitals other than I and O");

    private final BitSet characters = new BitSet();
    private final String description;

    FieldAlphabet(String characters, String description) {
        characters.chars().forEach(this.characters::set);
        this.description = description;
    }

    /**
     * Checks that the value has {@code min} to {@code max} characters, all from this alphabet, and returns the value.
     */
    String check(String name, String value, int min, int max) {
        for (int i = 0; i < value.length(); i++) {
            char c = value.charAt(i);
            if (!characters.get(c)) {
                throw new InvalidEpcException(name + " has the character " + InvalidEpcException.describe(c)
                        + ", but may contain only " + description);
            }
        }
        if (value.length() < min || value.length() > max) {
            throw new InvalidEpcException(name + " has " + value.length() + (this == DIGITS ? " digits" : " characters")
                    + ", but must have " + (min == max ? "" : min + " to ") + max);
        }
        return value;
    }
}
