package io.github.camelrfid.simulator.internal.mm;

import io.github.camelrfid.simulator.internal.Bytes;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.Locale;

/** Formats a read as text. An {@code mm} reader pushes this text instead of frames while text output is on. */
final class MmTextOutput {

    private static final int PREFIX = 6;
    private static final int SUFFIX = 27;
    private static final int MAX_AFFIX = 20;

    private MmTextOutput() {}

    static byte[] encode(byte[] epc, byte[] format) {
        int from = Math.min(Bytes.u8(format, 4), epc.length);
        byte[] part = Bytes.slice(epc, from, Math.min(Bytes.u8(format, 5), epc.length - from));
        BigInteger number = new BigInteger(1, part);
        String text = switch (format[1]) {
            case 0 -> number.toString();
            case 2 ->
                String.format(Locale.ROOT, "%03d,%05d", (number.intValue() >> 16) & 0xFF, number.intValue() & 0xFFFF);
            case 3 -> new String(part, StandardCharsets.ISO_8859_1);
            default -> Bytes.hex(part);
        };
        String padded = "0".repeat(Math.max(0, Bytes.u8(format, 2) - text.length())) + text;
        return Bytes.join(
                affix(format, PREFIX),
                padded.getBytes(StandardCharsets.ISO_8859_1),
                affix(format, SUFFIX),
                Bytes.ascii(format[3] == 0 ? "" : "\r\n"));
    }

    private static byte[] affix(byte[] format, int at) {
        return Bytes.slice(format, at + 1, Math.min(MAX_AFFIX, Bytes.u8(format, at)));
    }
}
