package io.github.camelrfid.simulator.internal.rrhf;

import io.github.camelrfid.simulator.RrhfReader.Variant;
import io.github.camelrfid.simulator.internal.Bytes;
import io.github.camelrfid.simulator.internal.Call;
import io.github.camelrfid.simulator.internal.Chip;
import io.github.camelrfid.simulator.internal.Firmware;
import io.github.camelrfid.simulator.internal.Framing;
import io.github.camelrfid.simulator.internal.HidReports;
import io.github.camelrfid.simulator.internal.Packing;
import io.github.camelrfid.simulator.internal.Refusal;
import io.github.camelrfid.simulator.internal.iso14443.CardChip;
import io.github.camelrfid.simulator.internal.iso15693.LabelChip;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** An rrhf reader: hands each command to its part, and runs the radio and the auto inventory. */
public final class RrhfFirmware extends Firmware {

    private static final Duration AUTO_INVENTORY_INTERVAL = Duration.ofMillis(100);

    private final Framing framing = new RrhfFraming();
    private final Set<Variant> variants = EnumSet.noneOf(Variant.class);
    private final RrhfSettings settings = new RrhfSettings();
    private final RrhfOutputs outputs = new RrhfOutputs();
    private final LabelRadio labels = new LabelRadio(this);
    private final CardRadio cards = new CardRadio(this);
    private boolean radioOff;
    private boolean lowPower;

    @Override
    protected void answer(Call call) {
        RrhfCommand command = RrhfCommand.of(call.code()).orElseThrow(Refusal::general);
        byte[] data = switch (command.part()) {
            case INVENTORY -> labels.inventory(command, call);
            case LABEL, ICODE, TAG_IT -> labels.access(command, call);
            case CARD -> cards.find(command, call);
            case CARD_MEMORY -> cards.access(command, call);
            case SYSTEM -> system(command, call);
            case OUTPUTS -> outputs.answer(command, call);
            case SETTINGS -> settings.answer(command, call);
        };
        Refusal.unless(data.length <= RrhfFraming.room(call));
        call.reply(RrhfFraming.success(call.code(), data));
    }

    private byte[] system(RrhfCommand command, Call call) {
        call.end();
        switch (command) {
            case READER_INFORMATION -> {
                return Bytes.join(Bytes.ascii("RRHFOEM04-"), Bytes.of(1, 0, 0, 0, 0, 1));
            }
            case AUTO_LABELS, AUTO_CARDS -> {
                boolean ofLabels = command == RrhfCommand.AUTO_LABELS;
                call.commit(() -> settings.startAutoInventory(ofLabels));
                return (ofLabels ? labels.found(0) : autoCards())
                        .findFirst()
                        .map(this::autoRead)
                        .orElseGet(this::emptyInventory);
            }
            case AUTO_OFF -> call.commit(settings::stopAutoInventory);
            case RESTART -> call.commit(call::restartAfterReply);
            case LOW_POWER, NORMAL_POWER -> call.commit(() -> lowPower = command == RrhfCommand.LOW_POWER);
            default -> call.commit(() -> radioOff = command == RrhfCommand.RADIO_OFF);
        }
        if (!radioOn()) {
            field().forEach(Chip::losePower);
        }
        return Bytes.of();
    }

    byte[] emptyInventory() {
        Refusal.unless(is(Variant.EMPTY_AS_COUNT_ZERO));
        return Bytes.of(0);
    }

    <C extends Chip> Stream<C> powered(Class<C> kind) {
        return radioOn() ? field(kind) : Stream.empty();
    }

    boolean is(Variant variant) {
        return variants.contains(variant);
    }

    private Stream<CardChip> autoCards() {
        return cards.awake().filter(settings::passesFilter);
    }

    private byte[] autoRead(Chip chip) {
        if (chip instanceof LabelChip label) {
            return Bytes.join(Bytes.of(1), labels.uidOnWire(label));
        }
        return Bytes.join(Bytes.of(is(Variant.PUSHES_UID_LENGTH) ? chip.id().length : 1), chip.id());
    }

    @Override
    public List<byte[]> pushed(List<Chip> chips) {
        return chips.stream()
                .map(chip -> RrhfFraming.success(
                        (chip instanceof LabelChip ? RrhfCommand.AUTO_LABELS : RrhfCommand.AUTO_CARDS).code(),
                        autoRead(chip)))
                .toList();
    }

    @Override
    protected Optional<Duration> pushInterval() {
        return settings.pushesLabels() || settings.pushesCards()
                ? Optional.of(AUTO_INVENTORY_INTERVAL)
                : Optional.empty();
    }

    @Override
    protected List<byte[]> pushRound() {
        return pushed(Stream.<Chip>concat(
                        settings.pushesLabels() ? labels.found(0) : Stream.empty(),
                        settings.pushesCards() ? autoCards() : Stream.empty())
                .toList());
    }

    @Override
    protected byte[] refusal(Call call, int status) {
        return RrhfFraming.failure(call.code());
    }

    @Override
    protected void boot() {
        radioOff = false;
        lowPower = false;
        outputs.release();
        labels.forgetInventory();
    }

    @Override
    protected boolean isAddressed(Call call) {
        return true;
    }

    @Override
    protected boolean isChange(Call call) {
        return RrhfCommand.of(call.code()).filter(RrhfCommand::isChange).isPresent();
    }

    @Override
    protected boolean reachesOneTag(Call call) {
        return RrhfCommand.of(call.code()).filter(RrhfCommand::reachesOneTag).isPresent();
    }

    @Override
    protected Framing framing() {
        return framing;
    }

    @Override
    public String protocol() {
        return "rrhf";
    }

    @Override
    public boolean reads(Chip chip) {
        return chip instanceof LabelChip || chip instanceof CardChip;
    }

    @Override
    public Packing usb() {
        return HidReports.oneFrameEach();
    }

    @Override
    public void readContinuously(boolean on) {
        settings.stopAutoInventory();
        if (on) {
            settings.startAutoInventory(true);
            settings.startAutoInventory(false);
        }
    }

    public void variants(Set<Variant> chosen) {
        variants.clear();
        variants.addAll(chosen);
    }

    public boolean radioOn() {
        return !radioOff && !lowPower;
    }

    public RrhfSettings settings() {
        return settings;
    }

    public RrhfOutputs outputs() {
        return outputs;
    }
}
