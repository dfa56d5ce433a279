package io.github.camelrfid.component;

import io.github.camelrfid.internal.options.ProducerOptions;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.camel.RuntimeCamelException;
import org.apache.camel.spi.UriParam;
import org.apache.camel.spi.UriParams;
import org.jspecify.annotations.Nullable;

/**
 * All options of an endpoint. This class declares the producer options, and inherits the others. Options that are set
 * on the component are the defaults for all its endpoints.
 */
@UriParams
public class RfidConfiguration extends RfidConsumerConfiguration implements Cloneable {
    @UriParam(label = "producer")
    private @Nullable String operation;

    @UriParam(label = "producer,security")
    private @Nullable String allowedOperations;

    @UriParam(label = "producer", prefix = "arg.", multiValue = true)
    private Map<String, Object> arg = new LinkedHashMap<>();

    @UriParam(label = "producer,security", defaultValue = "irreversible", enums = "none,changes,irreversible")
    private String maxHarm = "irreversible";

    @UriParam(label = "producer,security")
    private boolean revealSecrets;

    @UriParam(label = "producer,security")
    private boolean allowUnaddressed;

    @UriParam(label = "producer,security", secret = true)
    private @Nullable String accessPassword;

    @UriParam(label = "producer,security", secret = true)
    private @Nullable String killPassword;

    @UriParam(label = "producer,security", secret = true)
    private @Nullable String mifareKeySecret;

    /** Returns a copy that can be changed without affecting this configuration. */
    public RfidConfiguration copy() {
        try {
            RfidConfiguration copy = (RfidConfiguration) clone();
            copy.arg = new LinkedHashMap<>(arg);
            return copy;
        } catch (CloneNotSupportedException e) {
            throw new RuntimeCamelException(e);
        }
    }

    ProducerOptions producerOptions() {
        return new ProducerOptions(
                getOperation(),
                getAllowedOperations(),
                getArg(),
                getMaxHarm(),
                isRevealSecrets(),
                isAllowUnaddressed(),
                getAccessPassword(),
                getKillPassword(),
                getMifareKeySecret(),
                getPresenceGroup(),
                filterOptions());
    }

    public @Nullable String getOperation() {
        return operation;
    }

    /**
     * The operation to run for each message, such as inventory, write or setConfig. With allowedOperations, it is the
     * default for messages that do not name an operation.
     */
    public void setOperation(@Nullable String operation) {
        this.operation = operation;
    }

    public @Nullable String getAllowedOperations() {
        return allowedOperations;
    }

    /**
     * A comma-separated list of the operations that a message may select, with the header CamelRfidOperation or the
     * body field operation. An asterisk allows all operations. By default, only the operation in the option operation
     * can run.
     */
    public void setAllowedOperations(@Nullable String allowedOperations) {
        this.allowedOperations = allowedOperations;
    }

    public Map<String, Object> getArg() {
        return arg;
    }

    /**
     * Fixed arguments for the operation, one option for each, such as arg.bank=user. They override arguments of the
     * same name in the message body.
     */
    public void setArg(Map<String, Object> arg) {
        this.arg = new LinkedHashMap<>(arg);
    }

    public String getMaxHarm() {
        return maxHarm;
    }

    /**
     * The highest risk level that a request may have: none (read-only requests), changes (changes that can be undone)
     * or irreversible (such as kill and permalock). The level depends on the operation and its arguments. A request
     * above this level is refused before anything is sent to the reader.
     */
    public void setMaxHarm(String maxHarm) {
        this.maxHarm = maxHarm;
    }

    public boolean isRevealSecrets() {
        return revealSecrets;
    }

    /**
     * Whether results may contain stored passwords and keys, and whether a Gen2 tag's reserved memory bank, which holds
     * its passwords, may be read.
     */
    public void setRevealSecrets(boolean revealSecrets) {
        this.revealSecrets = revealSecrets;
    }

    public boolean isAllowUnaddressed() {
        return allowUnaddressed;
    }

    /**
     * Whether an operation may change a tag without naming it by tagId. Such a request changes whichever tag answers
     * the reader. By default, it is refused.
     */
    public void setAllowUnaddressed(boolean allowUnaddressed) {
        this.allowUnaddressed = allowUnaddressed;
    }

    public @Nullable String getAccessPassword() {
        return accessPassword;
    }

    /** The access password of a Gen2 tag, as 8 hex digits. It is used if the message does not contain one. */
    public void setAccessPassword(@Nullable String accessPassword) {
        this.accessPassword = accessPassword;
    }

    public @Nullable String getKillPassword() {
        return killPassword;
    }

    /** The kill password of a tag, as 8 hex digits. It is used if the message does not contain one. */
    public void setKillPassword(@Nullable String killPassword) {
        this.killPassword = killPassword;
    }

    public @Nullable String getMifareKeySecret() {
        return mifareKeySecret;
    }

    /** The key of a Mifare Classic card, as 12 hex digits. It is used if the message does not contain one. */
    public void setMifareKeySecret(@Nullable String mifareKeySecret) {
        this.mifareKeySecret = mifareKeySecret;
    }
}
