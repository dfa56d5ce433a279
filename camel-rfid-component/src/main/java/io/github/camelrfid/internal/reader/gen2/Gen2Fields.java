package io.github.camelrfid.internal.reader.gen2;

import io.github.camelrfid.event.TagId;
import io.github.camelrfid.internal.reader.field.BytesType;
import io.github.camelrfid.internal.reader.field.EnumType;
import io.github.camelrfid.internal.reader.field.FieldSpec;
import io.github.camelrfid.internal.reader.field.FieldValues;
import io.github.camelrfid.internal.reader.field.NumberType;
import java.util.List;

/** The arguments of operations on a Gen2 tag, which are also the fields of both families' commands. */
public final class Gen2Fields {
    /** More than any tag has. */
    public static final int MAX_WORDS = 32_768;

    static final BytesType PASSWORD = BytesType.of(4);

    public static final FieldSpec<TagId> TAG_ID = FieldSpec.of("tagId", EpcType.NON_EMPTY, "The tag's EPC.");
    public static final FieldSpec<TagId> EPC = FieldSpec.of("epc", EpcType.NON_EMPTY, "The new EPC.");
    public static final FieldSpec<MemoryBank> BANK =
            FieldSpec.of("bank", EnumType.of(List.of(MemoryBank.values())), "The memory bank.");
    public static final FieldSpec<byte[]> DATA =
            FieldSpec.of("data", BytesType.words(MAX_WORDS), "The words to write.");
    public static final FieldSpec<byte[]> ACCESS_PASSWORD = FieldSpec.of(
                    "accessPassword", PASSWORD, "The tag's present one. Zeros stand for none.")
            .secret()
            .withDefault("00000000")
            .auxiliary();
    public static final FieldSpec<byte[]> KILL_PASSWORD = FieldSpec.of(
                    "killPassword", PASSWORD, "The tag's own. It is never zero.")
            .secret();

    /** How many words one command reads or writes. */
    public static final FieldSpec<Number> WORDS = FieldSpec.of("count", NumberType.of(1, 0xFF), "How many words.");

    /** Values go by name, so this one serves an offset of any width. */
    private static final FieldSpec<Number> OFFSET = offset(Integer.BYTES);

    private Gen2Fields() {}

    /** The values that name a tag, with those of one command that reads or writes it. */
    public static FieldValues memoryRange(FieldValues tag, byte[] password, MemoryBank bank, long offset, int words) {
        return tag.with(ACCESS_PASSWORD, password)
                .with(BANK, bank)
                .with(OFFSET, offset)
                .with(WORDS, words);
    }

    /** The first word, as a number of so many bytes. */
    public static FieldSpec<Number> offset(int bytes) {
        return FieldSpec.of("offset", NumberType.of(bytes, 0, (1L << (Byte.SIZE * bytes)) - 1), "The first word.")
                .withDefault(0);
    }

    /** Whether a command's data are passwords. */
    public static boolean isReservedBank(FieldValues arguments) {
        return arguments.get(BANK) == MemoryBank.RESERVED;
    }
}
