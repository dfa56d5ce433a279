package io.github.camelrfid.internal.protocol.soh;

import static io.github.camelrfid.internal.reader.gen2.Gen2Encoding.PC_WORD;
import static io.github.camelrfid.internal.reader.gen2.Gen2Fields.ACCESS_PASSWORD;
import static io.github.camelrfid.internal.reader.gen2.Gen2Fields.BANK;
import static io.github.camelrfid.internal.reader.gen2.Gen2Fields.DATA;
import static io.github.camelrfid.internal.reader.gen2.Gen2Fields.EPC;
import static io.github.camelrfid.internal.reader.gen2.Gen2Fields.KILL_PASSWORD;
import static io.github.camelrfid.internal.reader.gen2.Gen2Fields.TAG_ID;
import static io.github.camelrfid.internal.reader.gen2.Gen2Fields.WORDS;
import static io.github.camelrfid.internal.reader.gen2.Gen2Fields.memoryRange;
import static java.util.Objects.requireNonNull;

import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.reader.InventoryResult;
import io.github.camelrfid.internal.reader.command.Operation;
import io.github.camelrfid.internal.reader.command.SingleCommandOperation;
import io.github.camelrfid.internal.reader.field.BytesType;
import io.github.camelrfid.internal.reader.field.FieldSpec;
import io.github.camelrfid.internal.reader.field.FieldValues;
import io.github.camelrfid.internal.reader.gen2.Gen2Encoding;
import io.github.camelrfid.internal.reader.gen2.Gen2Fields;
import io.github.camelrfid.internal.reader.gen2.Gen2Operations;
import io.github.camelrfid.internal.reader.gen2.Gen2TagAccess;
import io.github.camelrfid.internal.reader.gen2.MemoryBank;
import io.github.camelrfid.internal.reader.gen2.TagSearch;
import io.github.camelrfid.internal.reader.gen2.TagSelection;
import io.github.camelrfid.internal.session.CommandChannel;
import io.github.camelrfid.internal.text.Hex;
import io.github.camelrfid.operation.Harm;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sends commands to one tag on a soh reader. Each command names its tag by the exact <em>id bytes</em> that an
 * inventory reported: PC, any XPC words, EPC and CRC. The PC cannot be derived from the EPC, so each operation starts
 * with an inventory.
 */
final class SohTagAccess implements Gen2TagAccess {
    private static final Logger LOG = LoggerFactory.getLogger(SohTagAccess.class);

    private static final int OFFSET_BYTES = 4;
    private static final int MAX_WORDS = 64;

    /**
     * The user memory indicator (UMI) bit in the PC word. Many tags set this bit if any of the {@link #UMI_SOURCE_BITS}
     * is set in the first byte of their user memory.
     */
    private static final int UMI = 0x0400;

    private static final int UMI_SOURCE_BITS = 0x1F;

    private static final FieldSpec<byte[]> ID_BYTES =
            FieldSpec.of("address", BytesType.between(5, 67), "The id's length in words, and the id.");
    private static final FieldSpec<Number> OFFSET = Gen2Fields.offset(OFFSET_BYTES);

    private static final SingleCommandOperation<SohDriver> READ = command(SohCodec.READ_TAG, "to read", Harm.NONE)
            .takes(ID_BYTES, ACCESS_PASSWORD, BANK, OFFSET, WORDS)
            .returns(DATA)
            .secretWhen(Gen2Fields::isReservedBank);
    private static final SingleCommandOperation<SohDriver> WRITE = command(SohCodec.WRITE_TAG, "to write", Harm.CHANGES)
            .takes(ID_BYTES, ACCESS_PASSWORD, BANK, OFFSET, WORDS, DATA)
            .secretWhen(Gen2Fields::isReservedBank);
    private static final SingleCommandOperation<SohDriver> KILL =
            command(SohCodec.KILL_TAG, "to kill", Harm.IRREVERSIBLE).takes(ID_BYTES, KILL_PASSWORD);
    private static final SingleCommandOperation<SohDriver> WRITE_EPC =
            command(SohCodec.WRITE_EPC, "to write the EPC of", Harm.CHANGES).takes(ID_BYTES, ACCESS_PASSWORD, EPC);

    private final SohDriver driver;
    private final CommandChannel channel;
    private final List<TagRead> searchReads;
    private SohTagRecord found;
    private boolean pcMayHaveChanged;

    /**
     * Whether an inventory has shown two tags with this EPC. Any later read may then come from the other tag, so its PC
     * and XPC words must not be taken for those of this tag.
     */
    private boolean epcIsShared;

    private SohTagAccess(
            SohDriver driver,
            CommandChannel channel,
            SohTagRecord found,
            List<TagRead> seenBefore,
            boolean epcIsShared) {
        this.driver = driver;
        this.channel = channel;
        this.found = found;
        this.searchReads = seenBefore;
        this.epcIsShared = epcIsShared;
    }

    static List<Operation<SohDriver>> operations() {
        Gen2Operations<SohDriver> gen2 = new Gen2Operations<>(TagSelection.byEpc(SohTagAccess::find), OFFSET_BYTES);
        return List.of(
                gen2.read().sends(READ.code()),
                gen2.write().sends(WRITE.code()),
                gen2.writeEpc().sends(WRITE_EPC.code()),
                gen2.setPassword().sends(WRITE.code()),
                gen2.kill().sends(KILL.code()));
    }

    private static SingleCommandOperation<SohDriver> command(int code, String action, Harm harm) {
        return new SingleCommandOperation<>(SohTagAccess::sendCommand, code, action, harm, "");
    }

    private static Frame sendCommand(
            SohDriver driver, CommandChannel channel, Request request, String action, FieldValues arguments) {
        Frame reply = channel.send(request);
        if (reply.status() == SohErrors.NO_TAG) {
            throw TagSearch.noResponse(channel.session(), arguments.get(TAG_ID), Hex.ofByte(reply.status()));
        }
        SohErrors.requireSuccess(
                channel.session(), action + " the tag " + TagSearch.describe(arguments.get(TAG_ID)), reply);
        if (request.code() == SohCodec.READ_TAG && reply.data().length != 2 * arguments.getInt(WORDS)) {
            throw channel.malformedReplyFailure(reply);
        }
        return reply;
    }

    private static SohTagAccess find(
            SohDriver driver, CommandChannel channel, TagId id, boolean changing, byte[] password) {
        if (id.length() == 0) {
            return findOnlyTag(driver, channel, id);
        }
        for (int round = 0; round < TagSearch.ROUNDS; round++) {
            List<SohTagRecord> records = driver.inventoryRecords(channel).stream()
                    .filter(driver::acceptTagCrc)
                    .toList();
            Optional<SohTagRecord> found = records.stream()
                    .filter(record -> record.read().tagId().equals(id))
                    .max(Comparator.comparing(SohTagRecord::crcMatches));
            if (found.isPresent()) {
                List<TagRead> seen = records.stream().map(SohTagRecord::read).toList();
                if (changing) {
                    TagSearch.requireOneTag(channel.session(), id, List.of(seen));
                }
                return new SohTagAccess(driver, channel, found.get(), seen, TagSearch.showsTwoTags(seen, id));
            }
        }
        throw TagSearch.notFound(channel.session(), id);
    }

    /**
     * Finds a tag with an empty EPC, and checks that no other tag is in the field. This check includes reads with a
     * wrong CRC, although {@code checkTagCrc=true} normally discards them.
     */
    private static SohTagAccess findOnlyTag(SohDriver driver, CommandChannel channel, TagId id) {
        List<SohTagRecord> all = new ArrayList<>();
        List<TagRead> seen = TagSearch.requireAlone(channel.session(), id, () -> {
            List<SohTagRecord> records = driver.inventoryRecords(channel);
            all.addAll(records);
            return new InventoryResult(records.stream().map(SohTagRecord::read).toList(), true);
        });
        SohTagRecord latest = all.stream()
                .filter(driver::acceptTagCrc)
                .reduce((earlier, later) -> later)
                .orElseThrow(() -> TagSearch.notFound(channel.session(), id));
        return new SohTagAccess(driver, channel, latest, seen, false);
    }

    @Override
    public TagId id() {
        return found.read().tagId();
    }

    @Override
    public List<TagRead> searchReads() {
        return searchReads;
    }

    @Override
    public InventoryResult inventory() {
        return driver.inventory(channel);
    }

    @Override
    public int maxWordsPerCommand() {
        return MAX_WORDS;
    }

    @Override
    public byte[] read(byte[] password, MemoryBank bank, long offset, int words) {
        byte[] data = TagSearch.retryRead(
                () -> READ.send(driver, channel, memoryRange(tagValues(), password, bank, offset, words))
                        .get(DATA),
                this::refreshIdBytes);
        pcMayHaveChanged = false;
        return data;
    }

    @Override
    public void write(byte[] password, MemoryBank bank, long offset, byte[] data) {
        confirmIdBytes(password);
        WRITE.send(
                driver,
                channel,
                memoryRange(tagValues(), password, bank, offset, data.length / 2)
                        .with(DATA, data));
        boolean newUmi = (data[0] & UMI_SOURCE_BITS) != 0;
        pcMayHaveChanged = bank == MemoryBank.USER && offset == 0 && newUmi != ((pcOf(found) & UMI) != 0);
    }

    /**
     * Updates the bytes that identify the tag in commands (PC, XPC words, EPC and CRC), if they may have changed. A tag
     * can change its XPC words at any time, and a write to user memory can flip the user memory indicator (UMI) bit in
     * its PC.
     *
     * <p>Call this method before a command that changes the tag. With outdated bytes the tag would not answer, and such
     * a command is never retried.
     */
    private void confirmIdBytes(byte[] password) {
        for (int round = 0; pcMayHaveChanged && round < TagSearch.ROUNDS; round++) {
            refreshIdBytes();
        }
        if (found.read().xpc() != null) {
            try {
                read(password, MemoryBank.EPC, PC_WORD, 1);
            } catch (RefusedException e) {
                LOG.debug("The tag refused a trial read, so its address is current: {}", e.getMessage());
            }
        }
    }

    /**
     * Runs an inventory, and updates the bytes that identify the tag in commands (PC, XPC words, EPC and CRC).
     *
     * <p>The inventory may find a different tag with the same EPC, so only two kinds of change are accepted. One is a
     * change of the XPC words. The other is a flip of the PC's user memory indicator (UMI) bit after this operation has
     * written to the tag. Once an inventory has shown two tags with this EPC, no change is accepted.
     */
    private void refreshIdBytes() {
        List<SohTagRecord> records = driver.inventoryRecords(channel).stream()
                .filter(record -> record.read().tagId().equals(found.read().tagId()) && driver.acceptTagCrc(record))
                .sorted(Comparator.comparing(SohTagRecord::crcMatches).reversed())
                .toList();
        if (records.isEmpty()) {
            return;
        }
        TagRead latest = records.get(0).read();
        epcIsShared |=
                TagSearch.showsTwoTags(records.stream().map(SohTagRecord::read).toList(), latest.tagId());
        int changedFlags = Gen2Encoding.stableFlags(latest) ^ Gen2Encoding.stableFlags(found.read());
        boolean sameTag = changedFlags == 0 || (pcMayHaveChanged && changedFlags == UMI);
        if (sameTag && !epcIsShared && !TagSearch.hasSameControlWords(latest, found.read())) {
            found = records.get(0);
        }
        pcMayHaveChanged = false;
    }

    private static int pcOf(SohTagRecord record) {
        return requireNonNull(record.read().pc());
    }

    /** Writes a new EPC. The request contains no new PC or CRC, because the reader computes both. */
    @Override
    public void writeEpc(byte[] password, TagId epc) {
        confirmIdBytes(password);
        WRITE_EPC.send(
                driver, channel, tagValues().with(ACCESS_PASSWORD, password).with(EPC, epc));
    }

    @Override
    public void writePcAndEpc(byte[] password, int pc, TagId epc) {
        write(password, MemoryBank.EPC, PC_WORD, Gen2Encoding.pcAndEpc(pc, epc));
    }

    @Override
    public void kill(byte[] password) {
        confirmIdBytes(new byte[password.length]);
        KILL.send(driver, channel, tagValues().with(KILL_PASSWORD, password));
    }

    private FieldValues tagValues() {
        return FieldValues.of(TAG_ID, found.read().tagId()).with(ID_BYTES, found.idBytes());
    }
}
