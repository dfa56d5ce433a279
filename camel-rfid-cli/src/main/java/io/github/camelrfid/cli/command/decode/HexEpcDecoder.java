package io.github.camelrfid.cli.command.decode;

import io.github.camelrfid.gs1.Epc;
import io.github.camelrfid.internal.text.Hex;
import java.math.BigInteger;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Decodes an EPC from hex that was typed or copied from a log, and so may have extra digits around the EPC. {@link Epc}
 * ignores any bits after the end of an EPC. Hex that starts with a row number or with the tag's protocol control (PC)
 * word would therefore often decode without an error, but to the wrong identity. To prevent that, this class refuses
 * hex whose length does not fit the EPC's scheme.
 */
final class HexEpcDecoder {
    private static final Pattern DECORATION = Pattern.compile("(?<![0-9A-Za-z])0[xX]|[\\h:-]");
    private static final Pattern HEX_DIGITS = Pattern.compile("\\p{XDigit}+");
    private static final int WORD_DIGITS = 4;
    private static final int USUAL_ID_DIGITS = 24;

    /**
     * The number of hex digits in 128 bits. Many tags have that much EPC memory, and some of them fill it by appending
     * zeros to a 96-bit EPC.
     */
    private static final int PADDED_ID_DIGITS = 32;

    /**
     * The largest number of extra digits that is expected before an EPC, such as a CRC and a PC word, or a row number.
     */
    private static final int MAX_DIGITS_BEFORE = 8;

    /**
     * In the schemes whose names end in "+", such as sgtin+, this bit of the second byte says that more data follows
     * the EPC.
     */
    private static final int DATA_FOLLOWS = 0x80;

    private HexEpcDecoder() {}

    /** Returns the hex digits of the text without separators, or empty if the text has other characters. */
    static Optional<String> digitsOf(String text) {
        return Optional.of(DECORATION.matcher(text).replaceAll("")).filter(HEX_DIGITS.asMatchPredicate());
    }

    /**
     * Decodes the hex of exactly one EPC. The EPC may be padded at its end with zeros.
     *
     * @throws IllegalArgumentException if the text is not an EPC, or has other digits before or after the EPC
     */
    static Epc decode(String text) {
        String hex = digitsOf(text).orElse(text);
        Epc epc;
        try {
            epc = decodeWithoutLastZero(hex).orElseGet(() -> Epc.decode(hex));
        } catch (IllegalArgumentException e) {
            throw findPc(hex).orElse(e);
        }
        int paddedDigits = (epc.bitLength() + 15) / 16 * WORD_DIGITS;
        boolean restIsZero =
                new BigInteger(1, epc.bytes()).getLowestSetBit() >= epc.bytes().length * Byte.SIZE - epc.bitLength();
        boolean hasData = epc.scheme().endsWith("+") && (epc.bytes()[1] & DATA_FOLLOWS) != 0;
        if (hasData || (hex.length() <= paddedDigits && restIsZero)) {
            return epc;
        }
        Optional<IllegalArgumentException> pc = findPc(hex);
        if (pc.isPresent() && !(restIsZero && hex.length() == PADDED_ID_DIGITS)) {
            throw pc.get();
        }
        boolean isPadded = hex.length() == paddedDigits || (restIsZero && hex.length() % WORD_DIGITS == 0);
        if (isPadded && !endsWithAnotherEpc(hex)) {
            return epc;
        }
        throw new IllegalArgumentException(
                "Not an EPC: the value has " + hex.length() + " hex digits, but " + epc.scheme() + " has "
                        + paddedDigits + ". Remove any PC word, CRC, row number or second EPC that touches the EPC");
    }

    /**
     * Decodes an EPC that has an odd number of hex digits, by appending a zero to complete the last byte. Such input is
     * valid, because GS1's Tag Data Standard prints EPCs without that zero.
     */
    private static Optional<Epc> decodeWithoutLastZero(String hex) {
        return hex.length() % 2 == 0 || !HEX_DIGITS.matcher(hex).matches()
                ? Optional.empty()
                : Epc.tryDecode(Hex.parse(hex + "0")).filter(epc -> hex.length() == (epc.bitLength() + 3) / 4);
    }

    /**
     * Returns an error if the hex seems to start with a protocol control (PC) word. A PC word has four digits, and
     * encodes the length of the id that follows it. The first four digits count as a PC word if the rest of the hex has
     * that length, with or without a four-digit CRC.
     */
    private static Optional<IllegalArgumentException> findPc(String hex) {
        if (hex.length() <= USUAL_ID_DIGITS || !HEX_DIGITS.matcher(hex).matches()) {
            return Optional.empty();
        }
        int crcDigits = hex.length() - WORD_DIGITS * (1 + (Integer.parseInt(hex, 0, 2, 16) >> 3));
        return crcDigits == 0 || crcDigits == WORD_DIGITS
                ? Optional.of(new IllegalArgumentException(
                        "The value seems to begin with the tag's PC word. Remove the first four digits"
                                + (crcDigits == 0 ? "" : ", and the CRC in the last four")))
                : Optional.empty();
    }

    private static boolean endsWithAnotherEpc(String hex) {
        return IntStream.rangeClosed(1, MAX_DIGITS_BEFORE / 2)
                .mapToObj(bytes -> hex.substring(2 * bytes))
                .anyMatch(rest -> Epc.tryDecode(Hex.parse(rest))
                        .filter(other -> rest.length() * 4 - other.bitLength() < 16)
                        .isPresent());
    }
}
