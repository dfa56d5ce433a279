package io.github.camelrfid.internal.protocol.rrhf.iso14443;

import static io.github.camelrfid.internal.protocol.rrhf.tag.HfTagFields.CARD_ID;
import static io.github.camelrfid.internal.protocol.rrhf.tag.HfTagFields.VERIFY;

import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.error.VerificationFailedException;
import io.github.camelrfid.internal.protocol.rrhf.driver.RrhfCodec;
import io.github.camelrfid.internal.protocol.rrhf.driver.RrhfDriver;
import io.github.camelrfid.internal.protocol.rrhf.driver.RrhfErrors;
import io.github.camelrfid.internal.protocol.rrhf.tag.BlockMemory;
import io.github.camelrfid.internal.protocol.rrhf.tag.HfTagFields;
import io.github.camelrfid.internal.protocol.rrhf.tag.HfTagOperation;
import io.github.camelrfid.internal.reader.command.CompositeOperation;
import io.github.camelrfid.internal.reader.command.Operation;
import io.github.camelrfid.internal.reader.command.ResultMaps;
import io.github.camelrfid.internal.reader.command.RfidExceptions;
import io.github.camelrfid.internal.reader.command.SingleCommandOperation;
import io.github.camelrfid.internal.reader.field.BytesType;
import io.github.camelrfid.internal.reader.field.EnumType;
import io.github.camelrfid.internal.reader.field.FieldSpec;
import io.github.camelrfid.internal.reader.field.FieldValues;
import io.github.camelrfid.internal.reader.field.MessageSegment;
import io.github.camelrfid.internal.session.CommandChannel;
import io.github.camelrfid.internal.text.Hex;
import io.github.camelrfid.operation.Harm;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The page memory of an Ultralight or NTAG card. Pages 2 and 3 and the dynamic lock page contain bits that can be set
 * but never cleared.
 *
 * @param knownBySak true if the card's type byte (select acknowledge, SAK) shows that it is an Ultralight or NTAG
 */
public record UltralightMemory(Iso14443Access card, CommandChannel channel, UltralightChip chip, boolean knownBySak)
        implements BlockMemory {
    public static final FieldSpec<UltralightChip> CHIP = FieldSpec.of(
                    "chip",
                    EnumType.of(List.of(UltralightChip.values())),
                    "The card's Ultralight or NTAG chip type. It is needed to access pages after page 15.")
            .withDefault(UltralightChip.ULTRALIGHT);

    private static final int PAGE_BYTES = 4;
    private static final int PAGES_PER_READ = 4;
    private static final int LOCK_PAGE = 2;
    private static final int FIRST_USER_PAGE = 4;
    private static final int BASIC_PAGES = UltralightChip.ULTRALIGHT.userEnd;

    private static final FieldSpec<Number> PAGE = FieldSpec.of("page", HfTagFields.BLOCK_NUMBER, "The page number.");
    private static final FieldSpec<byte[]> DATA =
            FieldSpec.of("data", BytesType.of(PAGE_BYTES), "The data of one page.");
    private static final FieldSpec<byte[]> FOUR_PAGES =
            FieldSpec.of("data", BytesType.of(PAGES_PER_READ * PAGE_BYTES), "The data of four pages.");

    private static final SingleCommandOperation<Iso14443Access> READ = Iso14443Access.command(
                    RrhfCodec.ULTRALIGHT_READ,
                    "a read",
                    Harm.NONE,
                    "Reads four pages.",
                    "the card has no such page, or the page is password-protected")
            .takes(PAGE)
            .returns(FOUR_PAGES);
    private static final SingleCommandOperation<Iso14443Access> WRITE = Iso14443Access.command(
                    RrhfCodec.ULTRALIGHT_WRITE,
                    "a write",
                    Harm.CHANGES,
                    "Writes a page.",
                    "the page is locked or password-protected")
            .takes(PAGE, DATA, MessageSegment.unused(MifareClassicMemory.BLOCK_BYTES - PAGE_BYTES))
            .secretWhen(values -> values.getInt(PAGE) >= values.get(CHIP).readableEnd);

    /**
     * Returns whether the first pages can be read without authentication. Also returns false if the reader lacks the
     * command.
     */
    static boolean isReadableWithoutKey(Iso14443Access card, CommandChannel channel) {
        for (int attempt = 0; attempt < RrhfErrors.READ_ATTEMPTS; attempt++) {
            card.select();
            if (channel.sendIfSupported(READ.encode(FieldValues.of(PAGE, 0)))
                    .filter(reply -> RrhfErrors.isOk(reply) && reply.data().length >= PAGES_PER_READ * PAGE_BYTES)
                    .isPresent()) {
                return true;
            }
        }
        return false;
    }

    public static Operation<RrhfDriver> writeOneWayPage() {
        return new HfTagOperation<>(
                Iso14443Access::find,
                new CompositeOperation<Iso14443Access>(
                                "writeOneWayPage",
                                Harm.IRREVERSIBLE,
                                "Writes a special page of an Ultralight or NTAG: page 2 (lock bits), page"
                                        + " 3 (one-time programmable), or a lock, configuration or password page"
                                        + " after the user memory. A password page cannot be verified.")
                        .sends(READ.code(), WRITE.code())
                        .takes(CARD_ID, PAGE, DATA, CHIP, VERIFY)
                        .returns("verified")
                        .example("{'tagId':'04A1B2C3D4E580','page':3,'data':'E1101200'}")
                        .preparedBy((arguments, context) -> {
                            requireOneWay(arguments.getInt(PAGE), arguments.get(CHIP));
                            return (card, channel) -> ResultMaps.of("verified", writeOneWay(card, channel, arguments));
                        }));
    }

    private static void requireOneWay(int page, UltralightChip chip) {
        if (page < LOCK_PAGE || page >= chip.writableEnd || (page >= FIRST_USER_PAGE && page < chip.userEnd)) {
            throw new IllegalArgumentException("'page' must be 2 or 3"
                    + (chip.userEnd < chip.writableEnd
                            ? ", or from " + chip.userEnd + " to " + (chip.writableEnd - 1)
                            : "")
                    + " when 'chip' is " + chip + ". For user memory, use the operation write");
        }
    }

    private static boolean writeOneWay(Iso14443Access card, CommandChannel channel, FieldValues arguments) {
        Optional<Iso14443Access.Sak> sak = card.readSak();
        Iso14443Access.Kind kind = sak.map(Iso14443Access.Sak::kind)
                .orElseGet(() -> CardKindDetector.detect(card, channel, FieldValues.NONE, 0));
        if (kind != Iso14443Access.Kind.ULTRALIGHT) {
            throw RrhfErrors.invalidForTag(
                    card, "'tagId' must name an Ultralight or NTAG, but this card is of the kind " + kind);
        }
        UltralightMemory memory = new UltralightMemory(card, channel, arguments.get(CHIP), sak.isPresent());
        int page = arguments.getInt(PAGE);
        memory.requireChipFor(page + 1);
        UltralightChip chip = memory.chip;
        if (page >= BASIC_PAGES && memory.isPageReadable(Math.max(chip.readableEnd, chip.writableEnd))) {
            throw RrhfErrors.invalidForTag(
                    card,
                    "'chip' is " + chip
                            + ", but the card is a larger chip, on which this page has a different purpose");
        }
        memory.requireKnownLayout(memory.readHeader());
        memory.write(page, arguments.get(DATA));
        return arguments.get(VERIFY) && memory.verifyOneWay(page, arguments.get(DATA));
    }

    /**
     * Reads a written page back, and throws if it differs from {@code data}. Returns false if the chip does not allow
     * this page to be read.
     */
    private boolean verifyOneWay(int page, byte[] data) {
        if (page >= chip.readableEnd) {
            return false;
        }
        int wanted = ByteBuffer.wrap(data).getInt();
        int found =
                ByteBuffer.wrap(RfidExceptions.readBack(() -> read(page, 1))).getInt();
        if (((found ^ wanted) & verifiableBits(page, wanted)) != 0) {
            throw verificationFailed(page);
        }
        return true;
    }

    /**
     * Returns a mask of the bits to compare when a written page is read back. In an ordinary page, all bits are
     * compared. In a lock page or the one-time programmable page, bits can be set but never cleared, so bits from
     * earlier writes may still be set. There, only the bits that this write sets are compared. The read-only bytes of a
     * lock page are never compared.
     */
    private int verifiableBits(int page, int wanted) {
        if (page < FIRST_USER_PAGE) {
            return page == LOCK_PAGE ? wanted & 0xFFFF : wanted;
        }
        return chip.isLockPage(page) ? wanted & ~0xFF : ~0;
    }

    @Override
    public int blockBytes() {
        return PAGE_BYTES;
    }

    @Override
    public void requireReadable(int first, int count) {
        if (first + count > chip.readableEnd) {
            throw outOfRange(first + count, chip.readableEnd, "");
        }
        requireChipFor(first + count);
    }

    @Override
    public void requireWritable(int first, int count) {
        String hint = ". For lock and configuration pages, use the operation writeOneWayPage";
        if (first < FIRST_USER_PAGE) {
            throw RrhfErrors.invalidForTag(
                    card, "'offset' must be at least 4, because pages 0 to 3 hold the UID and one-way bits" + hint);
        }
        if (first + count > chip.userEnd) {
            throw outOfRange(first + count, chip.userEnd, hint);
        }
        requireChipFor(first + count);
        byte[] header = readHeader();
        if (first + count > BASIC_PAGES) {
            requireKnownLayout(header);
        }
        int locked = parseLockBits(header) & lockBitsFor(first, count);
        // Trust the lock bits only if page 0 begins with the UID. A cloned or emulated card may not use NXP's layout.
        if (locked != 0 && Arrays.equals(header, 0, 3, card.uid(), 0, 3)) {
            throw RrhfErrors.notSent(
                    channel, card, "page " + Integer.numberOfTrailingZeros(locked) + " is permanently locked");
        }
    }

    /**
     * Reads pages 0 to 3, and throws if they hold the valid UID of another card. Call this before changing the card. A
     * write command goes to whichever card is selected, and the reader's command 2F02 (select by UID) might select the
     * wrong card.
     */
    private byte[] readHeader() {
        byte[] header = read(0, PAGES_PER_READ);
        byte[] uid = parseUid(header).orElse(card.uid());
        if (card.uid().length == uid.length && !Arrays.equals(uid, card.uid())) {
            throw RrhfErrors.notSent(
                    channel,
                    card,
                    "the card " + Hex.format(uid) + " answered instead. Remove that card from the field");
        }
        return header;
    }

    /** Returns the UID in pages 0 to 2, if both of its check bytes are right. */
    private static Optional<byte[]> parseUid(byte[] header) {
        boolean checkBytesMatch = (Iso14443Access.CASCADE_TAG ^ header[0] ^ header[1] ^ header[2]) == header[3]
                && (header[4] ^ header[5] ^ header[6] ^ header[7]) == header[8];
        return checkBytesMatch
                ? Optional.of(new byte[] {header[0], header[1], header[2], header[4], header[5], header[6], header[7]})
                : Optional.empty();
    }

    /**
     * Throws unless the card is known to be an Ultralight or NTAG. The card's type byte (SAK) normally shows this. If
     * the reader reported no SAK, the card is accepted if pages 0 to 3 hold its UID in the Ultralight layout.
     *
     * <p>Call this before changing a page outside 4 to 15. Pages 4 to 15 need no check, because they are plain user
     * memory on every supported chip.
     */
    private void requireKnownLayout(byte[] header) {
        if (!knownBySak
                && parseUid(header)
                        .filter(uid -> Arrays.equals(uid, card.uid()))
                        .isEmpty()) {
            throw RrhfErrors.notSent(
                    channel,
                    card,
                    "the reader does not report the card's kind, and the first pages are not"
                            + " those of an Ultralight or NTAG. Only pages 4 to 15 can be written");
        }
    }

    private InvalidRequestException outOfRange(int end, int limit, String hint) {
        return RrhfErrors.invalidForTag(
                card,
                "the range that starts at 'offset' ends at page " + (end - 1) + ", but when 'chip' is " + chip
                        + " the last allowed page is "
                        + (limit - 1) + ". For a larger chip, set 'chip' to "
                        + CHIP.type().allowed() + hint);
    }

    /**
     * Throws if an access goes past page 15 and the card has less memory than the request claims. The request names the
     * chip model in its argument {@code chip}. On a smaller chip, a write meant for user memory could hit a lock page,
     * and a read past the end would wrap around to page 0.
     */
    private void requireChipFor(int end) {
        if (end > BASIC_PAGES && !isPageReadable(chip.readableEnd - 1)) {
            throw RrhfErrors.invalidForTag(
                    card,
                    "'chip' is " + chip + ", but the card cannot read page " + (chip.readableEnd - 1)
                            + ". The card is a smaller chip, or that page is password-protected");
        }
    }

    private boolean isPageReadable(int page) {
        try {
            read(page, 1);
            return true;
        } catch (RefusedException e) {
            return false;
        }
    }

    @Override
    public byte[] read(int first, int count) {
        ByteBuffer data = ByteBuffer.allocate(count * PAGE_BYTES);
        for (int page = first; page < first + count; page += PAGES_PER_READ) {
            FieldValues address = FieldValues.of(PAGE, page);
            byte[] pages = Iso14443Access.withRetries(() -> {
                card.select();
                return READ.send(card, channel, address).get(FOUR_PAGES);
            });
            data.put(pages, 0, Math.min(pages.length, data.remaining()));
        }
        return data.array();
    }

    @Override
    public int blocksPerWrite() {
        return 1;
    }

    @Override
    public void write(int page, byte[] data) {
        card.select();
        WRITE.send(card, channel, FieldValues.of(PAGE, page).with(DATA, data).with(CHIP, chip));
    }

    @Override
    public void permalock(int first, int count, boolean verify) {
        if (first <= LOCK_PAGE || first + count > BASIC_PAGES) {
            throw RrhfErrors.invalidForTag(
                    card,
                    "'offset' and 'count' must stay within pages 3 to 15. Later pages"
                            + " are locked in groups, with the operation writeOneWayPage");
        }
        byte[] header = readHeader();
        requireKnownLayout(header);
        int locks = parseLockBits(header) | lockBitsFor(first, count);
        if (locks != parseLockBits(header)) {
            int at = LOCK_PAGE * PAGE_BYTES;
            byte[] page = {header[at], header[at + 1], (byte) locks, (byte) (locks >> 8)};
            write(LOCK_PAGE, page);
            if (verify) {
                verifyOneWay(LOCK_PAGE, page);
            }
        }
    }

    /**
     * Returns the static lock bits from the last two bytes of page 2, low byte first. Bit n locks page n, for n from 3
     * to 15.
     */
    private static int parseLockBits(byte[] header) {
        return ByteBuffer.wrap(header).order(ByteOrder.LITTLE_ENDIAN).getChar(LOCK_PAGE * PAGE_BYTES + 2);
    }

    private static int lockBitsFor(int first, int count) {
        return IntStream.range(first, Math.min(first + count, BASIC_PAGES))
                .map(page -> 1 << page)
                .sum();
    }

    @Override
    public VerificationFailedException verificationFailed(int page) {
        return RrhfErrors.verificationFailed(channel, card, "page " + page + " reads back with different data");
    }
}
