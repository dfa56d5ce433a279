package io.github.camelrfid.internal.link;

/** The optional dependencies of the component, with a check for whether each is on the class path. */
public enum OptionalLibrary {
    SIMULATOR(
            "The transport sim", "io.github.camelrfid.simulator.Simulator", "io.github.camelrfid:camel-rfid-simulator"),
    HID4JAVA("The transport usb", "org.hid4java.HidManager", "org.hid4java:hid4java"),
    SQLITE("The option spoolDirectory or the endpoint rfid-spool", "org.sqlite.JDBC", "org.xerial:sqlite-jdbc"),
    SQLITE_FOR_PRESENCE("The option presenceDirectory", "org.sqlite.JDBC", "org.xerial:sqlite-jdbc"),
    MICROMETER("Micrometer", "io.micrometer.core.instrument.MeterRegistry", "io.micrometer:micrometer-core");

    private final String feature;
    private final String className;
    private final String artifact;

    OptionalLibrary(String feature, String className, String artifact) {
        this.feature = feature;
        this.className = className;
        this.artifact = artifact;
    }

    /** Throws an {@link IllegalArgumentException} that names the artifact to add, if the library is missing. */
    public void require() {
        if (!isPresent()) {
            throw new IllegalArgumentException(
                    feature + " needs the artifact " + artifact + "; add it to your dependencies");
        }
    }

    public boolean isPresent() {
        try {
            Class.forName(className, false, OptionalLibrary.class.getClassLoader());
            return true;
        } catch (ClassNotFoundException e) {
            return false;
        }
    }
}
