package io.github.camelrfid.component;

import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.camel.RuntimeCamelException;
import org.apache.camel.spi.UriParam;
import org.apache.camel.spi.UriParams;
import org.jspecify.annotations.Nullable;

/** The options of an endpoint. Those that are set on the component are the defaults of all its endpoints. */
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

    /** A copy that an endpoint may change. */
    public RfidConfiguration copy() {
        try {
            RfidConfiguration copy = (RfidConfiguration) clone();
            copy.arg = new LinkedHashMap<>(arg);
            return copy;
        } catch (CloneNotSupportedException e) {
            throw new RuntimeCamelException(e);
        }
    }

    public @Nullable String getOperation() {
        return operation;
    }

    /** The operation that each message runs, such as inventory, write or setConfig. */
    public void setOperation(@Nullable String operation) {
        this.operation = operation;
    }

    public @Nullable String getAllowedOperations() {
        return allowedOperations;
    }

    /**
     * The operations among which a message may choose, with the header CamelRfidOperation or the field operation of its
     * body. Comma-separated; a star allows all.
     */
    public void setAllowedOperations(@Nullable String allowedOperations) {
        this.allowedOperations = allowedOperations;
    }

    public Map<String, Object> getArg() {
        return arg;
    }

    /** Arguments of the operation, such as arg.bank=user. They win over those in the body. */
    public void setArg(Map<String, Object> arg) {
        this.arg = new LinkedHashMap<>(arg);
    }

    public String getMaxHarm() {
        return maxHarm;
    }

    /** The most harm that a request may do. One that can do more is refused before anything is sent. */
    public void setMaxHarm(String maxHarm) {
        this.maxHarm = maxHarm;
    }

    public boolean isRevealSecrets() {
        return revealSecrets;
    }

    /** Whether results hold stored passwords and keys, and the bank reserved may be read. */
    public void setRevealSecrets(boolean revealSecrets) {
        this.revealSecrets = revealSecrets;
    }

    public boolean isAllowUnaddressed() {
        return allowUnaddressed;
    }

    /** Whether a change may go to whichever tag is there, without naming it. */
    public void setAllowUnaddressed(boolean allowUnaddressed) {
        this.allowUnaddressed = allowUnaddressed;
    }

    public @Nullable String getAccessPassword() {
        return accessPassword;
    }

    /** A Gen2 tag's access password in 8 hex digits, for a message that brings none. */
    public void setAccessPassword(@Nullable String accessPassword) {
        this.accessPassword = accessPassword;
    }

    public @Nullable String getKillPassword() {
        return killPassword;
    }

    /** A tag's kill password in 8 hex digits, for a message that brings none. */
    public void setKillPassword(@Nullable String killPassword) {
        this.killPassword = killPassword;
    }

    public @Nullable String getMifareKeySecret() {
        return mifareKeySecret;
    }

    /** A Mifare Classic key in 12 hex digits, for a message that brings none. */
    public void setMifareKeySecret(@Nullable String mifareKeySecret) {
        this.mifareKeySecret = mifareKeySecret;
    }
}
