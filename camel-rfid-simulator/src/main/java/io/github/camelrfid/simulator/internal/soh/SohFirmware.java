package io.github.camelrfid.simulator.internal.soh;

import io.github.camelrfid.simulator.Gen2Tag.Bank;
import io.github.camelrfid.simulator.internal.Bytes;
import io.github.camelrfid.simulator.internal.Call;
import io.github.camelrfid.simulator.internal.Chip;
import io.github.camelrfid.simulator.internal.Firmware;
import io.github.camelrfid.simulator.internal.Framing;
import io.github.camelrfid.simulator.internal.Packing;
import io.github.camelrfid.simulator.internal.Refusal;
import io.github.camelrfid.simulator.internal.gen2.Gen2Chip;
import io.github.camelrfid.simulator.internal.gen2.Gen2Refusal;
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

/** The 17 commands of a soh reader. */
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

    /** What the two-byte length leaves after the command and status. */
    private static final int MAX_DATA = 0xFFFF - 2;

    private final SohSections sections = new SohSections();
    private final SohDatabase database = new SohDatabase();
    private final SohUpdate update = new SohUpdate();
    private final Map<Integer, Integer> vswrThousandths = new HashMap<>();
    private SohFraming framing = SohFraming.WRAPPED;
    private boolean radioOn = true;
    private long lastRound = System.nanoTime();

    @Override
    protected void answer(Call call) {
        if ((call.code() == READ_DATABASE || call.code() == COUNT_DATABASE) && !sections.continuous()) {
            call.reply(framing.frame(call.address(), Bytes.of(call.code(), NAK, 0x01)));
            return;
        }
        call.reply(success(call.address(), call.code(), result(call)));
    }

    private byte[] result(Call call) {
        return switch (call.code()) {
            case INVENTORY -> inventory(call);
            case READ, WRITE, KILL, WRITE_EPC -> access(call);
            case READ_DATABASE -> Bytes.join(database.read(call.u8(1, 0xFF), call.lastU8(0, 1) == 1));
            case COUNT_DATABASE ->
                constant(
                        call,
                        ByteBuffer.allocate(4)
                                .order(ByteOrder.LITTLE_ENDIAN)
                                .putInt(database.size())
                                .array());
            case VERSION -> constant(call, Bytes.ascii("SIMULATOR 1.00  "));
            case PRODUCT_CODE -> constant(call, Bytes.ascii("SIM0000000000001"));
            case READ_SECTION -> sections.read(call);
            case REFLECTED_POWER -> reflectedPower(call.lastU8(0, 0xFF));
            default -> {
                act(call);
                yield new byte[0];
            }
        };
    }

    private void act(Call call) {
        switch (call.code()) {
            case WRITE_SECTION -> sections.write(call);
            case RESET_SECTION -> sections.reset(call);
            case UPDATE -> update.take(call);
            case RADIO -> {
                boolean on = call.lastU8(0, 1) == 1;
                call.commit(() -> radioOn = on);
            }
            case CLEAR_DATABASE -> {
                call.end();
                call.commit(database::clear);
            }
            case RESTART -> {
                call.end();
                call.commit(call::restartAfterReply);
            }
            default -> throw Refusal.general();
        }
    }

    private static byte[] constant(Call call, byte[] result) {
        call.end();
        return result;
    }

    private byte[] inventory(Call call) {
        boolean antenna = call.flag();
        boolean rssi = call.lastU8(0, 1) == 1;
        call.lasts(sections.inventoryDuration());
        return fitting(visible().map(chip -> record(chip, antenna, rssi)).toList())
                .get(0);
    }

    /** Joins records into as few replies as hold them, and at least one. */
    private static List<byte[]> fitting(List<byte[]> records) {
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

    private byte[] access(Call call) {
        byte[] id = call.take(2 * call.u8());
        byte[] password = call.take(4);
        Gen2Chip chip = visible()
                .filter(each -> Arrays.equals(id, wireId(each)))
                .findFirst()
                .orElseThrow(() -> new Refusal(NO_TAG));
        if (call.tagLeaves()) {
            leave(chip);
            if (call.code() == KILL) {
                throw new Refusal(NO_TAG);
            }
        }
        try {
            byte[] result = operate(call, chip, password);
            if (call.tagLeaves()) {
                throw new Refusal(call.code() == READ ? NO_TAG : TAG_FAILED);
            }
            return result;
        } catch (Gen2Refusal refusal) {
            throw new Refusal(TAG_FAILED);
        }
    }

    private static byte[] operate(Call call, Gen2Chip chip, byte[] password) {
        if (call.code() == KILL) {
            call.end();
            chip.kill(call, password);
        } else if (call.code() == WRITE_EPC) {
            chip.writeEpc(call, password, call.rest());
        } else {
            Bank bank = Gen2Chip.bank(call);
            long word = Integer.toUnsignedLong(ByteBuffer.wrap(call.take(4)).getInt());
            int words = call.u8(1, MAX_WORDS);
            if (call.code() == READ) {
                call.end();
                return chip.read(password, bank, word, words);
            }
            chip.write(call, password, bank, word, call.last(2 * words));
        }
        return new byte[0];
    }

    private byte[] reflectedPower(int antenna) {
        Refusal.unless(sections.hasAntenna(antenna));
        short vswr = vswrThousandths.getOrDefault(antenna, 1200).shortValue();
        List<Integer> frequencies = sections.frequenciesKhz();
        ByteBuffer result = ByteBuffer.allocate(2 + 6 * frequencies.size()).putShort(vswr);
        frequencies.forEach(khz -> result.putInt(khz).putShort(vswr));
        return result.array();
    }

    private Stream<Gen2Chip> visible() {
        return field(Gen2Chip.class).filter(this::sees);
    }

    private boolean sees(Gen2Chip chip) {
        return radioOn && !chip.killed() && !sections.isSwitchedOff(chip.antenna());
    }

    private static byte[] wireId(Gen2Chip chip) {
        return Bytes.join(chip.pcAndEpc(), chip.crc());
    }

    private static byte[] record(Gen2Chip chip, boolean antenna, boolean rssi) {
        byte[] id = wireId(chip);
        return Bytes.join(
                Bytes.of(id.length / 2),
                id,
                antenna ? Bytes.of(chip.antenna()) : Bytes.of(),
                rssi ? Bytes.of(chip.rssiDbm()) : Bytes.of());
    }

    private static List<byte[]> records(Stream<Gen2Chip> chips) {
        return chips.map(chip -> record(chip, true, true)).toList();
    }

    private byte[] success(int address, int code, byte[] data) {
        return framing.frame(address, Bytes.join(Bytes.of(code, OK), data));
    }

    @Override
    protected byte[] refusal(Call call, int status) {
        return framing.frame(call.address(), Bytes.of(call.code(), status == Refusal.GENERAL ? NAK : status));
    }

    @Override
    protected void catchUp(boolean powered) {
        long now = System.nanoTime();
        long interval = sections.inventoryDuration().toNanos();
        long rounds = (now - lastRound) / interval;
        lastRound += rounds * interval;
        if (rounds > 0 && powered && sections.continuous()) {
            database.add(records(visible()), rounds);
        }
    }

    @Override
    public List<byte[]> pushed(List<Chip> chips) {
        return chips.isEmpty()
                ? List.of()
                : fitting(records(chips.stream().map(Gen2Chip.class::cast))).stream()
                        .map(data -> success(sections.address(), INVENTORY, data))
                        .toList();
    }

    @Override
    protected Optional<Duration> pushInterval() {
        return sections.spontaneous() ? Optional.of(sections.inventoryDuration()) : Optional.empty();
    }

    @Override
    protected List<byte[]> pushRound() {
        return pushed(visible().map(Chip.class::cast).toList());
    }

    @Override
    protected void boot() {
        radioOn = true;
        update.abandon();
    }

    @Override
    protected boolean isAddressed(Call call) {
        return call.address() == SohFraming.PUBLIC_ADDRESS || call.address() == sections.address();
    }

    @Override
    protected boolean isChange(Call call) {
        return CHANGES.contains(call.code());
    }

    @Override
    protected boolean reachesOneTag(Call call) {
        return TAG_ACCESS.contains(call.code());
    }

    @Override
    protected Framing framing() {
        return framing;
    }

    @Override
    public String protocol() {
        return "soh";
    }

    @Override
    public boolean reads(Chip chip) {
        return chip instanceof Gen2Chip;
    }

    @Override
    public Packing usb() {
        throw new UnsupportedOperationException("A soh reader has no USB");
    }

    @Override
    public void readContinuously(boolean on) {
        sections.continuous(on);
    }

    public void store(Gen2Chip chip) {
        database.add(records(Stream.of(chip)), 1);
    }

    public void bareFraming(boolean on) {
        framing = on ? SohFraming.BARE : SohFraming.WRAPPED;
    }

    public void vswr(int antenna, int thousandths) {
        vswrThousandths.put(antenna, thousandths);
    }

    public boolean radioOn() {
        return radioOn;
    }

    public SohSections sections() {
        return sections;
    }

    public SohDatabase database() {
        return database;
    }

    public SohUpdate update() {
        return update;
    }
}
