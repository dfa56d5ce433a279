package io.github.camelrfid.internal.reader.gen2;

import io.github.camelrfid.event.TagId;
import io.github.camelrfid.internal.reader.field.BytesType;
import io.github.camelrfid.internal.reader.field.EnumType;
import io.github.camelrfid.internal.reader.field.FieldSpec;
import io.github.camelrfid.internal.reader.field.FieldValues;
import io.github.camelrfid.internal.reader.field.NumberType;
import java.util.List;

/** The arguments of operations on a Gen2 tag. The UHF protocols also use them as the fields of their commands. */
public final class Gen2Fields {
    /** The upper limit for one read or write. No tag has this much memory. */
    public static final int MAX_WORDS = 32_768;

    static final BytesType PASSWORD = BytesType.of(4);

    public static final FieldSpec<TagId> TAG_ID = FieldSpec.of("tagId", EpcFieldType.NON_EMPTY, "The tag's EPC.");
    public static final FieldSpec<TagId> EPC = FieldSpec.of("epc", EpcFieldType.NON_EMPTY, "The new EPC.");
    public static final FieldSpec<MemoryBank> BANK =
            FieldSpec.of("bank", EnumType.of(List.of(MemoryBank.values())), "The memory bank.");

    /**
     * The argument {@code bank} of the operation {@code write}. This field accepts all four banks, although the
     * operation cannot write the banks epc and reserved. The operation rejects those two itself, so that its error can
     * point the user to {@code writeEpc} or {@code setPassword}.
     */
    static final FieldSpec<MemoryBank> WRITE_BANK = FieldSpec.of(
            BANK.name(),
            BANK.type(),
            "The memory bank, which must be user or tid. For epc use writeEpc, and for reserved use setPassword.");

    public static final FieldSpec<byte[]> DATA =
            FieldSpec.of("data", BytesType.words(MAX_WORDS), "The data to write, in 16-bit words.");
    public static final FieldSpec<byte[]> ACCESS_PASSWORD = FieldSpec.of(
                    "accessPassword", PASSWORD, "The tag's current access password. All zeros means no password.")
            .secret()
            .withDefault("00000000")
            .auxiliary();
    public static final FieldSpec<byte[]> KILL_PASSWORD = FieldSpec.of(
                    "killPassword", PASSWORD, "The tag's kill password. It must not be zero.")
            .secret();

    /** The number of words that one command reads or writes. */
    public static final FieldSpec<Number> WORDS =
            FieldSpec.of("count", NumberType.of(1, 0xFF), "The number of 16-bit words.");

    /**
     * The key under which {@link #memoryRange} stores the word offset. The size of four bytes is arbitrary. Each
     * protocol finds the value by the key's name, and encodes it in the size that its own commands need.
     */
    private static final FieldSpec<Number> OFFSET = offset(Integer.BYTES);

    private Gen2Fields() {}

    /**
     * Returns the arguments of one read or write command: the values in {@code tag}, which identify the tag, plus the
     * password, the bank, the offset and the number of words.
     */
    public static FieldValues memoryRange(FieldValues tag, byte[] password, MemoryBank bank, long offset, int words) {
        return tag.with(ACCESS_PASSWORD, password)
                .with(BANK, bank)
                .with(OFFSET, offset)
                .with(WORDS, words);
    }

    /**
     * Returns the argument {@code offset}, which is the index of the 16-bit word at which a read or write starts.
     *
     * @param bytes the number of bytes that the offset occupies in the protocol's commands
     */
    public static FieldSpec<Number> offset(int bytes) {
        return FieldSpec.of(
                        "offset",
                        NumberType.of(bytes, 0, (1L << (Byte.SIZE * bytes)) - 1),
                        "The index of the first 16-bit word in the bank.")
                .withDefault(0);
    }

    /** Returns whether a command accesses the reserved bank, which holds the passwords. */
    public static boolean isReservedBank(FieldValues arguments) {
        return arguments.get(BANK) == MemoryBank.RESERVED;
    }
}
