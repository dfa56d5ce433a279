package io.github.camelrfid.internal.reader.config;

import io.github.camelrfid.internal.session.CommandChannel;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A block of configuration bytes that a reader reads and writes as a whole, with the settings in it. Configure an
 * instance once, with the chainable methods.
 *
 * @param <D> the driver type
 */
public final class ConfigSection<D> {
    /** Reads the section's bytes from the reader, or returns empty if the model lacks the section. */
    @FunctionalInterface
    public interface Getter<D> {
        Optional<byte[]> get(D driver, CommandChannel channel);
    }

    /** Writes a changed section to the reader. An implementation must not resend a command. */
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

    public ConfigSection(Getter<D> getter, Setter<D> setter, ConfigSetting<?>... settings) {
        this.getter = getter;
        this.setter = setter;
        this.settings = List.of(settings);
    }

    /**
     * Returns the section's bytes, or empty if this reader model does not have the section. If the reader does not
     * return the section, it is asked a second time, because a request or reply can be lost. The second request is
     * skipped if the section was already missing earlier on this connection.
     */
    Optional<byte[]> read(D driver, CommandChannel channel) {
        Optional<byte[]> bytes = getter.get(driver, channel);
        MissingConfigSectionCache missing = MissingConfigSectionCache.of(channel.session());
        if (bytes.isEmpty() && !missing.contains(this)) {
            bytes = getter.get(driver, channel);
        }
        missing.update(this, bytes.isPresent());
        return bytes;
    }

    /** Sets the codes of the commands that read and write the section, for the reference page. */
    public ConfigSection<D> commands(int get, int... set) {
        getCodes = List.of(get);
        setCodes = Arrays.stream(set).boxed().toList();
        return this;
    }

    /**
     * Marks the section as one whose changes are lost at power-off unless they are saved. See
     * {@link ConfigSchema#savedBy}.
     */
    public ConfigSection<D> lostUnlessSaved() {
        needsSaving = true;
        return this;
    }

    /**
     * Declares that this section's valid values depend on another section, {@code earlier}, which is written first. The
     * reader may also change this section by itself when {@code earlier} is written.
     *
     * @param check receives the new bytes of this section and of the earlier section if either changes, and throws
     *     {@link IllegalArgumentException} to reject them
     */
    public ConfigSection<D> dependsOn(ConfigSection<D> earlier, BiConsumer<byte[], byte[]> check) {
        dependency = earlier;
        dependencyCheck = check;
        return this;
    }
}
