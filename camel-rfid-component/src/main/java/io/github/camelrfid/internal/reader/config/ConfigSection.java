package io.github.camelrfid.internal.reader.config;

import io.github.camelrfid.internal.session.CommandChannel;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Bytes that a reader gives and takes as a whole, and the settings in them. It is put together once, by the methods that
 * return it.
 *
 * @param <D> the driver
 */
public final class ConfigSection<D> {
    /** Gives a section's bytes, or nothing if this model lacks it. */
    @FunctionalInterface
    public interface Getter<D> {
        Optional<byte[]> get(D driver, CommandChannel channel);
    }

    /** Sends a section that differs from what the reader has, each command once. */
    @FunctionalInterface
    public interface Setter<D> {
        void set(D driver, CommandChannel channel, byte[] before, byte[] after);
    }

    private final Getter<D> getter;
    final Setter<D> setter;
    final List<ConfigSetting<?>> settings;
    List<Integer> getCodes = List.of();
    List<Integer> setCodes = List.of();
    boolean needsSaving;

    @Nullable
    ConfigSection<D> dependency;

    BiConsumer<byte[], byte[]> dependencyCheck = (own, other) -> {};

    public ConfigSection(Getter<D> getter, Setter<D> putter, ConfigSetting<?>... settings) {
        this.getter = getter;
        this.setter = putter;
        this.settings = List.of(settings);
    }

    /**
     * Returns the section's bytes, or empty if the model lacks the section. A request or its reply can be lost, so the
     * reader is asked twice. A section that was already missing on this connection is asked for only once.
     */
    Optional<byte[]> read(D driver, CommandChannel channel) {
        Optional<byte[]> bytes = getter.get(driver, channel);
        MissingSectionCache missing = MissingSectionCache.of(channel.session());
        if (bytes.isEmpty() && !missing.contains(this)) {
            bytes = getter.get(driver, channel);
        }
        missing.update(this, bytes.isPresent());
        return bytes;
    }

    /** The codes of the commands behind it, for the reference. */
    public ConfigSection<D> commands(int get, int... put) {
        getCodes = List.of(get);
        setCodes = Arrays.stream(put).boxed().toList();
        return this;
    }

    /** A power cut undoes a change, until the document's saving step has run. */
    public ConfigSection<D> lostUnlessSaved() {
        needsSaving = true;
        return this;
    }

    /**
     * What it may hold depends on an earlier section, a change of which may also change this one.
     *
     * @param check gets the new bytes of both where either changes, and throws {@link IllegalArgumentException}
     */
    public ConfigSection<D> dependsOn(ConfigSection<D> earlier, BiConsumer<byte[], byte[]> check) {
        dependency = earlier;
        dependencyCheck = check;
        return this;
    }
}
