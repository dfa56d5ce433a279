package io.github.camelrfid.internal.reader.config;

import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.error.VerificationFailedException;
import io.github.camelrfid.internal.reader.command.ResultMaps;
import io.github.camelrfid.internal.reader.command.RfidExceptions;
import io.github.camelrfid.internal.reader.field.FieldValues;
import io.github.camelrfid.internal.session.CommandChannel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** One run of setConfig: read, check, write what differs, read back, save, and last what may cut the link. */
final class ConfigUpdater<D> {
    private final ConfigSchema<D> schema;
    private final FieldValues document;
    private final D driver;
    private final CommandChannel channel;
    private final List<ConfigSection<D>> requestedSections;

    /** What the reader holds, as far as that is known. */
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
                    : RfidExceptions.withDetail(e, "Acknowledged before that: " + String.join(", ", changed.keySet()));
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

    /** Finds what does not fit this reader while nothing has been written. */
    private void validate(ConfigSection<D> section) {
        try {
            byte[] wanted = requestedBytes(section);
            ConfigSection<D> basis = section.dependency;
            if (basis != null && (differs(section) || (requestedSections.contains(basis) && differs(basis)))) {
                section.dependencyCheck.accept(wanted, requestedBytes(basis));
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
                .orElseThrow(() -> channel.failure("it did not give " + settingNames(section) + " back"));
        current.put(section, readBack);
        // A later setting may overrule an earlier one, so the section as a whole comes first.
        byte[] again = readBack;
        List<String> differing = new ArrayList<>();
        for (ConfigSetting<?> setting : settings(section, false)) {
            if (!setting.hasRequestedValue(readBack, document)) {
                differing.add(setting.field.name());
            }
            again = tryApply(setting, again);
        }
        if (!Arrays.equals(again, readBack)) {
            differing.forEach(changed::remove);
            throw new VerificationFailedException("The " + channel.session() + " acknowledged "
                    + String.join(", ", differing) + ", but holds another value");
        }
    }

    /** No bytes at all where the value no longer fits, which equals no section. */
    private byte[] tryApply(ConfigSetting<?> setting, byte[] section) {
        try {
            return section.length == 0 ? section : setting.apply(section, document);
        } catch (IllegalArgumentException e) {
            return new byte[0];
        }
    }

    /** Writes the section if these settings change it, and tells which do. */
    private List<String> write(ConfigSection<D> section, boolean cuttingLink) {
        byte[] before = current(section);
        byte[] after = before;
        Map<String, Object> changes = new LinkedHashMap<>();
        for (ConfigSetting<?> setting : settings(section, cuttingLink)) {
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
            throw RfidExceptions.withDetail(e, "It was to change " + String.join(", ", changes.keySet()));
        }
        current.put(section, after);
        written.add(section);
        changed.putAll(changes);
        if (section.needsSaving) {
            unsaved.addAll(changes.keySet());
        }
        return List.copyOf(changes.keySet());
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
                                    + ". Leave that out of the document",
                            "",
                            "the model lacks the setting"));
            current.put(section, bytes);
        }
        return bytes;
    }

    private List<ConfigSetting<?>> settings(ConfigSection<D> section, boolean cuttingLink) {
        return section.settings.stream()
                .filter(setting -> isRequested(setting) && setting.disconnects(channel.session()) == cuttingLink)
                .toList();
    }

    private String settingNames(ConfigSection<D> section) {
        boolean anyNamed = requestedSections.contains(section);
        return section.settings.stream()
                .filter(setting -> !anyNamed || isRequested(setting))
                .map(setting -> setting.field.name())
                .collect(Collectors.joining(", "));
    }

    private boolean isRequested(ConfigSetting<?> setting) {
        return document.has(setting.field);
    }
}
