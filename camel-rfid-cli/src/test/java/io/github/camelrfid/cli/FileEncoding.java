package io.github.camelrfid.cli;

import java.nio.charset.Charset;

/** Combinations of charset, byte order mark and line ending that input files may have. */
public enum FileEncoding {
    UTF_8_PLAIN("UTF-8", "", "\n"),
    UTF_8_FROM_NOTEPAD("UTF-8", "\uFEFF", "\r\n"),
    UTF_8_FROM_AN_OLD_MAC("UTF-8", "", "\r"),
    UTF_16_FROM_POWERSHELL("UTF-16LE", "\uFEFF", "\r\n"),
    UTF_16_BIG_ENDIAN("UTF-16BE", "\uFEFF", "\n"),
    UTF_16_WITHOUT_A_MARK("UTF-16LE", "", "\n"),
    UTF_32("UTF-32LE", "\uFEFF", "\n");

    private final String charset;
    private final String byteOrderMark;
    private final String lineEnd;

    FileEncoding(String charset, String mark, String lineEnd) {
        this.charset = charset;
        this.byteOrderMark = mark;
        this.lineEnd = lineEnd;
    }

    public byte[] encode(String text) {
        return (byteOrderMark + text.replace("\n", lineEnd)).getBytes(Charset.forName(charset));
    }
}
