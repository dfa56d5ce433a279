package io.github.camelrfid.simulator.internal.soh;

import io.github.camelrfid.simulator.internal.Bytes;
import io.github.camelrfid.simulator.internal.CommandFailedException;
import io.github.camelrfid.simulator.internal.Firmware;
import io.github.camelrfid.simulator.internal.LinkEncoding;
import io.github.camelrfid.simulator.internal.RequestContext;
import io.github.camelrfid.simulator.internal.RequestFraming;
import io.github.camelrfid.simulator.internal.TagChip;
import io.github.camelrfid.simulator.internal.gen2.Gen2AccessException;
import io.github.camelrfid.simulator.internal.gen2.Gen2Chip;
import io.github.camelrfid.simulator.internal.gen2.Gen2Chip.Bank;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The firmware of a {@code soh} reader. It executes the 17 commands, and fills the database in continuous mode. */
public final class SohFirmware extends Firmware {

    private static final int READ_DATABASE = 0x06;
    private static final int COUNT_DATABASE = 0x07;
    private static final int CLEAR_DATABASE = 0x08;
    private static final int INVENTORY = 0x18;
    private static final int READ = 0x19;
    private static final int WRITE = 0x1A;
    private static final int KILL = 0x1C;
    private static final int WRITE_EPC = 0x1E;
    private static final int RESTART = 0x30;
    private static final int RESET_SECTION = 0x31;
    private static final int UPDATE = 0x33;
    private static final int VERSION = 0x34;
    private static final int RADIO = 0x39;
    private static final int WRITE_SECTION = 0x3D;
    private static final int READ_SECTION = 0x3E;
    private static final int PRODUCT_CODE = 0xE9;
    private static final int REFLECTED_POWER = 0xFE;

    private static final Set<Integer> TAG_ACCESS = Set.of(READ, WRITE, KILL, WRITE_EPC);
    private static final Set<Integer> CHANGES =
            Set.of(CLEAR_DATABASE, WRITE, KILL, WRITE_EPC, RESTART, RESET_SECTION, UPDATE, RADIO, WRITE_SECTION);

    private static final int OK = 0x00;
    private static final int NO_TAG = 0x01;
    private static final int TAG_FAILED = 0x02;
    private static final int NAK = 0x15;
    private static final int MAX_WORDS = 64;

    /** The most data that a reply can hold, because its two-byte length also counts the command and the status. */
    private static final int MAX_DATA = 0xFFFF - 2;

    private final SohConfiguration sections = new SohConfiguration();
    private final SohDatabase database = new SohDatabase();
    private final SohFirmwareUpdate update = new SohFirmwareUpdate();
    private final Map<Integer, Integer> vswrThousandths = new HashMap<>();
    private SohFraming framing = SohFraming.WRAPPED;
    private boolean radioOn = true;
    private long lastRoundNanos = System.nanoTime();

    @Override
    protected void execute(RequestContext request) {
        if ((request.code() == READ_DATABASE || request.code() == COUNT_DATABASE) && !sections.continuous()) {
            request.addReply(framing.frame(request.address(), Bytes.of(request.code(), NAK, 0x01)));
            return;
        }
        request.addReply(success(request.address(), request.code(), executeCommand(request)));
    }

    private byte[] executeCommand(RequestContext request) {
        return switch (request.code()) {
            case INVENTORY -> inventory(request);
            case READ, WRITE, KILL, WRITE_EPC -> access(request);
            case READ_DATABASE -> Bytes.join(database.read(request.readU8(1, 0xFF), request.readLastU8(0, 1) == 1));
            case COUNT_DATABASE ->
                withoutParameters(
                        request,
                        ByteBuffer.allocate(4)
                                .order(ByteOrder.LITTLE_ENDIAN)
                                .putInt(database.size())
                                .array());
            case VERSION -> withoutParameters(request, Bytes.ascii("SIMULATOR 1.00  "));
            case PRODUCT_CODE -> withoutParameters(request, Bytes.ascii("SIM0000000000001"));
            case READ_SECTION -> sections.read(request);
            case REFLECTED_POWER -> reflectedPower(request.readLastU8(0, 0xFF));
            default -> {
                executeAction(request);
                yield new byte[0];
            }
        };
    }

    private void executeAction(RequestContext request) {
        switch (request.code()) {
            case WRITE_SECTION -> sections.write(request);
            case RESET_SECTION -> sections.reset(request);
            case UPDATE -> update.receiveChunk(request);
            case RADIO -> {
                boolean on = request.readLastU8(0, 1) == 1;
                request.commit(() -> radioOn = on);
            }
            case CLEAR_DATABASE -> {
                request.requireEnd();
                request.commit(database::clear);
            }
            case RESTART -> {
                request.requireEnd();
                request.commit(request::restartAfterReply);
            }
            default -> throw CommandFailedException.generalFailure();
        }
    }

    private static byte[] withoutParameters(RequestContext request, byte[] result) {
        request.requireEnd();
        return result;
    }

    private byte[] inventory(RequestContext request) {
        boolean antenna = request.readFlag();
        boolean rssi = request.readLastU8(0, 1) == 1;
        request.setDuration(sections.inventoryDuration());
        return splitIntoReplies(visibleTags()
                        .map(chip -> encodeRead(chip, antenna, rssi))
                        .toList())
                .get(0);
    }

    /** Packs records into as few reply payloads as possible. Returns one empty payload if there are no records. */
    private static List<byte[]> splitIntoReplies(List<byte[]> records) {
        List<byte[]> replies = new ArrayList<>();
        ByteArrayOutputStream reply = new ByteArrayOutputStream();
        for (byte[] record : records) {
            if (reply.size() + record.length > MAX_DATA) {
                replies.add(reply.toByteArray());
                reply.reset();
            }
            reply.writeBytes(record);
        }
        replies.add(reply.toByteArray());
        return replies;
    }

    private byte[] access(RequestContext request) {
        byte[] id = request.readBytes(2 * request.readU8());
        byte[] password = request.readBytes(4);
        Gen2Chip chip = visibleTags()
                .filter(each -> Arrays.equals(id, wireId(each)))
                .findFirst()
                .orElseThrow(() -> new CommandFailedException(NO_TAG));
        if (request.isTagLeaving()) {
            removeFromField(chip);
            if (request.code() == KILL) {
                throw new CommandFailedException(NO_TAG);
            }
        }
        try {
            byte[] result = executeOnTag(request, chip, password);
            if (request.isTagLeaving()) {
                throw new CommandFailedException(request.code() == READ ? NO_TAG : TAG_FAILED);
            }
            return result;
        } catch (Gen2AccessException failure) {
            throw new CommandFailedException(TAG_FAILED);
        }
    }

    private static byte[] executeOnTag(RequestContext request, Gen2Chip chip, byte[] password) {
        if (request.code() == KILL) {
            request.requireEnd();
            chip.kill(request, password);
        } else if (request.code() == WRITE_EPC) {
            chip.writeEpc(request, password, request.readRemaining());
        } else {
            Bank bank = Gen2Chip.bank(request);
            long word =
                    Integer.toUnsignedLong(ByteBuffer.wrap(request.readBytes(4)).getInt());
            int words = request.readU8(1, MAX_WORDS);
            if (request.code() == READ) {
                request.requireEnd();
                return chip.read(password, bank, word, words);
            }
            chip.write(request, password, bank, word, request.readLastBytes(2 * words));
        }
        return new byte[0];
    }

    private byte[] reflectedPower(int antenna) {
        CommandFailedException.throwUnless(sections.hasAntenna(antenna));
        short vswr = vswrThousandths.getOrDefault(antenna, 1200).shortValue();
        List<Integer> frequencies = sections.frequenciesKhz();
        ByteBuffer result = ByteBuffer.allocate(2 + 6 * frequencies.size()).putShort(vswr);
        frequencies.forEach(khz -> result.putInt(khz).putShort(vswr));
        return result.array();
    }

    private Stream<Gen2Chip> visibleTags() {
        return field(Gen2Chip.class).filter(this::isVisible);
    }

    private boolean isVisible(Gen2Chip chip) {
        return radioOn && !chip.isKilled() && !sections.isSwitchedOff(chip.antenna());
    }

    private static byte[] wireId(Gen2Chip chip) {
        return Bytes.join(chip.pcAndEpc(), chip.crc());
    }

    private static byte[] encodeRead(Gen2Chip chip, boolean antenna, boolean rssi) {
        byte[] id = wireId(chip);
        return Bytes.join(
                Bytes.of(id.length / 2),
                id,
                antenna ? Bytes.of(chip.antenna()) : Bytes.of(),
                rssi ? Bytes.of(chip.rssiDbm()) : Bytes.of());
    }

    private static List<byte[]> encodeReads(Stream<Gen2Chip> chips) {
        return chips.map(chip -> encodeRead(chip, true, true)).toList();
    }

    private byte[] success(int address, int code, byte[] data) {
        return framing.frame(address, Bytes.join(Bytes.of(code, OK), data));
    }

    @Override
    protected byte[] failureReply(RequestContext request, int status) {
        return framing.frame(
                request.address(),
                Bytes.of(request.code(), status == CommandFailedException.GENERAL_FAILURE ? NAK : status));
    }

    @Override
    protected void catchUp(boolean powered) {
        long now = System.nanoTime();
        long interval = sections.inventoryDuration().toNanos();
        long rounds = (now - lastRoundNanos) / interval;
        lastRoundNanos += rounds * interval;
        if (rounds > 0 && powered && sections.continuous()) {
            database.add(encodeReads(visibleTags()), rounds);
        }
    }

    @Override
    public List<byte[]> encodePushedReads(List<TagChip> chips) {
        return chips.isEmpty()
                ? List.of()
                : splitIntoReplies(encodeReads(chips.stream().map(Gen2Chip.class::cast))).stream()
                        .map(data -> success(sections.address(), INVENTORY, data))
                        .toList();
    }

    @Override
    protected Optional<Duration> pushInterval() {
        return sections.isSpontaneous() ? Optional.of(sections.inventoryDuration()) : Optional.empty();
    }

    @Override
    protected List<byte[]> pushRound() {
        return encodePushedReads(visibleTags().map(TagChip.class::cast).toList());
    }

    @Override
    protected void boot() {
        radioOn = true;
        update.discardReceived();
    }

    @Override
    protected boolean isForThisReader(RequestContext request) {
        return request.address() == SohFraming.BROADCAST_ADDRESS || request.address() == sections.address();
    }

    @Override
    protected boolean isChange(RequestContext request) {
        return CHANGES.contains(request.code());
    }

    @Override
    protected boolean accessesOneTag(RequestContext request) {
        return TAG_ACCESS.contains(request.code());
    }

    @Override
    protected RequestFraming framing() {
        return framing;
    }

    @Override
    public String protocol() {
        return "soh";
    }

    @Override
    public boolean canRead(TagChip chip) {
        return chip instanceof Gen2Chip;
    }

    @Override
    public LinkEncoding usbEncoding() {
        throw new UnsupportedOperationException("A soh reader has no USB port");
    }

    @Override
    public void setContinuousReading(boolean on) {
        sections.continuous(on);
    }

    public void store(Gen2Chip chip) {
        database.add(encodeReads(Stream.of(chip)), 1);
    }

    public void setBareFraming(boolean on) {
        framing = on ? SohFraming.BARE : SohFraming.WRAPPED;
    }

    public void setVswr(int antenna, int thousandths) {
        vswrThousandths.put(antenna, thousandths);
    }

    public boolean isRadioOn() {
        return radioOn;
    }

    public SohConfiguration sections() {
        return sections;
    }

    public SohDatabase database() {
        return database;
    }

    public SohFirmwareUpdate update() {
        return update;
    }
}
