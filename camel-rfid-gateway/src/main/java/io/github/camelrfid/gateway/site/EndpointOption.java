package io.github.camelrfid.gateway.site;

/** An option of an {@code rfid:} endpoint, with the line of the site file that sets it. */
public record EndpointOption(String name, String value, int line) {

    /** Compares names as Camel does, which ignores case and dashes. */
    public boolean hasName(String other) {
        return name.replace("-", "").equalsIgnoreCase(other.replace("-", ""));
    }

    /** Omits the value, which may be a password. */
    @Override
    public String toString() {
        return name;
    }
}
