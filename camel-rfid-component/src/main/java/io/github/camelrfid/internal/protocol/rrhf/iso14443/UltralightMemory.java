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
import io.github.camelrfid.internal.reader.command.CommandOperation;
import io.github.camelrfid.internal.reader.command.CompositeOperation;
import io.github.camelrfid.internal.reader.command.Operation;
import io.github.camelrfid.internal.reader.command.ResultMaps;
import io.github.camelrfid.internal.reader.command.RfidExceptions;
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

/** The pages of an Ultralight or NTAG. Its bits in pages 2 and 3 and in the lock page can be set, and never cleared. */
public final class UltralightMemory implements BlockMemory {
    public static final FieldSpec<UltralightChip> CHIP = FieldSpec.of(
                    "chip",
                    EnumType.of(List.of(UltralightChip.values())),
                    "Which Ultralight or NTAG it is, to go past page 15.")
            .withDefault(UltralightChip.ULTRALIGHT);

    private static final int PAGE_BYTES = 4;
    private static final int PAGES_PER_READ = 4;
    private static final int LOCK_PAGE = 2;
    private static final int FIRST_USER_PAGE = 4;
    private static final int BASIC_PAGES = UltralightChip.ULTRALIGHT.userEnd;

    private static final FieldSpec<Number> PAGE = FieldSpec.of("page", HfTagFields.BLOCK_NUMBER, "The page.");
    private static final FieldSpec<byte[]> DATA = FieldSpec.of("data", BytesType.of(PAGE_BYTES), "One page.");
    private static final FieldSpec<byte[]> FOUR_PAGES =
            FieldSpec.of("data", BytesType.of(PAGES_PER_READ * PAGE_BYTES), "Four pages.");

    private static final CommandOperation<Iso14443Access> READ = Iso14443Access.command(
                    RrhfCodec.ULTRALIGHT_READ,
                    "a read",
                    Harm.NONE,
                    "Reads four pages.",
                    "the card has no such page, or a password guards it")
            .takes(PAGE)
            .returns(FOUR_PAGES);
    private static final CommandOperation<Iso14443Access> WRITE = Iso14443Access.command(
                    RrhfCodec.ULTRALIGHT_WRITE,
                    "a write",
                    Harm.CHANGES,
                    "Writes a page.",
                    "the page is locked, or a password guards it")
            .takes(PAGE, DATA, MessageSegment.unused(MifareClassicMemory.BLOCK_BYTES - PAGE_BYTES))
            .secretWhen(values -> values.getInt(PAGE) >= values.get(CHIP).readableEnd);

    private final Iso14443Access card;
    private final CommandChannel channel;
    private final UltralightChip chip;
    private final boolean knownBySak;

    public UltralightMemory(Iso14443Access card, CommandChannel channel, FieldValues arguments, boolean knownBySak) {
        this.card = card;
        this.channel = channel;
        this.chip = arguments.get(CHIP);
        this.knownBySak = knownBySak;
    }

    /** Returns whether the card gives its first pages without an authentication. The reader may lack the command. */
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
                                "Writes an Ultralight's page 2 or 3, or a lock, configuration or password page after its user"
                                        + " memory. A password page cannot be read back.")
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
                    + " where 'chip' is " + chip + ". For user memory, use the operation write");
        }
    }

    private static boolean writeOneWay(Iso14443Access card, CommandChannel channel, FieldValues arguments) {
        Optional<Iso14443Access.Sak> sak = card.readSak();
        Iso14443Access.Kind kind = sak.map(Iso14443Access.Sak::kind)
                .orElseGet(() -> CardKindDetector.detect(card, channel, FieldValues.NONE, 0));
        if (kind != Iso14443Access.Kind.ULTRALIGHT) {
            throw RrhfErrors.invalidForTag(
                    card, "'tagId' must name an Ultralight or NTAG, and this card is of the kind " + kind);
        }
        UltralightMemory memory = new UltralightMemory(card, channel, arguments, sak.isPresent());
        int page = arguments.getInt(PAGE);
        memory.requireChipFor(page + 1);
        UltralightChip chip = memory.chip;
        if (page >= BASIC_PAGES && memory.isPageReadable(Math.max(chip.readableEnd, chip.writableEnd))) {
            throw RrhfErrors.invalidForTag(
                    card, "'chip' is " + chip + ", but the card is a larger chip, with other pages there");
        }
        memory.requireKnownLayout(memory.readHeader());
        memory.write(page, arguments.get(DATA));
        return arguments.get(VERIFY) && memory.verifyOneWay(page, arguments.get(DATA));
    }

    /** False for a page that does not read back. */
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

    /** One-way bits that were set before stay set, and some bytes of the lock pages are not the user's. */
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
        String oneWay = ". Lock and configuration pages have the operation writeOneWayPage";
        if (first < FIRST_USER_PAGE) {
            throw RrhfErrors.invalidForTag(
                    card, "'offset' must be at least 4, as pages 0 to 3 hold the UID and one-way bits" + oneWay);
        }
        if (first + count > chip.userEnd) {
            throw outOfRange(first + count, chip.userEnd, oneWay);
        }
        requireChipFor(first + count);
        byte[] head = readHeader();
        if (first + count > BASIC_PAGES) {
            requireKnownLayout(head);
        }
        int locked = parseLockBits(head) & lockBitsFor(first, count);
        // A copy or an emulation need not have NXP's layout, and then these are no lock bits.
        if (locked != 0 && Arrays.equals(head, 0, 3, card.uid(), 0, 3)) {
            throw RrhfErrors.notSent(
                    channel, card, "page " + Integer.numberOfTrailingZeros(locked) + " is locked for good");
        }
    }

    /**
     * Pages 0 to 3, to be read before a change. A write names no card, and that 2F02 selects no other than the named one is
     * inferred. So pages that spell another UID, with both of its check bytes right, stop the change.
     */
    private byte[] readHeader() {
        byte[] head = read(0, PAGES_PER_READ);
        byte[] uid = parseUid(head).orElse(card.uid());
        if (card.uid().length == uid.length && !Arrays.equals(uid, card.uid())) {
            throw RrhfErrors.notSent(
                    channel, card, "the card " + Hex.format(uid) + " answers in its place. Take that out of the field");
        }
        return head;
    }

    /** Returns the UID in pages 0 to 2, if both of its check bytes are right. */
    private static Optional<byte[]> parseUid(byte[] head) {
        boolean checks = (Iso14443Access.CASCADE_TAG ^ head[0] ^ head[1] ^ head[2]) == head[3]
                && (head[4] ^ head[5] ^ head[6] ^ head[7]) == head[8];
        return checks
                ? Optional.of(new byte[] {head[0], head[1], head[2], head[4], head[5], head[6], head[7]})
                : Optional.empty();
    }

    /** Without a SAK, a change outside the pages 4 to 15 needs more evidence: the card's UID in an Ultralight's layout. */
    private void requireKnownLayout(byte[] head) {
        if (!knownBySak
                && parseUid(head).filter(uid -> Arrays.equals(uid, card.uid())).isEmpty()) {
            throw RrhfErrors.notSent(
                    channel,
                    card,
                    "the reader does not report the card's kind, and the first pages are not those of an Ultralight or"
                            + " NTAG. Only the pages 4 to 15 can be written");
        }
    }

    private InvalidRequestException outOfRange(int end, int limit, String more) {
        return RrhfErrors.invalidForTag(
                card,
                "from 'offset' it reaches page " + (end - 1) + ", and where 'chip' is " + chip + " it must end by page "
                        + (limit - 1) + ". For a larger chip, name it in 'chip', as "
                        + CHIP.type().allowed() + more);
    }

    /** A smaller chip has its lock pages where the named one has user memory, and a read past its end wraps round. */
    private void requireChipFor(int end) {
        if (end > BASIC_PAGES && !isPageReadable(chip.readableEnd - 1)) {
            throw RrhfErrors.invalidForTag(
                    card,
                    "'chip' is " + chip + ", but the card does not give that chip's page " + (chip.readableEnd - 1)
                            + ". It is a smaller chip, or a password guards that page");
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
                    "'offset' and 'count' must stay within the pages 3 to 15. Later pages lock in groups, with the operation"
                            + " writeOneWayPage");
        }
        byte[] head = readHeader();
        requireKnownLayout(head);
        int locks = parseLockBits(head) | lockBitsFor(first, count);
        if (locks != parseLockBits(head)) {
            int at = LOCK_PAGE * PAGE_BYTES;
            byte[] page = {head[at], head[at + 1], (byte) locks, (byte) (locks >> 8)};
            write(LOCK_PAGE, page);
            if (verify) {
                verifyOneWay(LOCK_PAGE, page);
            }
        }
    }

    /** The end of page 2, low byte first: bit n locks page n, from 3 to 15. */
    private static int parseLockBits(byte[] head) {
        return ByteBuffer.wrap(head).order(ByteOrder.LITTLE_ENDIAN).getChar(LOCK_PAGE * PAGE_BYTES + 2);
    }

    private static int lockBitsFor(int first, int count) {
        return IntStream.range(first, Math.min(first + count, BASIC_PAGES))
                .map(page -> 1 << page)
                .sum();
    }

    @Override
    public VerificationFailedException verificationFailed(int page) {
        return RrhfErrors.verificationFailed(channel, card, "page " + page + " holds another value");
    }
}
