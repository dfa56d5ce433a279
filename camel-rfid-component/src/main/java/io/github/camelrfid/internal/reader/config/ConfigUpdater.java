package io.github.camelrfid.internal.reader.config;

import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.error.VerificationFailedException;
import io.github.camelrfid.internal.reader.command.ResultMaps;
import io.github.camelrfid.internal.reader.command.RfidExceptions;
import io.github.camelrfid.internal.reader.field.FieldValues;
import io.github.camelrfid.internal.session.CommandChannel;
import io.github.camelrfid.internal.text.Json;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs one setConfig request. It reads and validates the affected sections, writes those that differ, reads them back,
 * and saves them. Settings that may disconnect the reader are written last and are not read back.
 */
final class ConfigUpdater<D> {
    private static final Logger LOG = LoggerFactory.getLogger(ConfigUpdater.class);

    private final ConfigSchema<D> schema;
    private final FieldValues document;
    private final D driver;
    private final CommandChannel channel;
    private final List<ConfigSection<D>> requestedSections;

    /** The bytes of each section that were last read from the reader or written to it. */
    private final Map<ConfigSection<D>, byte[]> current = new HashMap<>();

    private final Set<ConfigSection<D>> written = new HashSet<>();
    private final Map<String, Object> changed = new LinkedHashMap<>();
    private final List<String> unverified = new ArrayList<>();
    private final List<String> unsaved = new ArrayList<>();

    ConfigUpdater(ConfigSchema<D> layout, FieldValues document, D driver, CommandChannel channel) {
        this.schema = layout;
        this.document = document;
        this.driver = driver;
        this.channel = channel;
        this.requestedSections = layout.sections.stream()
                .filter(section -> section.settings.stream().anyMatch(this::isRequested))
                .toList();
    }

    Map<String, Object> run() {
        requestedSections.forEach(this::validate);
        try {
            requestedSections.forEach(this::writeAndVerify);
            if (document.get(ConfigSchema.PERSIST)
                    && schema.canSave()
                    && requestedSections.stream().anyMatch(section -> section.needsSaving)) {
                schema.saveStep.accept(driver, channel);
                unsaved.clear();
            }
            for (ConfigSection<D> section : requestedSections) {
                unverified.addAll(write(section, true));
            }
        } catch (RfidException e) {
            throw changed.isEmpty()
                    ? e
                    : RfidExceptions.withDetail(
                            e,
                            "Settings that the reader had already acknowledged: "
                                    + String.join(", ", changed.keySet()));
        }
        Map<String, Object> result = ResultMaps.of("changed", changed);
        if (!unverified.isEmpty()) {
            result.put("unverified", unverified);
        }
        if (!unsaved.isEmpty()) {
            result.put("unsaved", unsaved);
        }
        return result;
    }

    /** Rejects values that this reader cannot store, before anything is written. */
    private void validate(ConfigSection<D> section) {
        try {
            byte[] requested = requestedBytes(section);
            ConfigSection<D> dependency = section.dependency;
            if (dependency != null
                    && (differs(section) || (requestedSections.contains(dependency) && differs(dependency)))) {
                section.dependencyCheck.accept(requested, requestedBytes(dependency));
            }
        } catch (IllegalArgumentException e) {
            throw RfidExceptions.invalidRequest("setConfig", e);
        }
    }

    private boolean differs(ConfigSection<D> section) {
        return !Arrays.equals(requestedBytes(section), current(section));
    }

    private byte[] requestedBytes(ConfigSection<D> section) {
        byte[] bytes = current(section);
        for (ConfigSetting<?> setting : section.settings) {
            bytes = isRequested(setting) ? setting.apply(bytes, document) : bytes;
        }
        return bytes;
    }

    private void writeAndVerify(ConfigSection<D> section) {
        if (written.contains(section.dependency)) {
            current.remove(section);
        }
        if (write(section, false).isEmpty()) {
            return;
        }
        byte[] readBack = RfidExceptions.readBack(() -> section.read(driver, channel))
                .orElseThrow(() -> channel.failure("it did not return " + settingNames(section) + " after the write"));
        current.put(section, readBack);
        // Verify the write: apply all requested settings to the bytes that were read back, and expect no change. The
        // settings cannot be verified one by one, because two of them can cover the same bits. The later setting then
        // overrides the earlier one, which would look like a failed write.
        byte[] reapplied = readBack;
        List<String> differing = new ArrayList<>();
        for (ConfigSetting<?> setting : settings(section, false)) {
            if (!setting.hasRequestedValue(readBack, document)) {
                differing.add(setting.field.name());
            }
            reapplied = tryApply(setting, reapplied);
        }
        if (!Arrays.equals(reapplied, readBack)) {
            differing.forEach(changed::remove);
            throw new VerificationFailedException("The " + channel.session() + " acknowledged "
                    + String.join(", ", differing) + ", but reading back returned a different value");
        }
    }

    /**
     * Returns the section's bytes with the setting applied, or an empty array if the setting cannot be applied. The
     * caller compares the result with the bytes read back from the reader, so an empty array counts as a failed write.
     */
    private byte[] tryApply(ConfigSetting<?> setting, byte[] section) {
        try {
            return section.length == 0 ? section : setting.apply(section, document);
        } catch (IllegalArgumentException e) {
            return new byte[0];
        }
    }

    /**
     * Applies one group of the requested settings to the section, and writes the section to the reader if it changed.
     * The boolean argument selects the group: the settings that may disconnect the reader, or all other settings.
     *
     * @return the names of the settings that changed
     */
    private List<String> write(ConfigSection<D> section, boolean disconnecting) {
        byte[] before = current(section);
        byte[] after = before;
        Map<String, Object> changes = new LinkedHashMap<>();
        for (ConfigSetting<?> setting : settings(section, disconnecting)) {
            after = setting.apply(after, document);
            if (!setting.hasRequestedValue(before, document)) {
                changes.put(setting.field.name(), describe(setting, before));
            }
        }
        if (Arrays.equals(before, after)) {
            return List.of();
        }
        try {
            section.setter.set(driver, channel, before, after);
        } catch (RfidException e) {
            throw RfidExceptions.withDetail(
                    e, "The failed command was meant to change " + String.join(", ", changes.keySet()));
        }
        for (ConfigSetting<?> setting : section.settings) {
            if (setting.isUniqueAddress() && changes.containsKey(setting.field.name())) {
                warnAboutNewAddress(setting, before);
            }
        }
        current.put(section, after);
        written.add(section);
        changed.putAll(changes);
        if (section.needsSaving) {
            unsaved.addAll(changes.keySet());
        }
        return List.copyOf(changes.keySet());
    }

    private void warnAboutNewAddress(ConfigSetting<?> setting, byte[] before) {
        LOG.warn(
                "Changed {} of the {} from {} to {}. No other reader may have this value. To copy settings between"
                        + " readers without their addresses, use getConfig with portable=true",
                setting.field.name(),
                channel.session(),
                Json.write(setting.currentValue(before).orElse("unknown")),
                Json.write(setting.requestedValue(document)));
    }

    private Map<String, Object> describe(ConfigSetting<?> setting, byte[] before) {
        Map<String, Object> change = new LinkedHashMap<>();
        if (!setting.field.isSecret()) {
            setting.currentValue(before).ifPresent(value -> change.put("from", value));
            change.put("to", setting.requestedValue(document));
        }
        return change;
    }

    private byte[] current(ConfigSection<D> section) {
        byte[] bytes = current.get(section);
        if (bytes == null) {
            bytes = section.read(driver, channel)
                    .orElseThrow(() -> new RefusedException(
                            "The " + channel.session() + " is a model without " + settingNames(section)
                                    + ". Remove that setting from the document",
                            "",
                            "the model lacks the setting"));
            current.put(section, bytes);
        }
        return bytes;
    }

    private List<ConfigSetting<?>> settings(ConfigSection<D> section, boolean disconnecting) {
        return section.settings.stream()
                .filter(setting -> isRequested(setting) && setting.disconnects(channel.session()) == disconnecting)
                .toList();
    }

    private String settingNames(ConfigSection<D> section) {
        boolean anyRequested = requestedSections.contains(section);
        return section.settings.stream()
                .filter(setting -> !anyRequested || isRequested(setting))
                .map(setting -> setting.field.name())
                .collect(Collectors.joining(", "));
    }

    private boolean isRequested(ConfigSetting<?> setting) {
        return document.has(setting.field);
    }
}
