package io.github.camelrfid.internal.reader.config;

import io.github.camelrfid.internal.reader.command.CompositeOperation;
import io.github.camelrfid.internal.reader.field.ArgumentSchema;
import io.github.camelrfid.internal.reader.field.BooleanType;
import io.github.camelrfid.internal.reader.field.FieldSpec;
import io.github.camelrfid.internal.reader.field.FieldType;
import io.github.camelrfid.internal.reader.field.FieldValues;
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
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Lists the configuration sections of a protocol in the order in which they are written, and creates the getConfig and
 * setConfig operations for them.
 *
 * @param <D> the driver type
 */
public final class ConfigSchema<D> {
    private static final Logger LOG = LoggerFactory.getLogger(ConfigSchema.class);

    static final FieldSpec<Boolean> PERSIST = FieldSpec.of(
                    "persist",
                    BooleanType.PLAIN,
                    "Whether to save the changes so that they survive a power cut. Ignored where the"
                            + " reader always saves.")
            .withDefault(true)
            .auxiliary();
    private static final FieldSpec<Boolean> PORTABLE = FieldSpec.of(
                    "portable",
                    BooleanType.PLAIN,
                    "Whether to omit the settings that must differ on each reader, such as its IP and device address,"
                            + " so that the document can be applied to another reader.")
            .withDefault(false);

    private static final String UNKNOWN_VALUES = "unknownValues";

    final List<ConfigSection<D>> sections;
    BiConsumer<D, CommandChannel> saveStep = (driver, channel) -> {};
    private int[] saveCodes = {};

    public ConfigSchema(List<ConfigSection<D>> sections) {
        this.sections = sections;
    }

    /**
     * Sets the step that makes the reader save its settings permanently. Only the sections that are marked with
     * {@link ConfigSection#lostUnlessSaved} need this step. The operation setConfig runs it if the request contains a
     * setting of such a section and has {@code persist=true}.
     *
     * @param code the code of the reader's save command
     */
    public ConfigSchema<D> savedBy(int code, BiConsumer<D, CommandChannel> step) {
        saveCodes = new int[] {code};
        saveStep = step;
        return this;
    }

    public CompositeOperation<D> getConfig() {
        Stream<String> names = settings().map(setting -> setting.field.name().split("\\.", 2)[0]);
        return new CompositeOperation<D>(
                        "getConfig",
                        Harm.NONE,
                        "Returns the configuration as one document, which setConfig accepts. Values that"
                                + " setConfig would reject are listed under unknownValues. Settings that the model lacks"
                                + " are omitted.")
                .sends(codes(section -> section.getCodes))
                .takes(PORTABLE)
                .returns(Stream.concat(names, Stream.of(UNKNOWN_VALUES)).toArray(String[]::new))
                .preparedBy((arguments, context) ->
                        (driver, channel) -> read(driver, channel, context.revealSecrets(), arguments.get(PORTABLE)));
    }

    private Map<String, Object> read(D driver, CommandChannel channel, boolean revealSecrets, boolean portable) {
        Map<String, Object> known = new LinkedHashMap<>();
        Map<String, Object> unknown = new LinkedHashMap<>();
        for (ConfigSection<D> section : sections) {
            section.read(driver, channel).ifPresent(bytes -> {
                for (ConfigSetting<?> setting : section.settings) {
                    if ((revealSecrets || !setting.field.isSecret()) && !(portable && setting.isUniqueAddress())) {
                        setting.currentValue(bytes)
                                .ifPresent(value ->
                                        (setting.isAllowed(bytes) ? known : unknown).put(setting.field.name(), value));
                    }
                }
            });
        }
        Map<String, Object> document = ArgumentSchema.nest(known);
        if (!unknown.isEmpty()) {
            document.put(UNKNOWN_VALUES, unknown);
        }
        return document;
    }

    /**
     * Creates the setConfig operation. The caller should add example requests to the operation. Together, the examples
     * should use every reader command that changes a setting.
     */
    public CompositeOperation<D> setConfig() {
        List<FieldSpec<?>> fields = new ArrayList<>();
        settings().forEach(setting -> fields.add(setting.field));
        fields.add(PERSIST);
        fields.add(FieldSpec.of(
                        UNKNOWN_VALUES,
                        new IgnoredObjectType(),
                        "Values that getConfig did not recognize. They are ignored.")
                .optional()
                .auxiliary());
        return new CompositeOperation<D>(
                        "setConfig",
                        Harm.CHANGES,
                        "Changes the given settings and keeps all others. Only values that differ are written,"
                                + " and they are read back.")
                .sends(codes(section -> section.setCodes))
                .sends(saveCodes)
                .takes(fields)
                .returns("changed", "unverified", "unsaved")
                .preparedBy((document, context) -> {
                    if (context.shared()) {
                        rejectUniqueAddresses(document);
                    }
                    return (driver, channel) -> new ConfigUpdater<>(this, document, driver, channel).run();
                });
    }

    /**
     * Logs a warning that the operation resetConfig has reset the reader's device or network addresses to their
     * defaults.
     */
    public static void warnAboutResetAddresses(CommandChannel channel) {
        LOG.warn(
                "The addresses of the {} are reset to their defaults. Make sure that no other reader has them, and"
                        + " change the URI to match",
                channel.session());
    }

    private void rejectUniqueAddresses(FieldValues document) {
        settings()
                .filter(setting -> setting.isUniqueAddress() && document.has(setting.field))
                .findFirst()
                .ifPresent(setting -> {
                    throw new IllegalArgumentException(
                            "'" + setting.field.name()
                                    + "' must be unique to each reader, but several readers share this document. Set it on each"
                                    + " reader with the operation setConfig, and create the document with getConfig and portable=true");
                });
    }

    boolean canSave() {
        return saveCodes.length > 0;
    }

    private Stream<ConfigSetting<?>> settings() {
        return sections.stream().flatMap(section -> section.settings.stream());
    }

    private int[] codes(Function<ConfigSection<D>, List<Integer>> ofSection) {
        return sections.stream()
                .flatMap(section -> ofSection.apply(section).stream())
                .mapToInt(Integer::intValue)
                .toArray();
    }

    /** Accepts any JSON object and ignores its content. */
    private static final class IgnoredObjectType implements FieldType<Boolean> {
        @Override
        public String allowed() {
            return "an object";
        }

        @Override
        public Boolean parse(Object given) {
            if (!(given instanceof Map<?, ?>)) {
                throw new IllegalArgumentException("it is not an object");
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
