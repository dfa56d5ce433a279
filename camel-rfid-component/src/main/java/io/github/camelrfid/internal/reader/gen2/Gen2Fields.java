package io.github.camelrfid.internal.reader.gen2;

import io.github.camelrfid.event.TagId;
import io.github.camelrfid.internal.reader.field.Amount;
import io.github.camelrfid.internal.reader.field.Choice;
import io.github.camelrfid.internal.reader.field.Field;
import io.github.camelrfid.internal.reader.field.Octets;
import io.github.camelrfid.internal.reader.field.Values;
import java.util.List;

/** The arguments of operations on a Gen2 tag, which are also the fields of both families' commands. */
public final class Gen2Fields {
    /** More than any tag has. */
    public static final int MAX_WORDS = 32_768;

    static final Octets PASSWORD = Octets.of(4);

    public static final Field<TagId> TAG_ID = Field.of("tagId", EpcType.INSTANCE, "The tag's EPC.");
    public static final Field<TagId> EPC = Field.of("epc", EpcType.INSTANCE, "The new EPC.");
    public static final Field<Bank> BANK = Field.of("bank", Choice.of(List.of(Bank.values())), "The memory bank.");
    public static final Field<byte[]> DATA = Field.of("data", Octets.words(MAX_WORDS), "The words to write.");
    public static final Field<byte[]> ACCESS_PASSWORD = Field.of(
                    "accessPassword", PASSWORD, "The tag's present one. Zeros stand for none.")
            .secret()
            .orElse("00000000")
            .auxiliary();
    public static final Field<byte[]> KILL_PASSWORD = Field.of(
                    "killPassword", PASSWORD, "The tag's own. It is never zero.")
            .secret();

    /** How many words one command reads or writes. */
    public static final Field<Number> WORDS = Field.of("count", Amount.of(1, 0xFF), "How many words.");

    /** Values go by name, so this one serves an offset of any width. */
    private static final Field<Number> OFFSET = offset(Integer.BYTES);

    private Gen2Fields() {}

    /** The values that name a tag, with those of one command that reads or writes it. */
    public static Values place(Values tag, byte[] password, Bank bank, long offset, int words) {
        return tag.with(ACCESS_PASSWORD, password)
                .with(BANK, bank)
                .with(OFFSET, offset)
                .with(WORDS, words);
    }

    /** The first word, as a number of so many bytes. */
    public static Field<Number> offset(int bytes) {
        return Field.of("offset", Amount.of(bytes, 0, (1L << (Byte.SIZE * bytes)) - 1), "The first word.")
                .orElse(0);
    }

    /** Whether a command's data are passwords. */
    public static boolean inReservedBank(Values arguments) {
        return arguments.get(BANK) == Bank.RESERVED;
    }
}
