package io.github.camelrfid.internal.spool.storage;

/** The kinds of SQLite store that the component keeps in a directory. They differ in their names and their format. */
public enum SqliteStoreKind {
    SPOOL("spool", "spoolDirectory", "spool", "consumer"),
    PRESENCE("presence store", "presenceDirectory", "presence", "presence group");

    /** The name of the store in messages. */
    final String noun;

    /** The option that names the directory. */
    final String option;

    /** The name of the database file. */
    final String database;

    final String lockFile;

    /** The word that messages use for the only user of a store: "consumer" or "presence group". */
    final String owner;

    SqliteStoreKind(String noun, String option, String baseName, String owner) {
        this.noun = noun;
        this.option = option;
        this.database = baseName + ".db";
        this.lockFile = baseName + ".lock";
        this.owner = owner;
    }
}
