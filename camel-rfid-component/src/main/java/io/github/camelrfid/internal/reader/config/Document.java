package io.github.camelrfid.internal.reader.config;

import io.github.camelrfid.internal.reader.command.Procedure;
import io.github.camelrfid.internal.reader.field.Field;
import io.github.camelrfid.internal.reader.field.Flag;
import io.github.camelrfid.internal.reader.field.Form;
import io.github.camelrfid.internal.reader.field.Type;
import io.github.camelrfid.internal.reader.field.Values;
import io.github.camelrfid.internal.session.CommandChannel;
import io.github.camelrfid.operation.Harm;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * A family's configuration: its sections in the order in which they are written, and the operations on them.
 *
 * @param <D> the driver
 */
public final class Document<D> {
    static final Field<Boolean> PERSIST = Field.of(
                    "persist", Flag.PLAIN, "Whether the changes outlast a power cut, where the reader has that choice.")
            .orElse(true)
            .auxiliary();
    private static final String UNKNOWN_VALUES = "unknownValues";

    final List<Section<D>> sections;
    BiConsumer<D, CommandChannel> saving = (driver, channel) -> {};
    private int[] savingCodes = {};

    public Document(List<Section<D>> sections) {
        this.sections = sections;
    }

    /** The step that runs after a document has named a setting of a section that is lost unless saved. */
    public Document<D> savedBy(int code, BiConsumer<D, CommandChannel> step) {
        savingCodes = new int[] {code};
        saving = step;
        return this;
    }

    public Procedure<D> getConfig() {
        Stream<String> names = settings().map(setting -> setting.field.name().split("\\.", 2)[0]);
        return new Procedure<D>(
                        "getConfig",
                        Harm.NONE,
                        "Gives the configuration as one document, which setConfig takes back. A value that setConfig"
                                + " would not take stands under unknownValues, and what the model lacks is left out.")
                .sends(codes(section -> section.getCodes))
                .returns(Stream.concat(names, Stream.of(UNKNOWN_VALUES)).toArray(String[]::new))
                .plans((arguments, terms) -> (driver, channel) -> read(driver, channel, terms.revealSecrets()));
    }

    private Map<String, Object> read(D driver, CommandChannel channel, boolean revealSecrets) {
        Map<String, Object> known = new LinkedHashMap<>();
        Map<String, Object> unknown = new LinkedHashMap<>();
        for (Section<D> section : sections) {
            section.read(driver, channel).ifPresent(bytes -> {
                for (Setting<?> setting : section.settings) {
                    if (revealSecrets || !setting.field.isSecret()) {
                        setting.show(bytes)
                                .ifPresent(value ->
                                        (setting.isAllowed(bytes) ? known : unknown).put(setting.field.name(), value));
                    }
                }
            });
        }
        Map<String, Object> document = Form.nested(known);
        if (!unknown.isEmpty()) {
            document.put(UNKNOWN_VALUES, unknown);
        }
        return document;
    }

    /** Add examples to it that reach each command. */
    public Procedure<D> setConfig() {
        List<Field<?>> fields = new ArrayList<>();
        settings().forEach(setting -> fields.add(setting.field));
        fields.add(PERSIST);
        fields.add(Field.of(UNKNOWN_VALUES, new AnyObject(), "What getConfig could not name. It is passed over.")
                .optional()
                .auxiliary());
        return new Procedure<D>(
                        "setConfig",
                        Harm.CHANGES,
                        "Changes the named settings and no others, writes only what differs, and reads it back.")
                .sends(codes(section -> section.putCodes))
                .sends(savingCodes)
                .takes(fields)
                .returns("changed", "unverified", "unsaved")
                .plans((document, terms) -> {
                    if (terms.shared()) {
                        refuseOwnAddresses(document);
                    }
                    return (driver, channel) -> new Change<>(this, document, driver, channel).run();
                });
    }

    private void refuseOwnAddresses(Values document) {
        settings()
                .filter(setting -> setting.isOwnAddress() && document.has(setting.field))
                .findFirst()
                .ifPresent(setting -> {
                    throw new IllegalArgumentException("'" + setting.field.name()
                            + "' is a reader's own address, and several readers share this document. Set it on each"
                            + " reader with the operation setConfig");
                });
    }

    private Stream<Setting<?>> settings() {
        return sections.stream().flatMap(section -> section.settings.stream());
    }

    private int[] codes(Function<Section<D>, List<Integer>> ofSection) {
        return sections.stream()
                .flatMap(section -> ofSection.apply(section).stream())
                .mapToInt(Integer::intValue)
                .toArray();
    }

    /** An object that is taken and not used. */
    private static final class AnyObject implements Type<Boolean> {
        @Override
        public String allowed() {
            return "an object";
        }

        @Override
        public Boolean parse(Object given) {
            if (!(given instanceof Map<?, ?>)) {
                throw new IllegalArgumentException("it is none");
            }
            return true;
        }

        @Override
        public byte[] encode(Boolean value) {
            return new byte[0];
        }

        @Override
        public Boolean decode(ByteBuffer bytes) {
            return true;
        }
    }
}
